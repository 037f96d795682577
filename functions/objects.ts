/** The one way to call a Durable Object. It decides what is asked again, and logs and words each failure. */
import { ALLOWANCE_SPENT, allowanceSpent, isAllowanceFault } from "../core/allowance.ts";
import { GuideError, reasonOf } from "../core/errors.ts";
import { log } from "../core/log.ts";
import { retry } from "../core/retry.ts";
import type { FeedObject } from "./feed/feed-object.ts";
import type { HostContext } from "./feed/news.ts";
import type { Env } from "./gateway.ts";
import type { HostObject } from "./host/host-object.ts";
import type { IdempotencyObject } from "./idempotency-object.ts";
import type { SignInObject } from "./sign-in-object.ts";

/** Calls that may have done something by the time that they fail. */
const ACTING = ["run", "press", "obey", "cancel", "deliverCode"];
/** Calls that would be carried out again. The others only read, or know a repeat by its id. */
const MADE_ONCE = ["ask", "cancel", "deliverCode", "fetch"];
const OVERLOADED = "The gateway is overloaded.";
const NOTHING_RAN = "Nothing ran; press again shortly.";

/** `older`: the object is still running the release before this one, which lacks the method. */
type Cause = "allowance" | "overloaded" | "older" | "restarted";

export class ObjectError extends GuideError {
  readonly why: Cause;

  constructor(why: Cause, mayHaveActed: boolean) {
    const { code, message, details } = mayHaveActed ? inDoubt(why) : refusal(why);
    super(code, message, details);
    this.why = why;
  }
}

export function stillDeploying(): GuideError {
  return new GuideError("HOST_BUSY", `A new deploy is still taking effect. ${NOTHING_RAN}`);
}

function refusal(cause: Cause): GuideError {
  if (cause === "allowance") return allowanceSpent();
  if (cause === "older") return stillDeploying();
  const what = cause === "overloaded" ? OVERLOADED : "The gateway is restarting.";
  return new GuideError("HOST_BUSY", `${what} ${NOTHING_RAN}`);
}

function inDoubt(cause: Cause): GuideError {
  const what = `The gateway ${cause === "overloaded" ? "was overloaded" : "restarted"} during this press.`;
  const more = cause === "allowance" ? ` ${ALLOWANCE_SPENT}` : "";
  return new GuideError("OUTCOME_UNKNOWN", `${what} Look at the screen before you press again.${more}`);
}

/** Where one object has called another, only the message of our own error comes through. */
function causeOf(error: unknown): Cause {
  if (isAllowanceFault(reasonOf(error))) return "allowance";
  if (Reflect.get(Object(error), "overloaded") === true || reasonOf(error).includes(OVERLOADED)) return "overloaded";
  return /does not implement (the method )?"/.test(reasonOf(error)) ? "older" : "restarted";
}

/** Only a full queue is sure to have kept the call out. An overloaded object may also be reset during a run. */
function wasTurnedAway(cause: Cause, error: unknown): boolean {
  return cause === "overloaded" ? /queued|too many requests/i.test(reasonOf(error)) : cause !== "restarted";
}

async function call(label: string, method: string, attempt: () => Promise<unknown>): Promise<unknown> {
  let mayHaveArrived = false;
  const noteFailure = (error: unknown): never => {
    const cause = causeOf(error);
    mayHaveArrived ||= !wasTurnedAway(cause, error);
    log("object_call_failed", { object: label, method, cause, reason: reasonOf(error).slice(0, 200) });
    throw new ObjectError(cause, mayHaveArrived && ACTING.includes(method));
  };
  return retry(() => attempt().catch(noteFailure), {
    attempts: MADE_ONCE.includes(method) ? 1 : 3,
    firstMs: 20,
    maxMs: 200,
    budgetMs: Number.POSITIVE_INFINITY,
    waitAfter: (error) => (error instanceof ObjectError && error.why === "restarted" ? 0 : undefined),
  });
}

/** A stub whose calls throw only ObjectErrors. Each attempt opens another, since one that has failed stays broken. */
function guarded<Stub extends object>(label: string, open: () => Stub): Stub {
  const methodOf =
    (method: string) =>
    (...given: unknown[]): Promise<unknown> =>
      call(label, method, async () => {
        const stub = open();
        return Reflect.apply(Reflect.get(stub, method) as (...given: unknown[]) => unknown, stub, given);
      });
  return new Proxy({} as Stub, { get: (_target, method) => methodOf(String(method)) });
}

/** The region counts only when the object is first called, since an object never moves. */
export function hostObject(env: Env, { name, region }: HostContext): DurableObjectStub<HostObject> {
  return guarded(`host ${name}`, () => env.HOSTS.getByName(name, { locationHint: region }));
}

export function idempotencyObject(env: Env, keyHash: string): DurableObjectStub<IdempotencyObject> {
  return guarded("idempotency", () => env.IDEMPOTENCY.getByName(keyHash));
}

export function signInObject(env: Env): DurableObjectStub<SignInObject> {
  return guarded("sign-ins", () => env.SIGN_INS.getByName("sign-ins"));
}

export function feedObject(env: Env): DurableObjectStub<FeedObject> {
  return guarded("feed", () => env.FEED.getByName("feed"));
}
