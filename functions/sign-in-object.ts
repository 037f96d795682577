import { DurableObject } from "cloudflare:workers";
import type { Env } from "./gateway.ts";
import { feedObject } from "./objects.ts";
import { migrate } from "./storage.ts";

const MIGRATIONS = [
  `CREATE TABLE waiting (
     run_id TEXT PRIMARY KEY, persona_id TEXT NOT NULL, host_id TEXT NOT NULL, until INTEGER NOT NULL
   );`,
];

export type WaitingSignIn = { run_id: string; persona_id: string; host_id: string; until: number };

/** Which sign-ins are waiting for a code, and on which hosts. Codes are never stored, here or anywhere. */
export class SignInObject extends DurableObject<Env> {
  readonly #sql = migrate(this.ctx.storage, MIGRATIONS);

  add({ run_id, persona_id, host_id, until }: WaitingSignIn): void {
    this.#sql.exec("INSERT OR REPLACE INTO waiting VALUES (?, ?, ?, ?)", run_id, persona_id, host_id, until);
    this.#tell();
  }

  remove(runId: string): void {
    this.#sql.exec("DELETE FROM waiting WHERE run_id = ? OR until < ?", runId, Date.now());
    this.#tell();
  }

  /** Oldest first. */
  list(): WaitingSignIn[] {
    return this.#sql.exec<WaitingSignIn>("SELECT * FROM waiting WHERE until >= ? ORDER BY rowid", Date.now()).toArray();
  }

  #tell(): void {
    this.ctx.waitUntil(feedObject(this.env).tellCodes(this.list()));
  }
}
