/** The one way that input goes to the page: past a guard that has been set for it, which says what became of it. */
import { ActionError } from "../../../core/errors.ts";
import { sleep, within } from "../../../core/timing.ts";
import type { Doc } from "../doc.ts";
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

export async function send(doc: Doc, input: Send): Promise<Fate> {
  const fences = doc.holders.map((holder) => holder.doc);
  const fate = await doc.tab.act(async (): Promise<Fate> => {
    // Asked first, so that it has answered by the time that the input takes the page away.
    const outcome = doc.ask("outcome");
    const through = input();
    const concluded = through.then(async () => (await within(UNSURE_MS, outcome)) ?? doc.ask("conclude"));
    const verdict = await Promise.race([outcome, concluded]);
    if (
      verdict === "landed" &&
      !(await within(
        UNSURE_MS,
        through.then(
          () => true,
          () => true,
        ),
      ))
    ) {
      await within(
        HANDLING_MS,
        Promise.race([through, sleep(UNSURE_MS).then(() => doc.ask("watchPage"))]).catch(() => undefined),
      );
    } else if (verdict !== "landed") await within(HANDLING_MS, through);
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
  const problem = fate === "cut" ? "was too slow to take all of" : "changed just as it was sent";
  throw new ActionError(`The page ${problem} ${what}. Look at the screen to see whether it took effect.`);
}
