import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { jsonSchemas } from "../config/json-schemas.ts";
import { ConfigError } from "../core/errors.ts";
import { ACCOUNTS } from "../sandbox/accounts.ts";
import { packageFile } from "./package-files.ts";
import { setTenant } from "./tenant.ts";

const SAMPLES = [
  "settings.yaml",
  "hosts.yaml",
  "personas.yaml",
  "strings.yaml",
  "actions/new-intake-request.yaml",
  "actions/request-with-quote.yaml",
  "strings/request-with-quote.yaml",
  "files/quote.pdf",
];

/** Only for the practice tenant, and no part of a starter: it would stop passing its check at a change of personas. */
const STORY = [
  "playbooks/intake-to-award.yaml",
  "actions/approve-with-note.yaml",
  "actions/place-bid.yaml",
  "actions/show-lowest-bid.yaml",
  "strings/intake-to-award.yaml",
];

const SECRETS = `# The secrets that personas.yaml names. These open only the practice tenant: put in your own.
BUYER_API_KEY=${ACCOUNTS.buyer.apiKey}
SUPPLIER_API_KEY=${ACCOUNTS.supplier.apiKey}
SERVICE_API_KEY=${ACCOUNTS.service.apiKey}
`;

function write(path: string, content: string | Uint8Array, mode?: number): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode });
}

function copy(names: string[], folder: string): void {
  for (const name of names) write(join(folder, name), readFileSync(packageFile("config", name)));
}

/** Adds the sample playbook to a starter. */
export function writeStory(folder: string): void {
  copy(STORY, folder);
}

/** They are made by the program and never edited, so they are always replaced. */
export function writeSchemas(folder: string): void {
  for (const [name, schema] of Object.entries(jsonSchemas())) {
    write(join(folder, "schemas", name), `${JSON.stringify(schema, null, 2)}\n`);
  }
}

/** Writes the sample configuration, and gives the names of its files. It replaces none of the user's. */
export function writeStarter(folder: string, tenant?: string): string[] {
  const taken = SAMPLES.filter((name) => existsSync(join(folder, name)));
  if (taken.length > 0) {
    const fix = `Choose another folder${tenant ? ", or change the tenant in its settings.yaml" : ""}.`;
    throw new ConfigError(`${folder} already has ${taken.join(", ")}, so nothing was written. ${fix}`);
  }
  copy(SAMPLES, folder);
  if (tenant) setTenant(folder, tenant);
  const extras = Object.entries({ ".env": SECRETS, ".gitignore": ".env\n.state/\n" });
  const added = extras.filter(([name]) => !existsSync(join(folder, name)));
  for (const [name, content] of added) write(join(folder, name), content, 0o600);
  writeSchemas(folder);
  return [...SAMPLES, ...added.map(([name]) => name), "schemas/"];
}
