/** Decides what `doctor` asks of the tenant's API. A Durable Object does the asking: see `examine-api.ts`. */
import type { Action } from "../../actions/define.ts";
import { BUILT_IN_ACTIONS } from "../../actions/registry.ts";
import type { Config, Key } from "../../config/schema.ts";
import { memo } from "../../core/memo.ts";
import { entryOf, namesIn } from "../../strings/table.ts";
import { covers } from "../access.ts";
import { atHost, type Gateway, type Setup } from "../gateway.ts";
import { accessOf } from "../raindrop/access.ts";
import type { Check } from "./check.ts";
import type { Document } from "./examine-api.ts";

/** It has an object to itself, since reading a large schema would hold up presses. No host can have this name. */
const EXAMINER = "(doctor)";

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

const keptFor = memo((_config: Config): { documents?: Document[] } => ({}));

export async function checkApi(gateway: Gateway, key: Key): Promise<Check[]> {
  const { config } = gateway;
  const personas = Object.keys(config.personas).flatMap((id) =>
    covers(key, "personas", id) ? (accessOf(gateway, id) ?? []) : [],
  );
  if (personas.length === 0) return [];
  const kept = keptFor(config);
  kept.documents ??= documentsInUse(gateway);
  const { documents } = kept;
  return atHost<Check[]>(gateway, EXAMINER, (examiner) => examiner.examineApi(personas, documents));
}
