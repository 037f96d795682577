/** What the property inspector and the plugin process say to each other, through the Stream Deck app. */
import * as z from "zod";
import { actionListSchema } from "../../core/listings.ts";
import { playbookListSchema } from "../../core/playhead.ts";

export const inspectorMessageSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("refresh") }),
  z.object({
    type: z.literal("connect"),
    url: z.string(),
    key: z.string().describe("Blank keeps the saved key"),
    proxy: z.string().default("").describe("As the view has it, keeps the saved one with its password"),
    caFile: z.string().default(""),
  }),
]);
export type InspectorMessage = z.infer<typeof inspectorMessageSchema>;
export type Connect = InspectorMessage & { type: "connect" };

/** All that the inspector shows besides one key's settings. It never holds the gateway's key. */
export const viewSchema = z.object({
  url: z.string(),
  hasKey: z.boolean(),
  proxy: z.string().describe("Without its password"),
  caFile: z.string(),
  state: z.enum(["checking", "connected", "problem"]),
  message: z.string(),
  actions: actionListSchema,
  hosts: z.array(z.object({ id: z.string(), online: z.boolean() })),
  personas: z.array(z.string()),
  playbooks: playbookListSchema,
  cues: z.array(z.string()).describe("The titles in the playbook that is started on this key's machine"),
  lastFailure: z.string(),
  lastWarnings: z.string(),
});
export type View = z.infer<typeof viewSchema>;
