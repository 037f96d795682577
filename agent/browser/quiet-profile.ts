import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Data, isData, parseJson } from "../../core/data.ts";
import { writePrivate } from "../state.ts";

const FIRST_PROFILE = "Default";

/** The settings behind the bubbles that would cover a demo: passwords, leaked passwords, autofill and translation. */
const QUIET: Data = {
  credentials_enable_service: false,
  profile: { password_manager_leak_detection: false },
  autofill: { profile_enabled: false, credit_card_enabled: false },
  translate: { enabled: false },
};

function merged(own: unknown, changes: unknown): unknown {
  if (!isData(own) || !isData(changes)) return changes;
  return { ...own, ...Object.fromEntries(Object.entries(changes).map(([key, to]) => [key, merged(own[key], to)])) };
}

/** Turns them off in each profile of a Chrome that isn't running, and keeps every other preference. */
export function quietProfiles(userData: string): void {
  for (const name of new Set([FIRST_PROFILE, ...readdirSync(userData).filter((each) => /^Profile \d+$/.test(each))])) {
    const path = join(userData, name, "Preferences");
    const own = existsSync(path) ? parseJson(readFileSync(path, "utf8")) : {};
    // Chrome sets a damaged file aside by itself, and the next launch finds a good one.
    if (isData(own)) writePrivate(path, JSON.stringify(merged(own, QUIET)));
  }
}
