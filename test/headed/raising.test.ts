/** A press brings its tab into view, and takes the keyboard only where it has to do that. */
import { expect, test } from "vitest";
import { until } from "../support/wait.ts";
import { useStage } from "./stage.ts";

const stage = useStage();

async function presenter() {
  // The setting that turns on chrome://discards.
  const chrome = await stage.chrome(stage.url("a"), { "Local State": '{"internal_only_uis_enabled":true}' });
  const window = await stage.window("a");
  await stage.desktop.place(window, 0, 0, 1000, 700);
  await stage.agent({ cdp: chrome.endpoint });
  return { chrome, tab: chrome.first, window, notes: await stage.notes() };
}

test("a tab that is showing is left where it is, also while its page is busy", async () => {
  const { tab, notes } = await presenter();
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
  const { chrome, tab, window, notes } = await presenter();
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
    expect.soft(await stage.fillByKeys(way), way).toMatchObject({ http: 200 });
    expect.soft(stage.heard()).toEqual([`a: ${way}`]);
    expect(await stage.window("a")).toBe(window);
    await expect.poll(stage.desktop.active).toBe(window);
  }
  const [{ id }] = (await chrome.pages()).filter(({ title }) => title === "tab a");
  expect(await chrome.tab(id).evaluate("document.wasDiscarded")).toBe(true);
});
