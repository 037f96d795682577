import type { Data } from "./data.ts";

/** What deserves a look in a run, whether or not it succeeded. Each is a whole sentence. */
export function warningsOf({ details }: { details?: Data | null }): string[] {
  const warnings: unknown = details?.warnings;
  return Array.isArray(warnings) ? warnings.filter((warning) => typeof warning === "string") : [];
}
