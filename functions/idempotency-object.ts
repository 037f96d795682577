import { DurableObject } from "cloudflare:workers";
import { LIMITS } from "../core/limits.ts";
import type { Env } from "./gateway.ts";
import { migrate } from "./storage.ts";

const MIGRATIONS = [
  `CREATE TABLE claims (idempotency TEXT PRIMARY KEY, fingerprint TEXT NOT NULL, at INTEGER NOT NULL) WITHOUT ROWID;
   CREATE INDEX claims_by_age ON claims (at);`,
];

/**
 * One for each key. A host object answers a repeat by itself, but only this can see an Idempotency-Key come back
 * addressed to another host.
 */
export class IdempotencyObject extends DurableObject<Env> {
  readonly #sql = migrate(this.ctx.storage, MIGRATIONS);

  /** False if the Idempotency-Key is already another request's. */
  claim(idempotency: string, fingerprint: string): boolean {
    this.#sql.exec("DELETE FROM claims WHERE at < ?", Date.now() - LIMITS.idempotencyMs);
    this.#sql.exec("INSERT OR IGNORE INTO claims VALUES (?, ?, ?)", idempotency, fingerprint, Date.now());
    const claim = this.#sql.exec("SELECT fingerprint FROM claims WHERE idempotency = ?", idempotency).one();
    return claim.fingerprint === fingerprint;
  }
}
