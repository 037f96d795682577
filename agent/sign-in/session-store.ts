import { createHash } from "node:crypto";
import { join } from "node:path";
import * as z from "zod";
import { cookieSchema } from "../browser/cookies.ts";
import { readStored, writePrivate } from "../state.ts";

const entries = z.array(z.tuple([z.string(), z.string()]));
const storage = z.object({ local: entries, session: entries });
export type OriginStorage = z.infer<typeof storage>;

const fileSchema = z.object({
  version: z.literal(1),
  cookies: z.array(cookieSchema),
  storage: z.record(z.string(), storage),
});

const installedSchema = z.object({ version: z.literal(1), email: z.string() });

/** What makes the browser one person to the tenant. `storage` is by origin, and leaves out the empty ones. */
export type Session = Omit<z.infer<typeof fileSchema>, "version">;

/** A file for each address on each tenant. One that can't be read counts as expired: it costs a sign-in. */
export class SessionStore {
  readonly #folder: string;
  readonly #tenant: string;
  readonly #installedPath: string;

  constructor(state: string, tenantOrigin: string) {
    this.#folder = join(state, "sessions");
    this.#tenant = tenantOrigin;
    this.#installedPath = join(state, "last-persona.json");
  }

  load(email: string): Session | undefined {
    return readStored(this.#pathOf(email), fileSchema) ?? undefined;
  }

  save(email: string, session: Session): void {
    writePrivate(this.#pathOf(email), JSON.stringify({ ...session, version: 1 }));
  }

  /** Whose session was last put into the browser. */
  installed(): string | undefined {
    return readStored(this.#installedPath, installedSchema)?.email;
  }

  noteInstalled(email: string): void {
    if (this.installed() !== email) writePrivate(this.#installedPath, JSON.stringify({ version: 1, email }));
  }

  #pathOf(email: string): string {
    const name = createHash("sha256").update(`${this.#tenant} ${email.toLowerCase()}`).digest("hex");
    return join(this.#folder, `${name.slice(0, 32)}.json`);
  }
}
