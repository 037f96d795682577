/** Mouse and keyboard. All of it is real input, which the page sees as trusted events. */
import type { ClickOptions, Target } from "../../actions/page.ts";
import { ActionError } from "../../core/errors.ts";
import { stopwatch } from "../../core/timing.ts";
import type { Finder, Found } from "./finder.ts";
import type { GuardedTab } from "./guarded-tab.ts";
import { takeVerdict, type Verdict } from "./in-page/guards.ts";
import { holdsFocus } from "./in-page/sight.ts";

const FRAME_MS = 20;
const KEYSTROKE_MS = 45;
const LONGEST_TYPING_MS = 1_800;

/** Sends input, and waits until the tab has taken it in and any page that it led to has begun. */
async function send(tab: GuardedTab, input: () => Promise<void>): Promise<Verdict> {
  const verdict = await tab.act(async () => {
    await input();
    return tab.page.evaluate(takeVerdict).catch(() => undefined);
  });
  return verdict ?? "landed";
}

/**
 * Playwright's click waits two frames to see that the element is still. This waits only if an animation is running
 * on it, and relies on the page's guard to swallow a click that would land on anything else.
 */
export async function click(tab: GuardedTab, finder: Finder, target: Target, options: ClickOptions): Promise<void> {
  const how = { button: options.button, clickCount: options.count };
  let before: Found["point"];
  await finder.find(target, "click", async ({ point, animating, inFrame, locator }) => {
    if (!point) return false;
    if (inFrame) {
      // Only Playwright knows where a frame's point lies in the window.
      await tab.act(() => locator.click({ ...how, ...tab.patience }));
      return true;
    }
    if (animating && (point.x !== before?.x || point.y !== before.y)) {
      before = point;
      await tab.read(() => tab.page.evaluate(takeVerdict).catch(() => undefined));
      await tab.pause(FRAME_MS);
      return false;
    }
    const verdict = await send(tab, () => tab.page.mouse.click(point.x, point.y, how));
    if (verdict !== "unseen") return verdict === "landed";
    throw new ActionError(`A frame came over ${target.name} and took its click. Look at the screen, then press again.`);
  });
}

export async function hover(tab: GuardedTab, finder: Finder, target: Target): Promise<void> {
  const { point, inFrame, locator } = await finder.find(target, "point");
  await tab.act(() => (point && !inFrame ? tab.page.mouse.move(point.x, point.y) : locator.hover(tab.patience)));
}

export async function press(tab: GuardedTab, key: string): Promise<void> {
  await send(tab, () => tab.page.keyboard.press(key));
}

/** Replaces the selected text of the field that was just found. False if none of it got there. */
export async function insert(tab: GuardedTab, text: string): Promise<boolean> {
  const { keyboard } = tab.page;
  const verdict = await send(tab, () => (text === "" ? keyboard.press("Delete") : keyboard.insertText(text)));
  // A field that was empty already has nothing to report.
  return verdict === "landed" || (text === "" && verdict === "unseen");
}

/** As `insert`, a character at a time. It goes by the clock, taking several at once where it must to end in time. */
export async function typeOut(tab: GuardedTab, { locator }: Found, text: string): Promise<boolean> {
  const characters = Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
  const eachMs = Math.min(KEYSTROKE_MS, LONGEST_TYPING_MS / characters.length);
  const elapsed = stopwatch();
  if (!(await insert(tab, characters[0] ?? ""))) return false;
  for (let typed = 1; typed < characters.length; ) {
    await tab.pause(Math.max(0, typed * eachMs - elapsed()));
    if (!(await tab.read(() => locator.evaluateAll(holdsFocus)))) {
      throw new ActionError("The field lost the focus, so nothing more was typed. Press again.");
    }
    const due = Math.max(typed + 1, Math.floor(elapsed() / eachMs));
    const piece = characters.slice(typed, due).join("");
    // A line break is inserted, never pressed: Enter could submit the form.
    await tab.act(() => (/^[ -~]$/.test(piece) ? tab.page.keyboard.type(piece) : tab.page.keyboard.insertText(piece)));
    typed = due;
  }
  return true;
}
