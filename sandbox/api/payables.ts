import type { MatchReport, PayablesDocument } from "../model.ts";
import { type Context, fail, forBuyers } from "./rules.ts";

const KINDS = ["order", "receipt", "invoice"] as const;
const COMPARED_FIELDS = ["supplier", "item", "quantity", "unitPrice"] as const;

export const payablesMutations = forBuyers({
  runMatch(numbers: Record<PayablesDocument["kind"], string>, { state }: Context): MatchReport {
    const documents = KINDS.map(
      (kind) =>
        state.documents.find((document) => document.kind === kind && document.number === numbers[kind]) ??
        fail("NOT_FOUND", `The ${kind} ${numbers[kind]} was not found.`),
    );
    const differences = COMPARED_FIELDS.filter((field) => new Set(documents.map((each) => each[field])).size > 1);
    const outcome = differences.length > 0 ? "mismatch" : "matched";
    state.matches.push({ ...numbers, outcome });
    return { outcome, differences, documents };
  },
});
