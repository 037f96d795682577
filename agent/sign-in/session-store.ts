import { createHash } from "node:crypto";
import { join } from "node:path";
import * as z from "zod";
import { cookieSchema } from "../browser/cookies.ts";
import { readStored, writePrivate } from "../state.ts";

const entries = z.array(z.tuple([z.string(), z.string()]));
const keyPath = z.union([z.string(), z.array(z.string())]);

const database = z.object({
  name: z.string(),
  version: z.number(),
  stores: z.array(
    z.object({
      name: z.string(),
      keyPath: keyPath.nullable(),
      autoIncrement: z.boolean(),
      indexes: z.array(z.object({ name: z.string(), keyPath, unique: z.boolean(), multiEntry: z.boolean() })),
      /** Each is a key and its value, as in-page/values.ts packs them. */
      records: z.array(z.string()),
    }),
  ),
});
export type Database = z.infer<typeof database>;

export const storageSchema = z.object({ local: entries, session: entries, databases: z.array(database).default([]) });
export type OriginStorage = z.infer<typeof storageSchema>;

/** Version 1 had no `databases`. */
const fileSchema = z.object({
  version: z.literal([1, 2]),
  cookies: z.array(cookieSchema),
  storage: z.record(z.string(), storageSchema),
});

/** What makes the browser one person to the tenant. `storage` is by origin, and leaves out the empty ones. */
export type Session = Omit<z.infer<typeof fileSchema>, "version">;

/** A file for each address on each tenant. One that can't be read counts as expired: it costs a sign-in. */
export class SessionStore {
  readonly #folder: string;
  readonly #tenant: string;

  constructor(state: string, tenantOrigin: string) {
    this.#folder = join(state, "sessions");
    this.#tenant = tenantOrigin;
  }

  load(email: string): Session | undefined {
    return readStored(this.#pathOf(email), fileSchema) ?? undefined;
  }

  save(email: string, session: Session): void {
    writePrivate(this.#pathOf(email), JSON.stringify({ ...session, version: 2 }));
  }

  #pathOf(email: string): string {
    const name = createHash("sha256").update(`${this.#tenant} ${email.toLowerCase()}`).digest("hex");
    return join(this.#folder, `${name.slice(0, 32)}.json`);
  }
}
