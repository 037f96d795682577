/** Mouse and keyboard. All of it is real input, which the page sees as trusted events. */
import type { ClickOptions, Target } from "../../actions/page.ts";
import { LIMITS } from "../../core/limits.ts";
import { stopwatch } from "../../core/timing.ts";
import type { Finder, Found } from "./finder.ts";
import type { GuardedTab } from "./guarded-tab.ts";
import { clickWasSwallowed } from "./in-page.ts";

const FRAME_MS = 20;
const KEYSTROKE_MS = 45;
const LONGEST_TYPING_MS = 1_800;

/** Waits until the tab has taken in the last input, and any page that it led to has begun. */
async function aftermath(tab: GuardedTab): Promise<boolean> {
  return tab.page.evaluate(clickWasSwallowed).catch(() => false);
}

/**
 * Playwright's click waits two frames to see that the element is still. This waits only if an animation is running
 * on it, and relies on the page's guard (see `sight`) to swallow a click that would land on anything else.
 */
export async function click(tab: GuardedTab, finder: Finder, target: Target, options: ClickOptions): Promise<void> {
  const how = { button: options.button, clickCount: options.count };
  let before: Found["point"];
  await finder.find(target, "click", async ({ point, animating, inFrame, locator }) => {
    if (!point) return false;
    if (inFrame) {
      // Only Playwright knows where a frame's point lies in the window.
      await tab.act(() => locator.click({ ...how, timeout: LIMITS.findMs, signal: tab.control.signal }));
      return true;
    }
    if (animating && (point.x !== before?.x || point.y !== before.y)) {
      before = point;
      await tab.read(() => aftermath(tab));
      await tab.pause(FRAME_MS);
      return false;
    }
    const swallowed = await tab.act(async () => {
      await tab.page.mouse.click(point.x, point.y, how);
      return aftermath(tab);
    });
    return swallowed !== true;
  });
}

export async function hover(tab: GuardedTab, finder: Finder, target: Target): Promise<void> {
  const { point, inFrame, locator } = await finder.find(target, "point");
  const options = { timeout: LIMITS.findMs, signal: tab.control.signal };
  await tab.act(() => (point && !inFrame ? tab.page.mouse.move(point.x, point.y) : locator.hover(options)));
}

export async function press(tab: GuardedTab, key: string): Promise<void> {
  await tab.act(async () => {
    await tab.page.keyboard.press(key);
    await aftermath(tab);
  });
}

/** Replaces the selected text of the focused field. */
export async function insert(tab: GuardedTab, text: string): Promise<void> {
  const { keyboard } = tab.page;
  await tab.act(() => (text === "" ? keyboard.press("Delete") : keyboard.insertText(text)));
}

/** As `insert`, a character at a time. It goes by the clock, taking several at once where it must to end in time. */
export async function typeOut(tab: GuardedTab, text: string, isStillFocused: () => Promise<void>): Promise<void> {
  const characters = Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
  const eachMs = Math.min(KEYSTROKE_MS, LONGEST_TYPING_MS / characters.length);
  const elapsed = stopwatch();
  if (text === "") await insert(tab, text);
  for (let typed = 0; typed < characters.length; ) {
    const due = Math.max(typed + 1, Math.floor(elapsed() / eachMs));
    const piece = characters.slice(typed, due).join("");
    if (typed > 0) await isStillFocused();
    // A line break is inserted, never pressed: Enter could submit the form.
    await (/^[ -~]$/.test(piece) ? tab.act(() => tab.page.keyboard.type(piece)) : insert(tab, piece));
    typed = due;
    if (typed < characters.length) await tab.pause(Math.max(0, typed * eachMs - elapsed()));
  }
}
