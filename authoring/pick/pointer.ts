/**
 * Lets the person point at an element, by Chrome's own inspect mode: Chrome draws the highlight and keeps the mouse
 * from the page, so no listener of the app's hears of the click.
 */
import type { CDPSession } from "playwright-core";
import { within } from "../../core/timing.ts";
import type { Message } from "../live/messages.ts";
import type { Listener, Place, WatchedTab } from "../live/watched-tab.ts";

const ANSWER_MS = 1_500;
const BLUE = { r: 37, g: 99, b: 235 };
const TINT = { ...BLUE, a: 0.3 };
const HIGHLIGHT = { showInfo: true, contentColor: TINT, paddingColor: TINT, borderColor: { ...BLUE, a: 0.9 } };

export interface Pointed {
  tab: WatchedTab;
  session: CDPSession;
  backendNodeId: number;
}

export class Pointer implements Listener {
  onPoint: (pointed: Pointed) => void = () => {};
  onEscape: () => void = () => {};
  readonly #sessions = new Set<CDPSession>();
  #isOn = false;

  async turn(isOn: boolean): Promise<void> {
    this.#isOn = isOn;
    await Promise.all([...this.#sessions].map((session) => this.#apply(session)));
  }

  session(session: CDPSession, tab: WatchedTab): void {
    this.#sessions.add(session);
    session.on("close", () => this.#sessions.delete(session));
    session.on("Overlay.inspectNodeRequested", ({ backendNodeId }) => this.onPoint({ tab, session, backendNodeId }));
  }

  message(message: Message, { session }: Place): void {
    if (message.type === "escape") this.onEscape();
    if (message.type === "hello" && this.#isOn) void this.#apply(session);
  }

  async #apply(session: CDPSession): Promise<void> {
    const mode = this.#isOn ? "searchForNode" : "none";
    const calls = [
      session.send("DOM.enable"),
      session.send("Overlay.enable"),
      session.send("Overlay.setInspectMode", { mode, highlightConfig: HIGHLIGHT }),
    ];
    await within(ANSWER_MS, Promise.allSettled(calls));
  }
}
