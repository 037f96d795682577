import { expect, test } from "vitest";
import { runFaults } from "../support/faults.ts";

test("under every kind of fault, no press is doubled, late, falsely reported or unanswered", {
  timeout: 300_000,
}, async () => {
  const { violations, statuses, faults, cues } = await runFaults({ seed: 7, presses: 72, faultEvery: 6 });
  expect(violations).toEqual({
    doubled: [],
    late: [],
    unrealSuccess: [],
    refusedWithEffect: [],
    unanswered: [],
    cueSkipped: [],
    cueOutOfOrder: [],
  });
  // The faults must have bitten, and the product must have worked between them.
  expect(faults).toBe(12);
  expect(cues.passed).toBeGreaterThan(0);
  expect(statuses.OUTCOME_UNKNOWN).toBeGreaterThan(0);
  expect(statuses.AGENT_OFFLINE).toBeGreaterThan(0);
  expect(statuses.success).toBeGreaterThan(30);
});
