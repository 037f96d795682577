import * as z from "zod";
import type { Data } from "../core/data.ts";
import { formatVersion, jsonSchemaOf } from "../core/fields.ts";
import { playbookSchema } from "../core/playbooks.ts";
import { stepFileJsonSchema } from "../core/steps.ts";
import { hostSchema, personaSchema, settingsSchema, stringsSchema } from "./schema.ts";

function recordsFile(wrapper: string, record: z.ZodType): z.ZodType {
  const records = z.union([z.record(z.string(), record), z.array(record)]);
  return z.union([z.strictObject({ version: formatVersion, [wrapper]: records }), records]);
}

/** JSON Schemas by file name, made from the schemas that load those files, so that editors can complete them. */
export function jsonSchemas(): Record<string, Data> {
  return {
    "settings.json": jsonSchemaOf(settingsSchema),
    "hosts.json": jsonSchemaOf(recordsFile("hosts", hostSchema)),
    "personas.json": jsonSchemaOf(recordsFile("personas", personaSchema)),
    "strings.json": jsonSchemaOf(stringsSchema),
    "playbook.json": jsonSchemaOf(playbookSchema),
    "action.json": stepFileJsonSchema(),
  };
}
