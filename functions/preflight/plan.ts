/**
 * The Worker's part of `/preflight`: what is to be checked for one key. An object does the checking, since a large
 * schema or many hosts take more CPU time than a Worker is given.
 */
import type { Action } from "../../actions/define.ts";
import { BUILT_IN_ACTIONS } from "../../actions/registry.ts";
import type { Config, Key } from "../../config/schema.ts";
import { own } from "../../core/data.ts";
import { type Secret, secretsIn } from "../../core/sign-in.ts";
import type { SignIn, StringTable } from "../../core/tunnel.ts";
import type { Named } from "../../strings/index.ts";
import { entryOf, filterTable, namesIn } from "../../strings/table.ts";
import { covers, mayRun } from "../access.ts";
import type { Setup } from "../gateway.ts";
import { signInOf } from "../sign-in-for.ts";

export interface Document extends Named {
  /** The built-in actions that send it, where nothing else does. */
  hiddenWith: string[];
}

export interface Plan {
  /** Each with the variables that its sign-in reads on the agent's machine. */
  personas: { signIn: SignIn; variables: string[] }[];
  /** The actions that start on a certain element. */
  openings: { id: string; selector: string }[];
  strings: StringTable;
  documents: Document[];
}

function variablesOf({ sign_in_files = {} }: Config, persona: SignIn): string[] {
  const { steps, login_method, password_env, totp_env, mailbox } = persona;
  if (login_method === "manual") return [];
  const builtIn: Secret = login_method === "password" ? "password" : "code";
  const typed = steps === undefined ? [builtIn] : secretsIn(own(sign_in_files, steps)?.steps);
  const variables = { password: password_env, totp: totp_env, code: mailbox?.password_env };
  return typed.flatMap((secret) => variables[secret] ?? []);
}

/** All but the built-in ones that nothing can send: no offered action, no cue, and no action that those run. */
function documentsInUse({ config, registry, offered }: Setup): Document[] {
  const cues = Object.values(config.playbooks ?? {}).flatMap((playbook) => [...playbook.cues, ...playbook.reset]);
  const cued = cues.flatMap(({ run }) => registry.find(run ?? "") ?? []);
  const senders = (actions: readonly Action[], name: string): Action[] =>
    actions.filter(({ documents }) => documents.includes(name));
  const used = [...new Set([...offered(), ...cued])];
  return namesIn(config.strings, "graphql").flatMap((name) => {
    const users = senders(used, name);
    if (users.length === 0 && senders(BUILT_IN_ACTIONS, name).length > 0) return [];
    const canHide = users.every((action) => BUILT_IN_ACTIONS.includes(action) && !cued.includes(action));
    const value = entryOf(config.strings, "graphql", name)?.join("") ?? "";
    return { name, value, hiddenWith: canHide ? users.map(({ id }) => id) : [] };
  });
}

export function planFor(setup: Setup, key: Key): Plan {
  const { config } = setup;
  const signIns = Object.entries(config.personas).flatMap(([id, persona]) =>
    covers(key, "personas", id) ? (signInOf(config, id, persona) ?? []) : [],
  );
  const openings = setup
    .offered()
    .flatMap((action) =>
      action.firstElement && mayRun(key, action) ? { id: action.id, selector: action.firstElement } : [],
    );
  const selectors = new Set(openings.map(({ selector }) => selector));
  return {
    personas: signIns.map((signIn) => ({ signIn, variables: variablesOf(config, signIn) })),
    openings,
    strings: filterTable(config.strings, (kind, name) =>
      kind === "selectors" ? selectors.has(name) : kind !== "graphql",
    ),
    documents: documentsInUse(setup),
  };
}
