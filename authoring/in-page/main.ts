/** The script that `record` and `pick` put into a page. It runs in a world of its own, and adds nothing to the DOM. */
import { parentOf } from "../../agent/page/in-page/dom.ts";
import { ENTRY, HEARTBEAT_MS, type Named, type Setup, type Use } from "../live/messages.ts";
import { watchDrags } from "./drag.ts";
import { type EngineLoader, useEngine } from "./engine.ts";
import { finishTyping, watchFields } from "./fields.ts";
import { watchGestures } from "./gestures.ts";
import { watchHovers } from "./hover.ts";
import { later, letGo, on, send, signal } from "./link.ts";
import { nameOf } from "./name.ts";
import { knowSecretFields } from "./secret.ts";
import { lookForSigns, recall, watchSigns } from "./signs.ts";
import { boxAt, targetOf } from "./target.ts";

/** A command that has missed this many beats has been killed. */
const MOST_MISSED = 3;
let missed = 0;

function leave(): void {
  letGo();
  if (Reflect.get(globalThis, ENTRY) === entry) Reflect.deleteProperty(globalThis, ENTRY);
}

function watchForSilence(): void {
  if (missed++ > MOST_MISSED) leave();
  else later(HEARTBEAT_MS, watchForSilence);
}

function watchEscape(): void {
  on("keydown", (event) => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    event.stopImmediatePropagation();
    send({ type: "escape" });
  });
}

const CALLS = {
  start({ job, secretFields }: Setup, loader: EngineLoader): void {
    useEngine(loader);
    knowSecretFields(secretFields);
    const watchers = job === "pick" ? [watchEscape] : [watchSigns, watchHovers, watchFields, watchGestures, watchDrags];
    for (const watch of [...watchers, watchForSilence]) watch();
    addEventListener("pointerover", () => send({ type: "entered" }), { capture: true, once: true, signal });
    send({ type: "hello", isTop: window === top });
  },
  name(node: Node, use: Use): Named | undefined {
    const hit = node instanceof Element ? node : parentOf(node);
    if (hit?.ownerDocument !== document) return undefined;
    if (hit.matches("iframe, frame")) return nameOf(hit);
    return nameOf(use === "one" ? (boxAt(hit) ?? targetOf(hit)) : hit, use);
  },
  beat(): void {
    missed = 0;
  },
  finish(): void {
    finishTyping();
    lookForSigns();
  },
  recall,
  leave,
};

function entry(name: keyof typeof CALLS, ...given: unknown[]): unknown {
  return Reflect.apply(CALLS[name], undefined, given);
}

Reflect.set(globalThis, ENTRY, entry);
