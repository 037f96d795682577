/** The words that both triggers give an outcome. */
import { expect, test } from "vitest";
import { failure as notUsable } from "../../agent/page/finder.ts";
import { envelopeOf, failure } from "../../core/envelope.ts";
import { ActionError, ERROR_CODES, GuideError } from "../../core/errors.ts";
import { outcomeOf } from "../../triggers/common/outcome.ts";

const PAGE = "https://tenant.example/sourcing/EVT-1.2";
const told = (error) => outcomeOf(envelopeOf({}, failure(error)));

test.for([
  ["SOURCING.SUPPLIER_SEARCH_INPUT", "was not found", "Supplier search isn't on this screen"],
  ["INTAKE.NEXT_BUTTON", "matches 3 visible elements, not one,", "Next button is on this screen 3 times"],
  ["INTAKE.TITLE_INPUT", "is disabled", "Title field is disabled"],
])("%s that %s reads as: %s", ([name, problem, glance]) => {
  const error = notUsable(PAGE, name, problem, 3_500);
  expect(told(error)).toMatchObject({ state: "failed", reason: "Step failed", glance, message: error.message });
});

test.for([
  [`A.VENDOR offers no "Acme Inc. Ltd" on ${PAGE}. Give a label.`, 'Vendor offers no "Acme Inc. Ltd"'],
  ["A.AMOUNT did not keep the text: it holds 3 characters. Check it.", "Amount did not keep the text"],
  ["A.CARD did not move to A.DONE_COLUMN. Name the part.", "Card did not move to done column"],
  [`${PAGE} is not responding. Reload the tab.`, "The page is not responding"],
  ["selectors.A.SAVE is not a valid selector: [[. Correct it.", "Save has a broken selector"],
  ["word ".repeat(100), `${"word ".repeat(18).slice(0, 89)}…`],
])("%s is cut down", ([message, glance]) => {
  expect(told(new ActionError(message)).glance).toBe(glance);
});

test("every code has words that fit a key, and keeps its whole message", () => {
  for (const code of ERROR_CODES) {
    const { reason, glance, message } = told(new GuideError(code, "The cause. The fix.", { partial: true }));
    expect(reason.length).toBeLessThanOrEqual(15);
    expect(glance).toMatch(/^[^.]{5,60}$/);
    expect(message).toBe("The cause. The fix. Part of it had already run.");
  }
});

test("a double press is no failure, and a refusal of a later release is still told", () => {
  const refused = (reason) => told(new GuideError("PLAYBOOK_CONFLICT", "Not yet. Nothing ran.", { reason }));
  expect(["running", "too_soon", "stale"].map((reason) => refused(reason).state)).toEqual([
    "ignored",
    "ignored",
    "refused",
  ]);
  expect(refused("constructor")).toMatchObject({ reason: "Not now", glance: "Not yet" });
});
