/** Turns what Chrome and the pages report into a script. */
import type { CDPSession } from "playwright-core";
import { originOf } from "../../core/urls.ts";
import type { Message } from "../live/messages.ts";
import type { Listener, Place, WatchedTab } from "../live/watched-tab.ts";
import type { Framed, Script } from "./script.ts";

/** An app's own Back button moves within this of being clicked. */
const CAUSED_MS = 500;

export class Ear implements Listener {
  readonly #script: Script;
  readonly #origin: string | undefined;
  readonly #naming = new Set<Promise<unknown>>();
  /** The tabs that a replay would have been in, the one that it would be in last. */
  #trail: WatchedTab[] = [];
  #showing: string[] = [];

  constructor(script: Script, baseUrl: string) {
    this.#script = script;
    this.#origin = originOf(baseUrl);
  }

  /** Resolves once every frame that was acted in has its name. */
  async caughtUp(): Promise<void> {
    await Promise.all(this.#naming);
  }

  session(session: CDPSession, tab: WatchedTab): void {
    if (tab.sessions.get(tab.page) !== session) return;
    this.#arrive(tab);
    tab.page.once("close", () => {
      if (this.#trail.at(-1) === tab && this.#trail.length > 1) this.#script.forgetSign();
      this.#trail = this.#trail.filter((each) => each !== tab);
      void this.#trail.at(-1)?.tellAll("finish");
    });
    this.#followDialogs(session);
    let isByPage = false;
    session.on("Page.frameRequestedNavigation", ({ frameId, disposition }) => {
      isByPage ||= frameId === tab.id && disposition === "currentTab";
    });
    session.on("Page.frameStartedNavigating", ({ frameId, url, navigationType }) => {
      if (frameId !== tab.id) return;
      const { last } = this.#script;
      const isByApp = navigationType.startsWith("history") && last && "act" in last && Date.now() - last.at < CAUSED_MS;
      if (!isByPage && !isByApp && originOf(url) === this.#origin) this.#script.goto(url);
      isByPage = false;
    });
  }

  message(message: Message, place: Place, tab: WatchedTab): void {
    const script = this.#script;
    if (message.type === "secret") script.withhold(message.group, message.value);
    else if (originOf(tab.page.url()) !== this.#origin) {
      if (message.type === "act") script.note("Left out: what was done on the sign-in site. Use a persona to sign in.");
    } else if (message.type === "act") {
      if (!script.last) script.goto(tab.page.url());
      this.#arrive(tab);
      script.add(message.act, this.#where(place, tab));
    } else if (message.type === "sign") {
      if (this.#trail.at(-1) === tab) script.show(message.sign, this.#where(place, tab));
    } else if (message.type === "hello") this.#greet(message.isTop, place, tab);
    // A frame is named before it is used, since using it may take it away.
    else if (message.type === "entered") this.#where(place, tab);
    else if (message.type === "showing") this.#showing = message.texts;
    else if (message.type === "retract") script.retract(message.group);
    else if (message.type === "note") script.note(message.message);
    else if (message.type === "file") script.files.set(message.name, Buffer.from(message.base64, "base64"));
  }

  #arrive(tab: WatchedTab): void {
    this.#trail = [...this.#trail.filter((each) => each !== tab), tab];
  }

  #greet(isTop: boolean, place: Place, tab: WatchedTab): void {
    const { last } = this.#script;
    if (!isTop || !last || !("act" in last)) return;
    this.#script.forgetSign();
    void tab.tell(place, "recall", this.#showing, Date.now() - last.at);
  }

  #where(place: Place, tab: WatchedTab): Framed {
    if (place.frameId === tab.id) return { frames: [] };
    const where: Framed = { frames: undefined };
    const naming = tab.framesOf(place).then((frames) => {
      where.frames = frames;
      this.#naming.delete(naming);
    });
    this.#naming.add(naming);
    return where;
  }

  #followDialogs(session: CDPSession): void {
    let open: { type: string; defaultPrompt?: string } | undefined;
    session.on("Page.javascriptDialogOpening", (dialog) => {
      open = dialog;
    });
    session.on("Page.javascriptDialogClosed", ({ result, userInput }) => {
      if (!open || open.type === "beforeunload") return;
      this.#script.answer(result || open.type === "alert" ? "accept" : "dismiss");
      if (open.type === "prompt" && result && userInput !== (open.defaultPrompt ?? "")) {
        this.#script.note("Warning: a step can't type into the browser's prompt, and will accept what it offers.");
      }
    });
  }
}
