import { Command } from "commander";
import { BUILT_IN_ACTIONS, createRegistry } from "../../actions/registry.ts";
import { withoutHash } from "../../config/keys.ts";
import type { Loaded } from "../../config/load.ts";
import { signInFileName } from "../../core/sign-in.ts";
import { load, secretsOf } from "../load.ts";
import { type ConfigOption, configFolder, configOption, type JsonOption, jsonOption } from "../options.ts";
import { print } from "../output.ts";

function notesOn(loaded: Loaded): string[] {
  const { keys, step_files, sign_in_files = {}, personas } = loaded.config;
  const isNamed = (name: string): boolean => Object.values(personas).some(({ sign_in }) => sign_in === name);
  return [
    ...loaded.notes,
    ...BUILT_IN_ACTIONS.filter(({ id }) => id in step_files).map(
      ({ id }) => `actions/${id}.yaml replaces the built-in action.`,
    ),
    ...Object.keys(sign_in_files).flatMap((name) =>
      isNamed(name) ? [] : `No persona uses ${signInFileName(name)}. Give one sign_in: ${name}.`,
    ),
    ...secretsOf(loaded).missing.map((name) => `The secret ${name} is not set here. Put it in .env.`),
    ...(keys.length === 0 ? ["There are no keys yet, so nobody can get in. Run `guide key create NAME`."] : []),
  ];
}

export const command = new Command("check")
  .description("validate the configuration, offline")
  .addOption(configOption())
  .addOption(jsonOption())
  .action((options: ConfigOption & JsonOption) => {
    const loaded = load(configFolder(options));
    const { config } = loaded;
    const actions = createRegistry(config.step_files).ids;
    const counts = {
      hosts: Object.keys(config.hosts),
      personas: Object.keys(config.personas),
      actions,
      keys: config.keys,
      ...(config.playbooks && { playbooks: Object.keys(config.playbooks) }),
      ...(config.files && { files: Object.keys(config.files) }),
    };
    const summary = Object.entries(counts).map(([what, all]) => `${what}: ${all.length}`);
    for (const note of notesOn(loaded)) console.error(`Note: ${note}`);
    const keys = config.keys.map(withoutHash);
    print(options, { ...config, keys, actions }, () => [`The configuration is valid (${summary.join(", ")}).`]);
  });
