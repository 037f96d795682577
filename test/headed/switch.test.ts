/** The real switch at chrome://inspect/#remote-debugging. */
import { expect, test } from "vitest";
import { sleep } from "../../core/timing.ts";
import { useStage } from "./stage.ts";

const stage = useStage();
const ASKING = /Chrome is asking "Allow remote debugging\?"\. Click Allow/;

async function asked() {
  const way = await stage.chromeWithSwitch(stage.url("a"));
  const window = await stage.window("a");
  const agent = await stage.agent({ ...way, wait: false });
  await agent.printed(ASKING);
  return { window, agent, statuses: () => agent.stderr.match(/ browser {2}.*/g) };
}

test("it asks once and waits past a minute, saying so; one Allow then lets it in", { timeout: 120_000 }, async () => {
  const { window, agent, statuses } = await asked();
  expect(await stage.fill("early")).toMatchObject({ http: 503, message: expect.stringMatching(ASKING) });
  // That nothing happens can only be waited out.
  await sleep(60_000);
  expect(statuses()).toHaveLength(1);
  await stage.answerPrompt(window, "Allow");
  await agent.printed(/1 open at/);
  await stage.fill("allowed");
  expect(stage.heard()).toEqual(["a: allowed"]);
});

test("after Cancel only a press asks again", async () => {
  const { window, agent, statuses } = await asked();
  await stage.answerPrompt(window, "Cancel");
  await agent.printed(/refused in Chrome/);
  expect(JSON.stringify((await stage.rig.request("/preflight")).body)).toContain("refused in Chrome");
  // It would try again each second.
  await sleep(2_500);
  expect([statuses().length, await stage.desktop.inked(window, 20, 500, 100, 100)]).toEqual([2, 0]);
  expect(await stage.fill("early")).toMatchObject({ http: 503, message: expect.stringMatching(ASKING) });
  await stage.answerPrompt(window, "Allow");
  await agent.printed(/1 open at/);
  await stage.fill("allowed");
  expect(stage.heard()).toEqual(["a: allowed"]);
});

test("an agent that is waiting for the answer can be stopped", async () => {
  expect(await (await asked()).agent.stop()).toBe(0);
});
