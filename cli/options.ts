import { InvalidArgumentError, Option } from "commander";
import { readEnv, readSetting } from "../core/env.ts";
import { ConfigError } from "../core/errors.ts";
import { DEFAULTS } from "./defaults.ts";

export interface ConfigOption {
  config?: string;
}

export interface JsonOption {
  json?: boolean;
}

export function configOption(): Option {
  return new Option("--config <dir>", "the configuration folder (else RAINDROP_DEMO_CONFIG_DIR, else ./config)");
}

export function configFolder({ config }: ConfigOption): string {
  return config ?? readSetting(process.env, "config_dir") ?? DEFAULTS.configFolder;
}

export function jsonOption(): Option {
  return new Option("--json", "print one JSON value");
}

function isPort(text: string): boolean {
  return /^\d{1,5}$/.test(text) && Number(text) <= 65_535;
}

export function portOption(description: string): Option {
  return new Option("--port <n>", description).argParser((text) => {
    if (!isPort(text)) throw new InvalidArgumentError("Give a number up to 65535; 0 picks a free port.");
    return Number(text);
  });
}

export function portFromEnvironment(): number | undefined {
  const text = readEnv(process.env, "PORT");
  if (text !== undefined && !isPort(text)) throw new ConfigError("PORT must be a number up to 65535.");
  return text === undefined ? undefined : Number(text);
}
