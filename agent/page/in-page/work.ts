/**
 * What the page still has to do about our last input. A timer or frame that the app asks for while it handles the input
 * is work that the input started, and so is one that such a callback asks for in turn. A page that answers at once has
 * none, and costs no wait.
 */
import { stopwatch } from "../../../core/timing.ts";
import { FIRST, onLeaving, stay } from "./stay.ts";

interface Task {
  ms: number;
  age: () => number;
}

/** A loop, such as a clock or a caret, is followed for this many rounds. */
const DEEPEST = 4;
const FRAME_MS = 17;
const LONGEST_MS = 1_500;
/** After this, a timer that hasn't run was cleared in a way that we didn't see. */
const OVERDUE_MS = 200;
const LEAVING_MS = 250;
const MOST_CHANGES = 2_000;

const tasks = new Map<string, Task>();
/** How many callbacks lie between the input and the code that is running. Undefined if that code is none of ours. */
let depth: number | undefined;
let openWindows = 0;
const onClosed: (() => void)[] = [];
let changes = new Set<Node>();
let sinceChange: (() => number) | undefined;
let sinceLeaving: (() => number) | undefined;
let isWatching = false;
const sinceArrival = stopwatch();

/** Whatever the app starts from now until two tasks from now counts. React runs some effects a task later. */
export function attribute(level = 0): void {
  depth = Math.min(depth ?? level, level);
  openWindows++;
  const { port1, port2 } = new MessageChannel();
  let hops = 2;
  port1.onmessage = () => {
    if (--hops > 0) return port2.postMessage(0);
    port1.close();
    if (--openWindows > 0) return;
    depth = undefined;
    for (const resolve of onClosed.splice(0)) resolve();
  };
  port2.postMessage(0);
}

function wrap(start: string, stop: string, delayOf: (given: unknown) => number): void {
  const family = start.endsWith("Frame") ? "frame" : "timer";
  const replace = (name: string, apply: (original: unknown, given: unknown[]) => unknown): void => {
    const original = Reflect.get(window, name);
    const ours = new Proxy(original, { apply: (_target, _this, given) => apply(original, given) });
    Reflect.set(window, name, ours);
    onLeaving(() => Reflect.get(window, name) === ours && Reflect.set(window, name, original));
  };
  const call = (original: unknown, given: unknown[]): unknown =>
    typeof original === "function" ? Reflect.apply(original, window, given) : undefined;
  replace(start, (original, given) => {
    const [callback, delay, ...rest] = given;
    const [level, ms] = [depth ?? DEEPEST, delayOf(delay)];
    if (stay.aborted || level >= DEEPEST || ms > LONGEST_MS || typeof callback !== "function") {
      return call(original, given);
    }
    const run = (...values: unknown[]): unknown => {
      if (tasks.delete(`${family} ${id}`)) attribute(ms > 4 * FRAME_MS ? level + 2 : level + 1);
      return call(callback, values);
    };
    const id = call(original, [run, delay, ...rest]);
    tasks.set(`${family} ${id}`, { ms, age: stopwatch() });
    return id;
  });
  replace(stop, (original, given) => {
    tasks.delete(`${family} ${given[0]}`);
    return call(original, given);
  });
}

function note(records: MutationRecord[]): void {
  for (const { type, target, addedNodes } of records) {
    sinceChange = stopwatch();
    if (changes.size < MOST_CHANGES && type !== "attributes")
      for (const node of type === "childList" ? addedNodes : [target]) changes.add(node);
  }
}

const observer = new MutationObserver(note);

export function watchChangesIn(root: Node): void {
  const attributeFilter = ["hidden", "open", "disabled", "aria-expanded", "aria-selected", "aria-current"];
  observer.observe(root, { subtree: true, childList: true, characterData: true, attributeFilter });
}

function watch(): void {
  isWatching = true;
  wrap("setTimeout", "clearTimeout", (delay) => Number(delay) || 0);
  wrap("setInterval", "clearInterval", (delay) => Number(delay) || 0);
  wrap("requestAnimationFrame", "cancelAnimationFrame", () => FRAME_MS);
  watchChangesIn(document);
  onLeaving(() => observer.disconnect());
  const navigation: unknown = Reflect.get(window, "navigation");
  if (!(navigation instanceof EventTarget)) return;
  const leaving = (event: Event): void => {
    const destination: unknown = Reflect.get(event, "destination");
    if (!Reflect.get(Object(destination), "sameDocument")) sinceLeaving = stopwatch();
  };
  navigation.addEventListener("navigate", leaving, FIRST);
  navigation.addEventListener("currententrychange", () => (sinceLeaving = undefined), FIRST);
}

/** Starts to note the page's changes, and says for how long it has been still. */
export function watchPage(): number {
  if (!isWatching) watch();
  note(observer.takeRecords());
  return (sinceChange ?? sinceArrival)();
}

/** Forgets what earlier input started and changed. */
export function beginWork(): void {
  if (!isWatching) watch();
  observer.takeRecords();
  tasks.clear();
  changes = new Set();
  sinceChange = undefined;
}

/** The nodes that have been added or rewritten since `beginWork`, and are still there. */
export function changedNodes(): Node[] {
  note(observer.takeRecords());
  return [...changes].filter(({ isConnected }) => isConnected);
}

export interface Patience {
  /** A longer timer is taken for something that needn't be waited for, such as a toast's end. */
  timerMs: number;
  /** Whether to wait for timers that only end an animation, such as a button's ripple. */
  animations?: boolean;
}

export interface Work {
  busy: boolean;
  /** How long ago the page last changed. Null if it hasn't since the input. */
  quietMs: number | null;
}

function dueWithin(timerMs: number): Task[] {
  return [...tasks.values()].filter(({ ms, age }) => ms <= timerMs && age() < ms + OVERDUE_MS);
}

export function work({ timerMs, animations }: Patience): Work {
  note(observer.takeRecords());
  const due = dueWithin(timerMs);
  const lengths = (): number[] =>
    document.getAnimations().map(({ effect }) => Number(effect?.getComputedTiming().endTime));
  const running = animations || due.length === 0 ? [] : lengths();
  const endsAnimation = ({ ms }: Task): boolean =>
    ms > 8 * FRAME_MS && running.some((length) => Math.abs(length - ms) < 2);
  // Once its animation is over, nothing would tell such a timer from any other.
  for (const [id, task] of tasks) if (endsAnimation(task)) tasks.delete(id);
  const isLeaving = sinceLeaving !== undefined && sinceLeaving() < LEAVING_MS;
  return {
    busy: openWindows > 0 || isLeaving || due.some((task) => !endsAnimation(task)),
    quietMs: sinceChange?.() ?? null,
  };
}

/** Whether a timer or frame is waiting now. It doesn't wait to see, which after input would take a frame. */
export function hasTimers({ timerMs }: Patience): boolean {
  return dueWithin(timerMs).length > 0;
}

/** As `work`, once what the input started at once has run. That spares the agent from asking again. */
export async function workSoon(patience: Patience): Promise<Work> {
  if (openWindows > 0) await new Promise<void>((resolve) => onClosed.push(resolve));
  return work(patience);
}
