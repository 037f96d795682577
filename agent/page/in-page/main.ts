/** Puts the kit into the page. */
import { dismissGuard } from "./guard.ts";
import * as kit from "./kit.ts";
import { KIT_KEY } from "./names.ts";
import { after, endStay, onLeaving } from "./stay.ts";

/** An agent that has been silent this long has died or frozen. */
const ABANDONED_MS = 30_000;

const key = Symbol.for(KIT_KEY);
let calls = 0;

function remove(): void {
  endStay();
  if (Reflect.get(window, key) === entry) Reflect.deleteProperty(window, key);
}

function entry(name: keyof typeof kit | "leave", given: unknown[]): unknown {
  calls++;
  if (name !== "leave") return Reflect.apply(Reflect.get(kit, name), undefined, given);
  dismissGuard();
  return remove();
}

function watchForSilence(): void {
  const before = calls;
  const timer = after(ABANDONED_MS, () => (calls === before ? remove() : watchForSilence()));
  onLeaving(() => clearTimeout(timer));
}

Reflect.set(window, key, entry);
watchForSilence();
