import { checkPlaybook } from "../actions/playbooks/check.ts";
import { createRegistry } from "../actions/registry.ts";
import { checkStepFiles } from "../actions/steps/check.ts";
import { type CheckPlaybook, type Loaded, loadConfig } from "../config/load.ts";
import type { Config } from "../config/schema.ts";
import { type Environment, readEnv } from "../core/env.ts";
import type { Deployment } from "./gateway/local-gateway.ts";

export function load(folder: string, env: Environment = process.env): Loaded {
  const check: CheckPlaybook = (playbook, { step_files, strings, personas }) =>
    checkPlaybook(playbook, { registry: createRegistry(step_files), strings, personas });
  return loadConfig(folder, env, checkStepFiles, folder, check, createRegistry({}).ids);
}

function secretNames({ personas }: Config): string[] {
  return [...new Set(Object.values(personas).flatMap(({ api_auth }) => api_auth?.secret ?? []))];
}

/** The secrets that personas name. Nothing else of the environment ever reaches the Worker. */
export function secretsOf({ config, env }: Loaded): { secrets: Record<string, string>; missing: string[] } {
  const secrets: Record<string, string> = {};
  const missing: string[] = [];
  for (const name of secretNames(config)) {
    const value = readEnv(env, name);
    if (value) secrets[name] = value;
    else missing.push(name);
  }
  return { secrets, missing };
}

export function deploymentOf(loaded: Loaded, warn: (message: string) => void): Deployment {
  const { secrets, missing } = secretsOf(loaded);
  if (missing.length > 0) warn(`Not set, so API work as their personas will fail: ${missing.join(", ")}.`);
  return { config: loaded.config, secrets, filePaths: loaded.filePaths };
}
