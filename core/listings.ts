/** What the gateway's other routes answer. Its own clients read them with these same schemas. */
import * as z from "zod";
import { envelopeSchema } from "./envelope.ts";

export const actionListSchema = z.array(
  z.object({
    id: z.string(),
    description: z.string(),
    category: z.string(),
    kind: z.enum(["browser", "api", "hybrid"]),
    destructive: z.boolean(),
    needs_persona: z.boolean(),
    allowed: z.boolean().describe("False for a destructive action that this key doesn't name"),
    params: z.record(z.string(), z.unknown()).describe("A JSON Schema"),
  }),
);
export type ActionList = z.infer<typeof actionListSchema>;

export const hostListSchema = z.object({
  default_browser_host_id: z.string().nullable().describe("Null if this key may not use the default host"),
  browser_hosts: z.record(
    z.string(),
    z.looseObject({ id: z.string(), kind: z.string(), online: z.boolean(), agent_version: z.string().nullable() }),
  ),
});
export type HostList = z.infer<typeof hostListSchema>;

export const personaListSchema = z.object({
  personas: z.record(
    z.string(),
    z.object({
      id: z.string(),
      role: z.string().nullable(),
      email: z.string().nullable(),
      login_method: z.string(),
      browser_host_id: z.string().nullable(),
      has_api_auth: z.boolean(),
      awaiting_code: z.boolean(),
    }),
  ),
});
export type PersonaList = z.infer<typeof personaListSchema>;

export const runListSchema = z.array(envelopeSchema);

export const preflightSchema = z.object({
  ok: z.boolean().describe("False if any check failed"),
  checks: z.array(
    z.object({
      subject: z.string(),
      name: z.string(),
      status: z.enum(["pass", "fail", "info"]),
      message: z.string(),
      fix: z.string().nullable(),
    }),
  ),
});
export type Preflight = z.infer<typeof preflightSchema>;
