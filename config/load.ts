import { join } from "node:path";
import { isData, mapValues, own } from "../core/data.ts";
import { type Environment, readSetting, variableFor } from "../core/env.ts";
import { ConfigError } from "../core/errors.ts";
import { foldKeys, identifier } from "../core/fields.ts";
import { LIMITS } from "../core/limits.ts";
import type { Playbook } from "../core/playbooks.ts";
import { SIGN_IN_FOLDER, withSignIns } from "../core/sign-in.ts";
import { describePlace } from "../core/steps/outline.ts";
import { type StepFile, stepFileSchema } from "../core/steps.ts";
import type { StringTable } from "../core/tunnel.ts";
import { joinUrl } from "../core/urls.ts";
import { type Path, type Problem, unknownName } from "../core/validate.ts";
import { personaProblems } from "./check-personas.ts";
import { loadFiles } from "./files.ts";
import { environmentFor, yamlFilesIn } from "./folder.ts";
import { readKeys } from "./keys.ts";
import { loadPlaybooks } from "./load-playbooks.ts";
import { BUILT_IN_NAMES, fallbackNotes, loadStrings, unusedStrings } from "./load-strings.ts";
import { loadRecords } from "./records.ts";
import { type Config, hostSchema, personaSchema, SETTINGS, settingsSchema } from "./schema.ts";
import { meantName, refuseSlips } from "./slips.ts";
import { Problems, readYaml, type Source } from "./source.ts";

const HOSTS = { wrapper: "hosts", setting: "browser_hosts_json", schema: hostSchema };
const PERSONAS = { wrapper: "personas", setting: "personas_json", schema: personaSchema };
const GRAPHQL_PATH = "/gql";

/** Checks step files against the registry, which this folder can't see. A problem's path starts with the file's id. */
export type CheckSteps = (files: Record<string, StepFile>, strings: StringTable, attachable: string[]) => Problem[];

/** As `CheckSteps`, for one playbook, once the rest is known to be sound. */
export type CheckPlaybook = (playbook: Playbook, config: Config) => Problem[];

export interface Loaded {
  config: Config;
  /** The real environment over the folder's `.env`. */
  env: Environment;
  /** What is odd, but no fault. */
  notes: string[];
  /** Where the content of each of `config.files` is, by its hash. */
  filePaths: Record<string, string>;
}

/**
 * Throws one ConfigError that lists the problems found, each with its file and line. A trial copy of a folder can
 * leave `files/` where it is, by naming the folder that has it as `home`. With `builtInIds`, the ids of
 * hidden actions are checked too.
 */
export function loadConfig(
  folder: string,
  realEnv: Environment,
  checkSteps: CheckSteps,
  home: string = folder,
  checkPlaybook: CheckPlaybook = () => [],
  builtInIds?: string[],
): Loaded {
  const files = yamlFilesIn(folder);
  const read = (name: string): Source | undefined => readYaml(files.get(name) ?? join(folder, `${name}.yaml`));
  const env = environmentFor(folder, realEnv);
  refuseSlips(files, env);
  const problems = new Problems();

  const settingsSource = withOverrides(read("settings"), folder, env);
  const settings = problems.parse(settingsSchema, settingsSource);
  const hosts = loadRecords(HOSTS, read("hosts"), env, problems);
  const personas = loadRecords(PERSONAS, read("personas"), env, problems);
  const stringSources = [read("strings"), ...[...yamlFilesIn(join(folder, "strings")).values()].map(readYaml)];
  const strings = loadStrings(
    stringSources.flatMap((source) => source ?? []),
    settings?.raindrop_base_url,
    problems,
  );
  const steps = loadStepFiles(join(folder, "actions"), problems);
  const signIns = loadStepFiles(join(folder, SIGN_IN_FOLDER), problems);
  const playbooks = loadPlaybooks(join(folder, "playbooks"), problems);
  const attachable = loadFiles(home, problems);
  problems.throwIfAny();

  // From here on each file is sound by itself, and what is checked is how they refer to each other.
  const hostIds = Object.keys(hosts);
  const [firstHost] = hostIds;
  if (!settings || !firstHost) {
    throw new ConfigError(`${join(folder, "hosts.yaml")} must name a host, as in \`desktop: { kind: cdp }\`.`);
  }
  const checkHost = (id: string | undefined, source: Source, path: Path): void => {
    if (id && !own(hosts, id)) problems.add(source, { path, message: unknownName("host", id, hostIds) });
  };
  // JavaScript puts such ids first, whatever their order in the file.
  if (!settings.default_browser_host_id && hostIds.length > 1 && /^\d+$/.test(firstHost)) {
    problems.add(settingsSource, {
      path: ["default_browser_host_id"],
      message: "Required where a host's id is a number.",
    });
  }
  checkHost(settings.default_browser_host_id, settingsSource, ["default_browser_host_id"]);
  const stepFiles = mapValues(steps, ({ file }) => file);
  const actionIds = builtInIds?.concat(Object.keys(steps));
  for (const [index, id] of settings.hidden_actions?.entries() ?? []) {
    if (!actionIds || actionIds.includes(id)) continue;
    problems.add(settingsSource, { path: ["hidden_actions", index], message: unknownName("action", id, actionIds) });
  }
  const signInFiles = mapValues(signIns, ({ file }) => file);
  const around = { personas: mapValues(personas, ({ record }) => record), signInFiles, senders: settings.mfa_senders };
  for (const { record, source, at } of Object.values(personas)) {
    checkHost(record.browser_host_id, source, [...at, "browser_host_id"]);
    for (const { path, message } of personaProblems(record, around)) {
      problems.add(source, { path: [...at, ...path], message });
    }
  }
  const allFiles = withSignIns(stepFiles, signInFiles);
  for (const { path, message } of checkSteps(allFiles, strings.table, Object.keys(attachable.list))) {
    const source = withSignIns(steps, signIns)[path[0] ?? ""]?.source;
    if (source) problems.add(source, { path: path.slice(1), message });
  }
  const unused = unusedStrings(strings, [allFiles, mapValues(playbooks, ({ playbook }) => playbook)]);
  for (const [name, place] of unused) {
    const meant = meantName(name, BUILT_IN_NAMES);
    if (meant)
      problems.add({ value: name, locate: () => place }, { path: [], message: unknownName("string", name, [meant]) });
  }
  problems.throwIfAny();

  const { version: _version, ...given } = settings;
  const config: Config = {
    settings: {
      ...given,
      raindrop_graphql_url: given.raindrop_graphql_url ?? joinUrl(given.raindrop_base_url, GRAPHQL_PATH),
      default_browser_host_id: given.default_browser_host_id ?? firstHost,
      sign_in_timeout_ms: given.sign_in_timeout_ms ?? LIMITS.signInMs,
    },
    hosts: mapValues(hosts, ({ record }) => record),
    personas: around.personas,
    keys: readKeys(folder),
    strings: strings.table,
    step_files: stepFiles,
    ...(Object.keys(signInFiles).length > 0 && { sign_in_files: signInFiles }),
    ...(Object.keys(attachable.list).length > 0 && { files: attachable.list }),
    ...(Object.keys(playbooks).length > 0 && { playbooks: mapValues(playbooks, ({ playbook }) => playbook) }),
  };
  for (const { playbook, source } of Object.values(playbooks)) {
    for (const problem of checkPlaybook(playbook, config)) problems.add(source, problem);
  }
  problems.throwIfAny();
  const notes = [...unused.map(([name, place]) => `${place}: Nothing uses ${name}.`), ...fallbackNotes(strings)];
  return { config, env, notes, filePaths: attachable.paths };
}

function withOverrides(file: Source | undefined, folder: string, env: Environment): Source {
  const overrides = Object.keys(SETTINGS).flatMap((name) => {
    const value = readSetting(env, name);
    return value === undefined ? [] : [[name, value] as const];
  });
  const overridden = Object.fromEntries(overrides);
  if (!file && !overridden.raindrop_base_url) {
    const fix = "Run `guide init` to write one, or point --config at your folder.";
    throw new ConfigError(`There is no ${join(folder, "settings.yaml")}. ${fix}`);
  }
  const written = foldKeys(file?.value ?? {});
  return {
    value: isData(written) ? { ...written, ...overridden } : written,
    locate: (path) => {
      const name = String(path[0]);
      return file && !own(overridden, name) ? file.locate(path) : variableFor(name);
    },
  };
}

function loadStepFiles(folder: string, problems: Problems): Record<string, { file: StepFile; source: Source }> {
  const loaded: Record<string, { file: StepFile; source: Source }> = {};
  for (const [name, path] of yamlFilesIn(folder)) {
    const read = readYaml(path);
    if (!read) continue;
    const source = { ...read, describe: describePlace };
    const id = problems.parse(identifier, source, name, ["(the file's name)"]);
    const file = problems.parse(stepFileSchema, source);
    if (id && file) loaded[id] = { file, source };
  }
  return loaded;
}
