/**
 * The page can change, and the agent can freeze, between aiming and the input's arrival. A guard, set at the aim, lets
 * the input through only if it is on target and in time, up to its last event, and tells what became of it.
 *
 * A guard whose input never came stays, however long that is, so that a thawed agent's can't slip in. From its deadline
 * on it takes only what looks exactly like that input, so the presenter has the page back.
 */
import { type Deferred, deferred, stopwatch } from "../../../core/timing.ts";
import { isStandIn } from "./stand-in.ts";
import { after, onLeaving, swallow } from "./stay.ts";
import { attribute } from "./work.ts";

/** `missed` had no effect, and may be sent again. `cut` was stopped half-way. `unseen` never came to this document. */
export type Verdict = "landed" | "missed" | "cut" | "unseen";

/**
 * `stray` is none of ours, and would get in its way. `leading` is ours, such as the move before a click, and is held
 * only to the deadline. `last` is on target, and makes it land.
 */
export type Reading = "other" | "stray" | "leading" | "off target" | "on target" | "last";

export interface Input {
  types: string[];
  /** Called for each event in turn, also once the input is spoilt. */
  read(event: Event): Reading;
  /** Whether no more events will come; or else how soon that can be assumed. */
  isOver(event: Event): boolean | number;
  /** Is given each event that is none of ours, and wasn't swallowed. */
  onOther?(event: Event): void;
  /** Called when it is over, or out of time, and has not landed. */
  onFailure?(): void;
  /** Whether it may be sent again after only a part of it was let through. */
  isRepeatable?: boolean;
  /** Whether the part that was let through is enough. */
  isEnough?(): boolean;
}

/** Both end before the gateway can have given up on a frozen agent. */
const FIRST_EVENT_MS = 1_000;
const LAST_EVENT_MS = 2_000;

interface Guard {
  outcome: Deferred<Verdict>;
  types: string[];
  expire(): void;
  end(): void;
}

let guard: Guard | undefined;
let awaitingNext: Deferred<Verdict> | undefined;

/** Whether a guard is watching for events of this type. It then decides which are ours. */
export function isGuarding(type: string): boolean {
  return guard?.types.includes(type) === true;
}

interface Post {
  /** A fence guards a document that the input is only meant to pass through, on its way to a frame. */
  isFence?: boolean;
  on?: EventTarget;
}

/** The signal aborts when the guard ends. */
export function arm(input: Input, { isFence = false, on = window }: Post = {}): AbortSignal {
  guard?.end();
  const age = stopwatch();
  const listening = new AbortController();
  let verdict: Verdict = "unseen";
  let [hasBegun, isExpired, sawStray] = [false, false, false];
  const soFar = (): Verdict => {
    if (verdict !== "unseen") return verdict;
    if (hasBegun) return input.isEnough?.() ? "landed" : input.isRepeatable ? "missed" : "cut";
    return sawStray ? "missed" : "unseen";
  };
  const own: Guard = {
    outcome: deferred(),
    types: input.types,
    expire() {
      if (!isExpired && verdict !== "landed") input.onFailure?.();
      isExpired = true;
      own.outcome.resolve(soFar());
    },
    end() {
      own.expire();
      own.types = [];
      listening.abort();
    },
  };
  const watch = (event: Event): void => {
    if (!event.isTrusted && !isStandIn(event) && event.type !== "change" && event.type !== "input") return;
    const isLate = isExpired || age() > (hasBegun ? LAST_EVENT_MS : FIRST_EVENT_MS);
    const reading = input.read(event);
    if (reading === "other" || reading === "stray" || reading === "leading") {
      const isInTheWay = reading === "leading" ? isLate : reading === "stray" && !isLate && verdict !== "landed";
      sawStray ||= isInTheWay && event instanceof MouseEvent;
      (isInTheWay ? swallow : input.onOther)?.(event);
      return;
    }
    if (verdict === "unseen" && (isLate || isFence || reading === "off target")) {
      verdict = hasBegun && !input.isRepeatable ? "cut" : "missed";
    }
    if (isLate || verdict === "missed" || verdict === "cut") swallow(event);
    else {
      hasBegun = true;
      attribute();
      if (reading === "last") verdict = "landed";
      if (reading === "last") own.outcome.resolve(verdict);
    }
    const over = input.isOver(event);
    if (over === true) own.end();
    else if (over !== false) after(over, own.end);
  };
  for (const type of input.types)
    on.addEventListener(type, watch, { capture: true, passive: false, signal: listening.signal });
  after(LAST_EVENT_MS, own.expire);
  guard = own;
  if (awaitingNext) void own.outcome.promise.then(awaitingNext.resolve);
  awaitingNext = undefined;
  return listening.signal;
}

/** Resolves as soon as the input has landed, which is before the app hears of it, or else when it is over. */
export function outcome(): Promise<Verdict> | Verdict {
  return guard?.outcome.promise ?? "unseen";
}

/** As `outcome`, for the next guard to be set. */
export function nextOutcome(): Promise<Verdict> {
  awaitingNext?.resolve("unseen");
  awaitingNext = deferred();
  return awaitingNext.promise;
}

/** For when Chrome has said that the input is through, or none will be sent. */
export function conclude(): Promise<Verdict> | Verdict {
  guard?.end();
  return outcome();
}

/** The agent is alive and has stopped, so whatever it had sent is about to come. */
export function dismissGuard(): void {
  guard?.expire();
  if (guard) after(FIRST_EVENT_MS, guard.end);
}

onLeaving(() => {
  guard?.expire();
  awaitingNext?.resolve("unseen");
});
