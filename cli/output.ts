import type { JsonOption } from "./options.ts";

/** Prints the value as JSON, or else as the lines that `forPeople` gives. */
export function print({ json }: JsonOption, value: unknown, forPeople: () => string[]): void {
  console.log(json ? JSON.stringify(value, null, 2) : forPeople().join("\n"));
}

export function table(rows: string[][]): string[] {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}
