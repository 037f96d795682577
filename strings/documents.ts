import { type DocumentNode, getIntrospectionQuery, Kind, type OperationDefinitionNode, parse, print } from "graphql";
import type { Named } from "./index.ts";

/** Any GraphQL server answers this, and it reads no data. */
export const PING: Named = { name: "The test query", value: "query Ping { __typename }" };
/** Hasura has this field only for a role that may read nothing. */
export const NO_RIGHTS: Named = { name: "The test of rights", value: "query { no_queries_available }" };
export const INTROSPECTION: Named = { name: "Introspection", value: getIntrospectionQuery({ descriptions: false }) };

export interface Variable {
  name: string;
  /** The named type, without list brackets or `!`. */
  type: string;
  required: boolean;
}

export interface Operation {
  document: DocumentNode;
  isMutation: boolean;
  variables: Variable[];
}

/** Throws if the text isn't a GraphQL document with one query or mutation. */
export function readOperation(source: string): Operation {
  const document = parse(source);
  const [operation, ...others] = document.definitions.filter(
    (definition): definition is OperationDefinitionNode => definition.kind === Kind.OPERATION_DEFINITION,
  );
  if (!operation || others.length > 0 || operation.operation === "subscription") {
    throw new Error("A document must hold exactly one query or mutation.");
  }
  const variables = (operation.variableDefinitions ?? []).map(({ variable, type, defaultValue }) => ({
    name: variable.name.value,
    type: print(type).replace(/\W/g, ""),
    required: type.kind === Kind.NON_NULL_TYPE && !defaultValue,
  }));
  return { document, isMutation: operation.operation === "mutation", variables };
}
