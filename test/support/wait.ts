import { poll } from "../../core/timing.ts";

/** Waits for `ask` to give something truthy, and returns it. */
export async function until(ask, what = String(ask), ms = 20_000) {
  const answer = await poll(ms, async () => (await ask()) || undefined);
  if (answer === undefined) throw new Error(`Gave up waiting for ${typeof what === "function" ? what() : what}`);
  return answer;
}
