/** The playbook's verbs as MCP tools. */
import type { Tool } from "@modelcontextprotocol/server";
import * as z from "zod";
import type { Key } from "../../config/schema.ts";
import type { Data } from "../../core/data.ts";
import { type Envelope, envelopeOf, settle } from "../../core/envelope.ts";
import { jsonSchemaOf } from "../../core/fields.ts";
import { memo } from "../../core/memo.ts";
import { VERB_SUMMARIES, VERBS } from "../../core/playhead.ts";
import { parseInput } from "../../core/validate.ts";
import type { Gateway } from "../gateway.ts";
import { hostSchema, startSchema, verbSchemaOf } from "../http/requests.ts";
import { listPlaybooks, playbooksFor } from "./access.ts";
import { conduct, type PlaybookRequest, readPlayhead } from "./conduct.ts";
import type { Ticket } from "./orders.ts";

export interface PlaybookTool {
  tool: Tool;
  call(given: Data): Promise<Envelope>;
}

const inputSchemaOf = memo((schema: z.ZodType) => ({ ...jsonSchemaOf(schema), type: "object" as const }));

function toolFor(name: string, description: string, schema: z.ZodType, readOnlyHint: boolean): Tool {
  const annotations = { readOnlyHint, destructiveHint: name === "reset" };
  return { name: `playbook_${name}`, description, inputSchema: inputSchemaOf(schema), annotations };
}

/** None for a key with no playbook. An action that has one of these names keeps it. */
export function playbookTools(gateway: Gateway, key: Key): PlaybookTool[] {
  const ids = playbooksFor(gateway, key).map(([id]) => id);
  if (ids.length === 0) return [];
  const moving = (verb: Ticket["verb"], schema: z.ZodType<PlaybookRequest>): PlaybookTool => ({
    tool: toolFor(verb, VERB_SUMMARIES[verb], schema, false),
    call: (given) => conduct(gateway, key, verb, () => parseInput(schema, given)),
  });
  const status = async (given: Data): Promise<Data> => ({
    playbook: await readPlayhead(gateway, key, parseInput(hostSchema, given).browser_host_id),
    playbooks: listPlaybooks(gateway, key),
  });
  const all: PlaybookTool[] = [
    {
      tool: toolFor("status", "The playbooks, and where a host is in one", hostSchema, true),
      call: async (given) => envelopeOf({}, await settle(status(given))),
    },
    moving("start", startSchema.extend({ playbook: z.enum(ids) })),
    ...VERBS.map((verb) => moving(verb, verbSchemaOf(verb))),
  ];
  return all.filter(({ tool }) => !gateway.registry.find(tool.name));
}
