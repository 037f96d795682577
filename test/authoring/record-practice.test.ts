/** Records on the practice tenant, and judges each replay by the tenant's own records. */
import { expect, test } from "vitest";
import { rigFor } from "../support/rig.ts";
import { recorded, replay } from "./person.ts";

test("a recorded approval is of the same request, and of none once that has gone", async (context) => {
  const rig = await rigFor(context);
  const stage = { rig, ...(await rig.presenter()) };
  const { state } = rig.sandbox;
  const model = state.requests.find(({ status }) => status === "submitted");
  const list = (...titles) => {
    state.requests = titles.map((title) => ({
      ...model,
      title,
      id: `REQ-${++state.lastIds.REQ}`,
      status: "submitted",
    }));
  };
  const approved = () => state.requests.filter(({ status }) => status === "approved").map(({ title }) => title);

  list("Belts for line 2", "Gloves");
  const { kinds, text } = await recorded(stage, "approve", "/intake", async (person) => {
    await person.click(["a", "Belts for line 2"]);
    await person.fill("[data-test=approval-note]", "Fine");
    await person.click("[data-test=approve]");
    await person.find("[data-test=approved]");
  });
  expect(kinds.join(" ")).toMatch(/^goto click (expect )?fill click expect$/);
  expect(text).not.toContain("REQ-");

  list("Gloves", "Belts for line 3", "Belts for line 2 (spares)", "Belts for line 2");
  await replay(stage, "approve");
  expect(approved()).toEqual(["Belts for line 2"]);

  list("Belts for line 3", "Belts for line 2 (spares)");
  expect((await rig.press("approve")).message).toContain("was not found");
  expect(approved()).toEqual([]);
});
