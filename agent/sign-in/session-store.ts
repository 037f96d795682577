import { createHash } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { readStored, writePrivate } from "../state.ts";

const cookie = z.object({
  name: z.string(),
  value: z.string(),
  domain: z.string(),
  path: z.string(),
  expires: z.number(),
  httpOnly: z.boolean(),
  secure: z.boolean(),
  sameSite: z.enum(["Strict", "Lax", "None"]),
  partitionKey: z.string().optional(),
});

const entries = z.array(z.tuple([z.string(), z.string()]));
const storage = z.object({ local: entries, session: entries });
export type OriginStorage = z.infer<typeof storage>;

const fileSchema = z.object({
  version: z.literal(1),
  cookies: z.array(cookie),
  storage: z.record(z.string(), storage),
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
    writePrivate(this.#pathOf(email), JSON.stringify({ ...session, version: 1 }));
  }

  forget(email: string): void {
    rmSync(this.#pathOf(email), { force: true });
  }

  #pathOf(email: string): string {
    const name = createHash("sha256").update(`${this.#tenant} ${email.toLowerCase()}`).digest("hex");
    return join(this.#folder, `${name.slice(0, 32)}.json`);
  }
}
