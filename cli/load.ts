import { checkStepFiles } from "../actions/steps/check.ts";
import { type Loaded, loadConfig } from "../config/load.ts";
import type { Config } from "../config/schema.ts";
import { type Environment, readEnv } from "../core/env.ts";

export function load(folder: string, env: Environment = process.env): Loaded {
  return loadConfig(folder, env, checkStepFiles);
}

function secretNames({ personas }: Config): string[] {
  return [...new Set(Object.values(personas).flatMap(({ api_auth }) => api_auth?.secret ?? []))];
}

/** The secrets that personas name. Nothing else of the environment ever reaches the Worker. */
export function secretsOf({ config, env }: Loaded): { secrets: Record<string, string>; missing: string[] } {
  const names = secretNames(config);
  return {
    secrets: Object.fromEntries(
      names.flatMap((name) => (readEnv(env, name) ? [[name, readEnv(env, name) ?? ""]] : [])),
    ),
    missing: names.filter((name) => !readEnv(env, name)),
  };
}
