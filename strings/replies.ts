/** Field names that GraphQL servers use by convention in a mutation's reply. */

/** They come whether or not a record was changed. */
export const ASIDE_FIELDS = ["__typename", "clientMutationId", "error", "errors", "userErrors"];

/** False here is a refusal, not a value of the record. */
export const VERDICT_FIELDS = ["ok", "success"];

/** How many rows were changed, or a list of them. */
export const ROW_FIELDS = ["affected_rows", "affectedRows", "returning"];
