/** A press brings its tab into view, and takes the keyboard only where it has to do that. */
import { expect, test } from "vitest";
import { until } from "../support/wait.ts";
import { useStage } from "./stage.ts";

const stage = useStage();

test("a tab that is showing is left where it is, also while its page is busy", async () => {
  const { tab } = await stage.presenter();
  const notes = await stage.notes();
  await stage.fillByKeys("idle");
  expect(await stage.desktop.active()).toBe(notes);
  const busy = tab.evaluate("report('busy'); for (const end = Date.now() + 1500; Date.now() < end; );");
  await until(() => stage.rig.site.reports.includes("busy"));
  await stage.fillByKeys("after");
  await busy;
  expect(stage.heard()).toEqual(["a: idle", "busy", "a: after"]);
  expect(await stage.desktop.active()).toBe(notes);
});

test("one that is behind another, minimised, frozen, busy out of sight or discarded is raised", async () => {
  // The setting that turns on chrome://discards.
  const { chrome, tab, window } = await stage.presenter({ "Local State": '{"internal_only_uis_enabled":true}' });
  const notes = await stage.notes();
  const slides = await chrome.open("chrome://discards/");
  const hide = () => slides.activate().then(() => tab.waitFor("document.hidden"));
  const ways = {
    behind: hide,
    minimised: () => stage.desktop.xdotool("windowminimize", window).then(() => tab.waitFor("document.hidden")),
    frozen: () => hide().then(() => tab.send("Page.setWebLifecycleState", { state: "frozen" })),
    async busy() {
      await hide();
      void tab.evaluate("report('busy'); for (const end = Date.now() + 1000; Date.now() < end; );");
      await until(() => stage.heard().includes("busy"));
    },
    async discarded() {
      await hide();
      await slides.evaluate(`import("./discards.js").then(async ({ getOrCreateDetailsProvider }) => {
        const tabs = getOrCreateDetailsProvider();
        const { id } = (await tabs.getTabDiscardsInfo()).infos.find(({ title }) => title === "tab a");
        await tabs.discardById(id, 0);
      })`);
    },
  };
  for (const [way, putAway] of Object.entries(ways)) {
    await putAway();
    await stage.desktop.activate(notes);
    expect.soft(await stage.fillByKeys(way), way).toMatchObject({ http: 200, message: null });
    expect.soft(stage.heard()).toEqual([`a: ${way}`]);
    expect(await stage.window("a")).toBe(window);
    await expect.poll(stage.desktop.active).toBe(window);
  }
  const [{ id }] = (await chrome.pages()).filter(({ title }) => title === "tab a");
  expect(await chrome.tab(id).evaluate("document.wasDiscarded")).toBe(true);
});
