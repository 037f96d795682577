import type { ApiAuth } from "../config/schema.ts";
import type { Data } from "../core/data.ts";
import type { RunIdentity } from "../core/envelope.ts";
import type { Pace } from "../core/fields.ts";
import type { FileList } from "../core/files.ts";
import type { Cue } from "../core/playbooks.ts";
import type { Moment } from "../core/run-values.ts";
import type { StepFile } from "../core/steps.ts";
import type { SignIn, StringTable } from "../core/tunnel.ts";
import type { HostContext } from "./feed/news.ts";
import type { Ticket } from "./playbook/orders.ts";

export interface ApiAccess {
  url: string;
  personaId: string;
  auth: ApiAuth;
  /**
   * The secret that `auth` names. A busy object keeps the `env` that it started with, so the Worker's is sent along.
   * Missing from a Worker of an earlier release, during a deploy.
   */
  secrets?: Record<string, string | undefined>;
}

/**
 * A validated, authorised run: the one message from the Worker to a host object. It carries all the configuration
 * that the run needs, because an object can go on running an older deploy than the Worker's.
 */
export interface Press {
  run: RunIdentity & { action_id: string };
  /** The object that keeps it. A cue is kept by its playhead's host, even if it needs no browser. */
  host: HostContext;
  cue?: { ticket: Ticket; cue: Cue };
  /** Whom the run acts as, in the browser or the API. */
  personaId: string | null;
  params: Data;
  pace: Pace;
  strings: StringTable;
  stepFiles: Record<string, StepFile>;
  /** Only where its templates have dates or `unique` in them. */
  moment?: Moment;
  files?: FileList;
  api?: ApiAccess;
  signIn?: SignIn;
  agentKeys: string[];
  receivedAt: number;
  notAfter?: number;
  /** Equal for identical presses of one key. */
  fingerprint: string;
  /** A hash of the key and its Idempotency-Key. */
  idempotency?: string;
  doublePressMs: number;
  wait: boolean;
}
