/** Keys that the presenter strikes in the page during a run. test/headed has them from a real keyboard. */
import { expect, test } from "vitest";
import { gatedRig } from "../support/gated-action.ts";
import { rigFor } from "../support/rig.ts";
import { until } from "../support/wait.ts";

const VALUE = "document.querySelector('textarea').value";
const strike = async (tab, key) => {
  await tab.send("Input.dispatchKeyEvent", { type: "keyDown", key, text: key });
  await tab.send("Input.dispatchKeyEvent", { type: "keyUp", key });
};

test("one that gets into a filled field while the run waits stops it before it submits", async (context) => {
  const steps = [
    { fill: "INTAKE.DESCRIPTION_FIELD", with: "ours" },
    { expect: "T.SECOND", timeout_ms: 25_000 },
    { click: "INTAKE.NEXT_BUTTON" },
  ];
  const rig = await rigFor(context, gatedRig({ files: { "actions/waiting.yaml": { steps } } }).options);
  const { tab } = await rig.presenter();
  const pressed = rig.press("waiting");
  await tab.waitFor(`${VALUE} === "ours"`);
  // Keys are ignored at first, and then the keyboard is the presenter's again.
  await until(async () => {
    await strike(tab, "x");
    return tab.evaluate(`${VALUE} === "oursx"`);
  });
  await tab.evaluate("second.hidden = false");
  expect((await pressed).message).toContain("Someone typed into INTAKE.DESCRIPTION_FIELD");
  expect(rig.site.reports).toEqual([]);
});
