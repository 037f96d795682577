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
let hopsLeft = 0;
let channel: MessageChannel | undefined;
const onClosed: (() => void)[] = [];
let changes = new Set<Node>();
let sinceChange: (() => number) | undefined;
let sinceLeaving: (() => number) | undefined;
let isWatching = false;
/** Whether the app has queued a task of its own, as React does for what it draws or runs later. */
let hasQueued = false;
let hasPutOff = false;
const post = MessagePort.prototype.postMessage;
const sinceArrival = stopwatch();

/** Whatever the app starts from now until two tasks from now counts. React runs some effects a task later. */
export function attribute(level = 0): void {
  depth = Math.min(depth ?? level, level);
  if (hopsLeft === 0) hop();
  hopsLeft = 2;
}

function hop(): void {
  channel ??= new MessageChannel();
  channel.port1.onmessage = () => {
    if (--hopsLeft > 0) return post.call(channel?.port2, 0);
    [depth, hasQueued] = [undefined, false];
    for (const resolve of onClosed.splice(0)) resolve();
  };
  post.call(channel.port2, 0);
}

/** Puts ours in front of one of the page's functions, for the stay. */
function intercept(owner: object, name: string, apply: (original: () => unknown, given: unknown[]) => unknown): void {
  const original = Reflect.get(owner, name);
  const ours = new Proxy(original, {
    apply: (_target, self, given) => apply(() => Reflect.apply(original, self ?? window, given), given),
  });
  Reflect.set(owner, name, ours);
  onLeaving(() => Reflect.get(owner, name) === ours && Reflect.set(owner, name, original));
}

function wrap(start: string, stop: string, delayOf: (given: unknown) => number): void {
  const family = start.endsWith("Frame") ? "frame" : "timer";
  intercept(window, start, (original, given) => {
    const [callback, delay] = given;
    const [level, ms] = [depth ?? DEEPEST, delayOf(delay)];
    if (stay.aborted || level >= DEEPEST || ms > LONGEST_MS || typeof callback !== "function") return original();
    given[0] = (...values: unknown[]): unknown => {
      if (tasks.delete(`${family} ${id}`)) attribute(ms > 4 * FRAME_MS ? level + 2 : level + 1);
      return Reflect.apply(callback, window, values);
    };
    const id = original();
    hasPutOff = true;
    tasks.set(`${family} ${id}`, { ms, age: stopwatch() });
    return id;
  });
  intercept(window, stop, (original, [id]) => {
    tasks.delete(`${family} ${id}`);
    return original();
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
  intercept(MessagePort.prototype, "postMessage", (original) => {
    hasQueued ||= hopsLeft > 0;
    hasPutOff ||= hasQueued;
    return original();
  });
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
    busy: hasQueued || isLeaving || due.some((task) => !endsAnimation(task)),
    quietMs: sinceChange?.() ?? null,
  };
}

/** Whether the app has ever put off its answer to our input. */
export function answersLater(): boolean {
  return hasPutOff;
}

/** Whether a timer or frame is waiting now. It doesn't wait to see, which after input would take a frame. */
export function hasTimers({ timerMs }: Patience): boolean {
  return dueWithin(timerMs).length > 0;
}

/**
 * As `work`, once the tasks that the input led to have run, such as the sending of a form. That takes a frame, which
 * text that the app has taken at once is spared.
 */
export async function workSoon(patience: Patience, isText = false): Promise<Work> {
  if (hopsLeft > 0 && (hasQueued || !isText)) await new Promise<void>((resolve) => onClosed.push(resolve));
  return work(patience);
}
