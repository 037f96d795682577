import { own } from "./data.ts";

/** `process.env`, or a Worker's bindings. */
export type Environment = Readonly<Record<string, unknown>>;

/** Trimmed, since values are pasted; blank counts as unset. */
export function readEnv(env: Environment, name: string): string | undefined {
  const value = own(env, name);
  return typeof value === "string" ? value.trim() || undefined : undefined;
}

/** The variable for one of our own settings: `config_dir` is RAINDROP_DEMO_CONFIG_DIR. */
export function variableFor(setting: string): string {
  return `RAINDROP_DEMO_${setting.toUpperCase()}`;
}

export function readSetting(env: Environment, setting: string): string | undefined {
  return readEnv(env, variableFor(setting));
}
