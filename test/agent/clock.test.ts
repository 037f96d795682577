import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { RunControl } from "../../agent/run-control.ts";
import { GatewayClock } from "../../agent/tunnel/gateway-clock.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A suspended laptop's monotonic clock and timers stand still, while its wall clock is put right on waking. */
const suspend = (ms) => vi.setSystemTime(Date.now() + ms);

function synced(roundTripMs) {
  const clock = new GatewayClock();
  clock.asked(0);
  vi.advanceTimersByTime(roundTripMs);
  clock.answered(1_000_000);
  return clock;
}

test("the gateway's time is unknown until it answers, and then counted from the question", () => {
  expect(new GatewayClock().isSurelyBefore(Number.MAX_VALUE)).toBe(false);
  expect([1_000_100, 1_000_101].map((time) => synced(100).isSurelyBefore(time))).toEqual([false, true]);
});

test("neither a suspend nor a wall clock set back makes a job look fresh", () => {
  const slept = synced(10);
  suspend(60_000);
  expect(slept.isSurelyBefore(1_002_000)).toBe(false);
  const setBack = synced(10);
  vi.advanceTimersByTime(60_000);
  suspend(-60_000);
  expect(setBack.isSurelyBefore(1_002_000)).toBe(false);
});

test("a run takes no step after a suspend, even before any timer has fired", async () => {
  const control = new RunControl();
  const step = vi.fn(async () => "done");
  vi.advanceTimersByTime(20_000);
  expect(await control.step(step)).toBe("done");
  suspend(3_000);
  await expect(control.step(step)).rejects.toMatchObject({ code: "ACTION_TIMEOUT" });
  expect(step).toHaveBeenCalledTimes(1);
});
