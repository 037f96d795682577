/**
 * Mouse and keyboard. All of it is real input, which the page sees as trusted events, but for a stand-in.
 * Only moves/send.ts may send it.
 */
import type { ClickOptions } from "../../actions/page.ts";
import type { Data } from "../../core/data.ts";
import type { Tab } from "../browser/tab.ts";
import type { Stroke } from "./in-page/keys.ts";
import type { Point } from "./in-page/reach.ts";

/** Resolves when Chrome says that the input is through, which it doesn't always do. */
export type Send = () => Promise<unknown>;

export interface Typing extends Stroke {
  send: Send;
}

type Button = NonNullable<ClickOptions["button"]>;

const BUTTON_BITS = { left: 1, right: 2, middle: 4 };
const [CONTROL_BIT, META_BIT] = [2, 4];
/** What a phone's keyboard sends as it puts text in. No app takes it for a character or a command. */
const NO_KEY = { key: "Unidentified", windowsVirtualKeyCode: 229 };

/** Calls by CDP keep their order, so they go at once. Playwright's must wait for each other. */
export function inTurn({ cdp }: Tab, ...parts: Send[]): Send {
  if (cdp) return () => Promise.all(parts.map((part) => part()));
  return async () => {
    for (const part of parts) await part();
  };
}

export function moveTo({ cdp, page }: Tab, { x, y }: Point): Send {
  return () => (cdp ? cdp("Input.dispatchMouseEvent", { type: "mouseMoved", x, y }) : page.mouse.move(x, y));
}

export function button({ cdp, page }: Tab, way: "down" | "up", point: Point, button: Button, clickCount: number): Send {
  if (!cdp) return () => page.mouse[way]({ button, clickCount });
  const params =
    way === "down"
      ? { type: "mousePressed", buttons: BUTTON_BITS[button], force: 0.5 }
      : { type: "mouseReleased", buttons: 0 };
  return () => cdp("Input.dispatchMouseEvent", { ...params, ...point, button, clickCount });
}

/** In place of `button`, for a page that awaits a stand-in (in-page/stand-in.ts). */
export function standInButton({ cdp }: Tab, way: "down" | "up", point: Point, button: Button): Send {
  const held = way === "down" ? { button, buttons: BUTTON_BITS[button] } : {};
  return async () => cdp?.("Input.dispatchMouseEvent", { type: "mouseMoved", ...point, ...held });
}

/** A key or chord by Playwright's names, such as `Control+K`. */
export function chord({ page }: Tab, name: string): Typing {
  return { keys: name.split(/(?<=[^+])\+/), send: () => page.keyboard.press(name) };
}

function keyOf(character: string): Data {
  if (/^[a-z\d]$/i.test(character)) {
    const capital = character.toUpperCase();
    return {
      key: character,
      code: `${/\d/.test(capital) ? "Digit" : "Key"}${capital}`,
      windowsVirtualKeyCode: capital.charCodeAt(0),
    };
  }
  return /^\S$/u.test(character) ? { key: character } : NO_KEY;
}

/** Puts text in at once, between the key events that a search box may be listening for. */
export function insertion(tab: Tab, text: string): Typing {
  const { cdp, page } = tab;
  if (!cdp) {
    const { keyboard } = page;
    const send = inTurn(
      tab,
      () => keyboard.down("Shift"),
      () => keyboard.insertText(text),
      () => keyboard.up("Shift"),
    );
    return { keys: ["Shift"], text, send };
  }
  const send = inTurn(
    tab,
    () => cdp("Input.dispatchKeyEvent", { type: "rawKeyDown", ...NO_KEY }),
    () => cdp("Input.insertText", { text }),
    () => cdp("Input.dispatchKeyEvent", { type: "keyUp", ...keyOf(text.slice(-1)) }),
  );
  return { keys: [NO_KEY.key], text, send };
}

export function selectAll(tab: Tab, isMac: boolean): Typing {
  const { cdp } = tab;
  if (!cdp) return chord(tab, "ControlOrMeta+a");
  const params = { ...keyOf("a"), modifiers: isMac ? META_BIT : CONTROL_BIT };
  const send = inTurn(
    tab,
    () => cdp("Input.dispatchKeyEvent", { type: "rawKeyDown", ...params, commands: ["selectAll"] }),
    () => cdp("Input.dispatchKeyEvent", { type: "keyUp", ...params }),
  );
  return { keys: ["a"], send };
}

export function oneAfterOther(tab: Tab, first: Typing, second: Typing): Typing {
  return { keys: [...first.keys, ...second.keys], text: second.text, send: inTurn(tab, first.send, second.send) };
}
