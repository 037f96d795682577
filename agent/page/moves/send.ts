/** The one way that input goes to the page: past a guard that has been set for it, which says what became of it. */
import { ActionError } from "../../../core/errors.ts";
import { within } from "../../../core/timing.ts";
import type { Doc, Started } from "../doc.ts";
import type { Send } from "../hands.ts";
import type { Verdict } from "../in-page/guard.ts";

/** With DevTools' device toolbar on, Chrome says that input is through before the page has it, or never does. */
const UNSURE_MS = 100;
/** The longest wait for the app to finish with input that has landed. It may be printing. */
const HANDLING_MS = 2_000;

/** `gone`: the page was replaced before it could say. */
export type Fate = Verdict | "gone";

/** Lifts guards that were set for input which will not be sent. */
export async function disarm(doc: Doc): Promise<void> {
  for (const each of [doc, ...doc.holders.map((holder) => holder.doc)]) await each.call("conclude");
}

/** Waits for the app to finish with input that has landed. */
async function handled(doc: Doc, through: Promise<unknown>): Promise<void> {
  const ended = through.catch(() => undefined).then(() => true);
  if (await within(UNSURE_MS, ended)) return;
  await within(HANDLING_MS, Promise.race([ended, doc.ask("watchPage").catch(() => undefined)]));
}

export interface Sending extends Pick<Started, "outcome"> {
  /** False for input that is not expected to take the page away. */
  mayLeave?: boolean;
}

/** Either of the options spares a round trip. */
export async function send(doc: Doc, input: Send, { mayLeave = true, outcome: asked }: Sending = {}): Promise<Fate> {
  const fences = doc.holders.map((holder) => holder.doc);
  const fate = await doc.tab.act(async (): Promise<Fate> => {
    const outcome = asked ?? doc.ask("outcome");
    outcome.catch(() => undefined);
    // Input overtakes calls, and a page that it sends away answers none that it had not yet heard.
    if (mayLeave && !asked) await doc.ask("hasTimers", { timerMs: 0 });
    if (!doc.tab.control.isGoing()) return "missed";
    const through = input();
    const concluded = through.then(async () => (await within(UNSURE_MS, outcome)) ?? doc.ask("conclude"));
    const verdict = await Promise.race([outcome, concluded]);
    await (verdict === "landed" ? handled(doc, through) : within(HANDLING_MS, through));
    const caught = await Promise.all(fences.map((fence) => fence.ask("conclude")));
    return verdict === "unseen" && caught.includes("missed") ? "missed" : (verdict ?? "gone");
  });
  // It opened a dialog, or closed the tab.
  return fate ?? "landed";
}

/** True if it landed, and false if it had no effect and may be sent again. `what` is such as "the click on NAME". */
export function hasLanded(fate: Fate, what: string): boolean {
  if (fate === "landed" || fate === "missed") return fate === "landed";
  if (fate === "unseen") {
    const cause = "as it does while its print preview or another of its own dialogs is open";
    throw new ActionError(`Chrome dropped ${what}, ${cause}. Close that, then press again.`);
  }
  const problem = fate === "cut" ? "was too slow to take all of" : "changed at the moment of";
  throw new ActionError(`The page ${problem} ${what}. Look at the screen to see whether it took effect.`);
}
