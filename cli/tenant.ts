/** Points a starter configuration at the user's own tenant. */
import { join } from "node:path";
import { InvalidArgumentError } from "commander";
import { stringify } from "yaml";
import { SETTINGS } from "../config/schema.ts";
import { readTextFile } from "../config/text-file.ts";
import { httpUrl } from "../core/urls.ts";
import { DEFAULTS } from "./defaults.ts";
import { editFile } from "./edit-file.ts";

export const PRACTICE_URL = httpUrl(DEFAULTS.bind, DEFAULTS.sandboxPort);

export function parseTenant(text: string): string {
  const url = SETTINGS.raindrop_base_url.safeParse(text);
  if (!url.success) throw new InvalidArgumentError(url.error.issues[0]?.message ?? "");
  return url.data;
}

/** Whether its settings.yaml still has the sample's line for the tenant. */
export function isOnPractice(folder: string): boolean {
  const lines = readTextFile(join(folder, "settings.yaml"))?.split("\n");
  return lines?.includes(`raindrop_base_url: ${PRACTICE_URL}`) === true;
}

/** Replaces the lines that are still the sample's, and no other. */
export function setTenant(folder: string, tenant: string): void {
  if (tenant === PRACTICE_URL) return;
  const line = (name: string, value: string): string => stringify({ [name]: value }, { lineWidth: 0 }).trimEnd();
  const changes = new Map([
    ["# Your tenant. These point at the practice tenant that `guide sandbox` serves.", "# Your tenant, and its API."],
    [line("raindrop_base_url", PRACTICE_URL), line("raindrop_base_url", tenant)],
    [line("raindrop_graphql_url", `${PRACTICE_URL}/gql`), line("raindrop_graphql_url", `${tenant}/gql`)],
  ]);
  editFile(join(folder, "settings.yaml"), (text) => text.replace(/^.+$/gm, (each) => changes.get(each) ?? each));
}
