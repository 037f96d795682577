/** Shows what became of the last tap: a glance, and the whole message behind a tap on it. */
import { type Outcome, plainly, STATE_WORDS } from "../../common/outcome.ts";
import { element, part } from "./dom.ts";

export const UNSENT = plainly("unsent", "The phone is offline, or the gateway is down. Nothing is queued.");

const region = part("outcome", HTMLElement);
let shown: Outcome | undefined;

export function show(outcome: Outcome, subject?: string): void {
  shown = outcome;
  const { state, glance, message } = outcome;
  const summary = element("summary", {}, glance, element("small", { "aria-hidden": "true" }));
  region.dataset.state = state;
  region.replaceChildren(
    element("span", { class: "mark", "aria-hidden": "true" }),
    element("b", {}, STATE_WORDS[state], subject && `: ${subject}`),
    message ? element("details", {}, summary, element("p", {}, message)) : element("p", {}, glance),
  );
}

export function isShowing(outcome: Outcome): boolean {
  return shown === outcome;
}
