/**
 * The protocol between the gateway and an agent: JSON text frames on one WebSocket.
 *
 * Installed agents must keep working, so it only grows. Each side ignores fields and messages that it doesn't know,
 * and an agent answers a task that it can't read with AGENT_OUTDATED.
 */
import * as z from "zod";
import { parseJson } from "./data.ts";
import { outcomeSchema } from "./envelope.ts";
import { fileListSchema } from "./files.ts";
import { momentSchema } from "./run-values.ts";

export const PROTOCOL_VERSION = 1;
export const TUNNEL_PATH = "/agent/tunnel";

/** Bare text, so that the runtime can answer without waking the Durable Object. */
export const PING = "ping";
export const PONG = "pong";

/** An agent connects again after any but `replaced`. */
export const CLOSE = { silent: 4000, replaced: 4001, revoked: 4002, outdated: 4003 } as const;

const data = z.record(z.string(), z.unknown());

function byDomain<T>(value: z.ZodType<T>): z.ZodType<Record<string, Record<string, T>>> {
  return z.record(z.string(), z.record(z.string(), value));
}

const stringTable = z.object({
  selectors: byDomain(z.array(z.string())),
  labels: byDomain(z.string()),
  paths: byDomain(z.string()),
  texts: byDomain(z.union([z.string(), z.array(z.string())])),
  graphql: byDomain(z.string()),
});
export type StringTable = z.infer<typeof stringTable>;

const tenant = z.object({ base_url: z.string(), login_origins: z.array(z.string()) });
export type Tenant = z.infer<typeof tenant>;

const browserHost = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("cdp"), host: z.string(), port: z.number() }),
  z.object({ kind: z.literal("headless"), browser: z.enum(["chromium", "firefox", "webkit"]) }),
]);
export type BrowserHost = z.infer<typeof browserHost>;

const signIn = z.object({
  persona_id: z.string(),
  email: z.string(),
  login_method: z.enum(["mfa_email", "password", "manual"]),
  password_env: z.string().optional(),
  totp_env: z.string().optional(),
  /** The name of its sign-in file, which is among the job's `step_files`. */
  steps: z.string().optional(),
  mailbox: z
    .object({
      host: z.string(),
      user: z.string(),
      password_env: z.string(),
      senders: z.array(z.string()),
      pattern: z.string().optional(),
    })
    .optional(),
  timeout_ms: z.number(),
  /** The addresses of all personas: the only sessions that the agent may keep. */
  known_emails: z.array(z.string()),
  /** By address, the text that stands for a persona on the tenant's pages. */
  shown_as: z.record(z.string(), z.string()).optional(),
});
export type SignIn = z.infer<typeof signIn>;

/**
 * The entry of a job's `step_files` that lists what an agent must be able to do, beyond reading its steps. It stands
 * there because that is the one part that every agent reads strictly: one that predates it answers AGENT_OUTDATED.
 */
export const NEEDS_ENTRY = "(needs)";
export const ABILITIES = { runValues: "run-values", signInShapes: "sign-in-shapes" } as const;

const job = z.object({
  action_id: z.string(),
  params: data,
  /** What the action's api half returned. */
  input: data,
  pace: z.enum(["instant", "natural"]),
  timeout_ms: z.number(),
  sign_in: signIn.optional(),
  strings: stringTable,
  /** Read by the agent as a second step, so that a kind of step it doesn't know is AGENT_OUTDATED. */
  step_files: data,
  moment: momentSchema.optional(),
  /** The files that its steps may attach. */
  files: fileListSchema.optional(),
});
export type Job = z.infer<typeof job>;

export const taskSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("run"), job }),
  /** Could this job start now? Changes nothing, and answers with the laptop's `time_zone`. */
  z.object({ kind: z.literal("ready"), job }),
  z.object({ kind: z.literal("code"), run_id: z.string(), code: z.string() }),
  z.object({ kind: z.literal("echo") }),
  z.object({
    kind: z.literal("inspect"),
    strings: stringTable,
    selectors: z.array(z.string()),
    emails: z.array(z.string()),
    variables: z.array(z.string()),
  }),
]);
export type Task = z.infer<typeof taskSchema>;

/** The result of `inspect`. The lists hold those of the names asked about that were found. */
export const inspectionSchema = z.object({
  browser: z.string().nullable(),
  tab: z.string().nullable(),
  problem: z.string().nullable(),
  on_screen: z.array(z.string()),
  sessions: z.array(z.string()),
  variables: z.array(z.string()),
  /** Those of `ABILITIES` that the agent has. */
  abilities: z.array(z.string()).optional(),
});
export type Inspection = z.infer<typeof inspectionSchema>;

const welcome = z.object({
  type: z.literal("welcome"),
  protocol: z.number(),
  host_id: z.string(),
  host: browserHost,
  tenant,
  /** Left out where the gateway has none to fetch. */
  has_files: z.boolean().optional(),
});
export type Welcome = z.infer<typeof welcome>;

const gatewayMessage = z.discriminatedUnion("type", [
  /** Sent on connecting. The socket takes no part until the agent answers with `hello`. */
  welcome,
  /** Answers `hello` and `sync`, in order, with the gateway's time. */
  z.object({ type: z.literal("clock"), now: z.number() }),
  /** `start_by` is in the gateway's time. */
  z.object({ type: z.literal("task"), id: z.string(), start_by: z.number(), task: z.unknown() }),
  /** Stops every job sent before it. */
  z.object({ type: z.literal("cancel") }),
  z.object({ type: z.literal("ack"), id: z.string() }),
  /** Answers `want_code`: a code that arrives from now on will be passed down. */
  z.object({ type: z.literal("listening"), id: z.string() }),
]);
export type GatewayMessage = z.infer<typeof gatewayMessage>;

const agentMessage = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("hello"),
    protocol: z.number(),
    version: z.string().max(64),
    /** Names this process. It tells a reconnection from a takeover, and `age_ms` tells which agent is the newer. */
    instance: z.string().max(64),
    age_ms: z.number(),
    /** Tasks that are running, or whose results have no `ack` yet. */
    holding: z.array(z.string()),
    time_zone: z.string().max(64).optional().catch(undefined),
  }),
  z.object({ type: z.literal("sync") }),
  z.object({ type: z.literal("working"), id: z.string() }),
  z.object({ type: z.literal("want_code"), id: z.string() }),
  /** Sent again after each reconnection until it has its `ack`. */
  z.object({ type: z.literal("result"), id: z.string(), outcome: outcomeSchema, duration_ms: z.number() }),
]);
export type AgentMessage = z.infer<typeof agentMessage>;

export function readGatewayMessage(frame: string): GatewayMessage | undefined {
  return gatewayMessage.safeParse(parseJson(frame)).data;
}

export function readAgentMessage(frame: string): AgentMessage | undefined {
  return agentMessage.safeParse(parseJson(frame)).data;
}
