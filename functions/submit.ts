/** Hands a press to its host's object. */
import { type Envelope, envelopeOf, failure } from "../core/envelope.ts";
import { LIMITS } from "../core/limits.ts";
import { sleep, stopwatch } from "../core/timing.ts";
import type { HostContext } from "./feed/news.ts";
import type { Env } from "./gateway.ts";
import { hostObject, ObjectError } from "./objects.ts";
import type { Press } from "./press.ts";
import { hasOwnShape } from "./sign-in-for.ts";

const LOOK_MS = 200;
const renewed = new WeakSet<HostContext>();

/**
 * For some minutes after an upgrade, a busy object may still be running release 04fe9e7. It is given only what it would
 * get right. It can't tell that its agent has old terms, so the agent is sent away once, and comes back for the new.
 */
async function toOlderObject(env: Env, press: Press, refusal: ObjectError): Promise<Envelope> {
  if (press.cue || press.moment || press.files || (press.signIn && hasOwnShape(press.signIn))) throw refusal;
  const host = hostObject(env, press.host);
  const isOnline = async (): Promise<boolean> => (await host.agentVersion(press.agentKeys)) !== null;
  if (!renewed.has(press.host) && (await isOnline())) {
    await host.agentVersion([]);
    for (const waited = stopwatch(); waited() < LIMITS.renewMs && !(await isOnline()); ) await sleep(LOOK_MS);
  }
  renewed.add(press.host);
  return host.press(press);
}

/** Never throws. */
export async function submit(env: Env, press: Press): Promise<Envelope> {
  try {
    const answer: Promise<Envelope> = hostObject(env, press.host).run(press);
    return await answer.catch((error: unknown) => {
      const isOlder = error instanceof ObjectError && error.why === "older" && error.code === "HOST_BUSY";
      return isOlder ? toOlderObject(env, press, error) : Promise.reject(error);
    });
  } catch (error) {
    return envelopeOf(press.run, failure(error), Date.now() - press.receivedAt);
  }
}
