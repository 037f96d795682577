import { existsSync } from "node:fs";
import { resolve } from "node:path";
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

/** Where a new configuration goes. */
export function namedFolder({ config }: ConfigOption, otherwise: string = DEFAULTS.configFolder): string {
  return config ?? readSetting(process.env, "config_dir") ?? otherwise;
}

/** With none named and no ./config, a command that is run inside a configuration folder means that one. */
export function configFolder(options: ConfigOption): string {
  const isInside = !existsSync(DEFAULTS.configFolder) && existsSync("settings.yaml") && existsSync("hosts.yaml");
  return namedFolder(options, isInside ? "." : undefined);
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

/** What a command that is shown to the user needs after it, to mean this folder. */
export function configFlag(folder: string): string {
  if (resolve(folder) === resolve(configFolder({}))) return "";
  return ` --config ${/^[\w./\\:-]+$/.test(folder) ? folder : `"${folder}"`}`;
}
