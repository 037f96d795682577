import { type Envelope, envelopeSchema } from "../../core/envelope.ts";
import { LIMITS } from "../../core/limits.ts";
import { warningsOf } from "../../core/warnings.ts";
import type { Press } from "../press.ts";
import { migrate } from "../storage.ts";

const MIGRATIONS = [
  `CREATE TABLE runs (
     seq INTEGER PRIMARY KEY,
     id TEXT NOT NULL UNIQUE,
     at INTEGER NOT NULL,
     action_id TEXT NOT NULL,
     persona_id TEXT,
     fingerprint TEXT NOT NULL,
     idempotency TEXT,
     state TEXT NOT NULL CHECK (state IN ('waiting', 'started', 'done')),
     envelope TEXT NOT NULL
   );
   CREATE INDEX runs_by_idempotency ON runs (idempotency) WHERE idempotency IS NOT NULL;
   CREATE INDEX runs_by_fingerprint ON runs (fingerprint, at);
   CREATE INDEX runs_unfinished ON runs (seq) WHERE state <> 'done';`,
  // What each order to the playhead was told, and which run each repeated press joined.
  `CREATE TABLE receipts (key TEXT PRIMARY KEY, at INTEGER NOT NULL, receipt TEXT NOT NULL);
   CREATE INDEX receipts_by_age ON receipts (at);`,
];

/** Well under the 2 MB that a row can hold. The caller is given the whole envelope all the same. */
const MOST_STORED = 100_000;
const OMITTED = { omitted: "Too large for the run log." };
const PRUNE_EVERY = 50;
const KEPT = `seq > (SELECT max(seq) FROM runs) - ${LIMITS.runsKept}`;
const JOINED = "SELECT receipt ->> 'runId' FROM receipts WHERE key = ?1";

function clip(text: string): string {
  return text.slice(0, 2_000);
}

/** `started` is written before anything can take effect, so a run that is `waiting` has done nothing. */
export type RunState = "waiting" | "started" | "done";

export interface LoggedRun {
  at: number;
  state: RunState;
  personaId: string | null;
  envelope: Envelope;
}

/** The lists of the key that is asking. */
export interface Visibility {
  actions?: string[];
  personas?: string[];
}

/** A host's runs. The runtime holds back outgoing messages until each write here is safe on disk. */
export class RunLog {
  readonly #sql: SqlStorage;

  constructor(storage: DurableObjectStorage) {
    this.#sql = migrate(storage, MIGRATIONS);
  }

  add(press: Press, envelope: Envelope): void {
    const { seq } = this.#sql
      .exec<{ seq: number }>(
        "INSERT INTO runs VALUES (NULL, ?, ?, ?, ?, ?, ?, 'waiting', ?) RETURNING seq",
        envelope.correlation_id,
        press.receivedAt,
        press.run.action_id,
        press.personaId,
        press.fingerprint,
        press.idempotency ?? null,
        JSON.stringify(envelope),
      )
      .one();
    if (seq % PRUNE_EVERY > 0) return;
    this.#sql.exec(
      "DELETE FROM runs WHERE seq <= ? AND state = 'done' AND (idempotency IS NULL OR at < ?)",
      seq - LIMITS.runsKept,
      Date.now() - LIMITS.idempotencyMs,
    );
  }

  update(state: RunState, envelope: Envelope): void {
    const whole = JSON.stringify(envelope);
    const { result, details, message } = envelope;
    const warnings = details?.warnings ? warningsOf(envelope).slice(0, 20).map(clip) : undefined;
    const kept = details && (result ? { warnings } : { ...OMITTED, partial: details.partial, warnings });
    const short = { result: result && OMITTED, details: kept };
    const text =
      whole.length > MOST_STORED ? JSON.stringify({ ...envelope, ...short, message: message && clip(message) }) : whole;
    this.#sql.exec("UPDATE runs SET state = ?, envelope = ? WHERE id = ?", state, text, envelope.correlation_id);
  }

  get(id: string): LoggedRun | undefined {
    return this.#select("id = ?", 1, id)[0];
  }

  unfinished(): LoggedRun[] {
    return this.#select("state <> 'done'", -1);
  }

  /** The Worker asks again after a restart, by when the run has ended and would no longer be joined. */
  noteJoined({ run, receivedAt }: Press, runId: string): void {
    if (run.correlation_id === runId) return;
    this.#sql.exec("DELETE FROM receipts WHERE at < ?", receivedAt - LIMITS.idempotencyMs);
    const receipt = JSON.stringify({ runId });
    this.#sql.exec("INSERT OR IGNORE INTO receipts VALUES (?, ?, ?)", run.correlation_id, receivedAt, receipt);
  }

  /** The run that this press repeats, if any. An Idempotency-Key alone decides, where there is one. */
  original(press: Press): LoggedRun | undefined {
    const { run, idempotency, fingerprint, receivedAt, doublePressMs } = press;
    const [same] = this.#select(`id IN (?1, (${JOINED}))`, 1, run.correlation_id);
    if (same) return same;
    if (idempotency)
      return this.#select("idempotency = ? AND at >= ?", 1, idempotency, receivedAt - LIMITS.idempotencyMs)[0];
    // The + keeps SQLite on the index of unfinished runs, which is short.
    const unfinished = this.#select("state <> 'done' AND +fingerprint = ?", 1, fingerprint);
    if (unfinished[0] || doublePressMs === 0) return unfinished[0];
    return this.#select("fingerprint = ? AND at > ?", 1, fingerprint, receivedAt - doublePressMs)[0];
  }

  /** Newest first; with `id`, that run alone. */
  recent({ actions, personas }: Visibility, limit: number, id?: string): LoggedRun[] {
    const lists = [actions, personas].map((list) => (list ? JSON.stringify(list) : null));
    const visible = `(?1 IS NULL OR action_id IN (SELECT value FROM json_each(?1)))
      AND (?2 IS NULL OR persona_id IS NULL OR persona_id IN (SELECT value FROM json_each(?2)))`;
    if (id === undefined) return this.#select(`${visible} AND ${KEPT}`, limit, ...lists);
    return this.#select(`${visible} AND id = ?3`, limit, ...lists, id);
  }

  #select(where: string, limit: number, ...values: SqlStorageValue[]): LoggedRun[] {
    const query = `SELECT at, state, persona_id AS personaId, envelope FROM runs
      WHERE ${where} ORDER BY seq DESC LIMIT ${limit}`;
    return this.#sql
      .exec<{ at: number; state: RunState; personaId: string | null; envelope: string }>(query, ...values)
      .toArray()
      .map((row) => ({ ...row, envelope: envelopeSchema.parse(JSON.parse(row.envelope)) }));
  }
}
