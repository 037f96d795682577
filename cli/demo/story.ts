/** Rehearses the sample playbook, and looks in the sandbox for what it should have done. */
import { ActionError } from "../../core/errors.ts";
import { ACCOUNTS } from "../../sandbox/accounts.ts";
import { linesFor, rehearse } from "../playbook/rehearse.ts";
import type { Stage } from "./stage.ts";

export const SAMPLE_PLAYBOOK = "intake-to-award";

export async function rehearseStory({ sandbox: { state }, caller }: Stage): Promise<void> {
  const before = state.effects.length;
  console.log(`\nRehearsing ${SAMPLE_PLAYBOOK}:`);
  for await (const each of rehearse(caller, SAMPLE_PLAYBOOK, [], [])) {
    console.log(linesFor(each).join("\n"));
    if (each.run.status !== "success") throw new ActionError(`The rehearsal failed at "${each.title}".`);
  }
  const effects = state.effects.slice(before);
  const parts = { createIntakeRequest: ACCOUNTS.buyer, approveRequest: ACCOUNTS.manager, createBid: ACCOUNTS.supplier };
  for (const [wanted, { email }] of Object.entries(parts)) {
    if (effects.some(({ operation, by }) => operation === wanted && by === email)) continue;
    throw new ActionError(`The rehearsal reported success, but the sandbox shows no ${wanted} by ${email}.`);
  }
  console.log("The rehearsal passed: the sandbox saw each of its three personas act.");
}
