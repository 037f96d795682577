import { own } from "../../core/data.ts";
import { readEnv } from "../../core/env.ts";
import type { Gateway } from "../gateway.ts";
import type { ApiAccess } from "../press.ts";

/** Undefined for a persona with no api_auth. */
export function accessOf({ config, env }: Gateway, personaId: string): ApiAccess | undefined {
  const auth = own(config.personas, personaId)?.api_auth;
  if (!auth) return undefined;
  const secrets = { [auth.secret]: readEnv(env, auth.secret) };
  return { url: config.settings.raindrop_graphql_url, personaId, auth, secrets };
}
