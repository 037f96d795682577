import { InvalidArgumentError, Option } from "commander";
import { identifier } from "../core/fields.ts";

const UNIT_MS: Record<string, number> = { s: 1e3, m: 6e4, h: 36e5, d: 864e5, w: 6048e5 };

function expiry(text: string): string {
  const [, count, unit = ""] = /^([1-9]\d{0,4})([smhdw])$/.exec(text.trim().toLowerCase()) ?? [];
  if (!count) throw new InvalidArgumentError("Give a number and s, m, h, d or w, as in 30d.");
  return new Date(Date.now() + Number(count) * (UNIT_MS[unit] ?? 0)).toISOString();
}

/** Its value is the instant at which the key ends. */
export function expiresOption(description: string): Option {
  return new Option("--expires <time>", description).argParser(expiry);
}

export function keyName(text: string): string {
  const name = identifier.safeParse(text);
  if (!name.success) throw new InvalidArgumentError(name.error.issues[0]?.message ?? "");
  return name.data;
}
