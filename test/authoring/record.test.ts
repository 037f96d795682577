/** Records real input beside a running agent, and judges each replay by what the tenant's server hears. */
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { writeFiles } from "../support/files.ts";
import { guide } from "../support/guide.ts";
import { startRig } from "../support/rig.ts";
import { freePort } from "../support/servers.ts";
import { until } from "../support/wait.ts";
import { personAt, recorded, replay, startWatching } from "./person.ts";
import { data, PAGES } from "./record-pages.ts";

const stage = {};
beforeAll(async () => {
  stage.rig = await startRig({ pages: PAGES });
  Object.assign(stage, await stage.rig.presenter());
});
afterAll(() => stage.rig?.close());

async function expectHeard(...reports) {
  await expect.poll(() => stage.rig.site.reports).toEqual(reports);
  stage.rig.site.reports.length = 0;
}

async function expectNotFound(id, name) {
  expect((await stage.rig.press(id)).message).toContain(`${name} was not found`);
  await expectHeard();
}

test.for(["table", "cards", "orders"])("a button in a row of a %s is that row's, or nothing", async (layout) => {
  Object.assign(data, { rows: [["Toner", "Ann"]], delayMs: 0 });
  const { kinds, text, output } = await recorded(stage, layout, `/${layout}`, (person) =>
    person.click(["button", "Approve"]),
  );
  await expectHeard("Toner");
  expect(kinds).toEqual(["goto", "click", "expect"]);
  expect(output).toContain("APPROVE_BUTTON, in the row of Toner");
  expect(text).not.toMatch(/PO-|Dec|css-|approve-0|#b-/);
  const others = [
    ["Toner returns", "Bo"],
    ["Paper", "Toner"],
    ["Toner <b>XL</b>", "Ann"],
    ["toner", "Ann"],
  ];
  Object.assign(data, { rows: [...others, ["Toner", "Cy"], ["Ink", "Ann"]], delayMs: 600 });
  await replay(stage, layout);
  await expectHeard("Toner");
  Object.assign(data, { rows: others, delayMs: 0 });
  await expectNotFound(layout, "APPROVE_BUTTON");
});

test.for(["key", "text"])("each tag is kept, where the app ends one at the comma's %s", async (way) => {
  const { kinds } = await recorded(stage, `tags-${way}`, "/tags", (person) =>
    person.fill(`#by-${way}`, "steel,belts,"),
  );
  await expectHeard("steel", "belts");
  expect(kinds.join(" ")).toMatch(/^goto fill press fill press/);
  await replay(stage, `tags-${way}`);
  await expectHeard("steel", "belts");
});

test("a renamed button is not found by its test id, and a position is warned of", async () => {
  const { output, text } = await recorded(stage, "save", "/editor", async (person) => {
    await person.click("#primary");
    await person.click("i button + button");
  });
  await expectHeard("Save", "bare");
  for (const each of [output, text]) expect(each).toMatch(/Warning: SAVE.BUTTON is found only by its position/);
  data.save = "Discard";
  await expectNotFound("save", "SAVE_BUTTON");
});

test("a form is recorded as intentions, with its file, its dialog and its pop-up", async () => {
  const { rig, tab, chrome } = stage;
  writeFiles(rig.folder, { "quote.pdf": "A quote" });
  writeFiles(rig.config, { "files/quote.pdf": "Another" });
  const closePopup = async () => chrome.tab((await chrome.pages()).find(({ url }) => url.endsWith("popup")).id).close();
  const { steps, kinds } = await recorded(stage, "order", "/form", async (person) => {
    await person.hover("nav span");
    await person.click("nav a");
    await person.fill("textarea", "One {{ two }}\nThree");
    await tab.evaluate("document.querySelector('select').focus()");
    await person.press("ArrowDown");
    await person.click(["label", "Urgent"]);
    await person.attach(["button", "Attach"], join(rig.folder, "quote.pdf"));
    await person.fill("[name=title]", "Beltz");
    await person.press("Backspace");
    await person.type("s\n");
    await person.find("h2");
    await person.clickAndAnswer(["button", "Withdraw"], false);
    await person.click("b", 2);
    await person.click(["button", "Sign"]);
    const popup = chrome.tab(
      (await until(async () => (await chrome.pages()).find(({ url }) => url.endsWith("popup")))).id,
    );
    const worlds = [];
    chrome.cdp.listen(({ params }) => params?.context && worlds.push(params.context.name));
    await popup.send("Runtime.enable");
    await until(() => worlds.includes("guideAuthoring"));
    await personAt(popup).click("button");
  });
  const all = (file) => ["spend", ["Belts", "One {{ two }}\nThree", "Legal", "on", file], false, "twice", "signed"];
  await expectHeard(...all("quote.pdf"));
  await closePopup();
  expect(kinds.join(" ")).toMatch(
    /^goto hover click fill select check upload fill press expect click double_click click (expect )?click expect$/,
  );
  expect(steps[10]).toEqual({ click: "ORDER.WITHDRAW_BUTTON", dialog: "dismiss" });
  expect(readFileSync(join(rig.config, "files", "quote-2.pdf"), "utf8")).toBe("A quote");
  expect((await rig.press("order")).message).toBeNull();
  await expectHeard(...all("quote-2.pdf"));
  await closePopup();
});

test("frames are named, from another site too, and a typed address is a goto", async () => {
  const { steps } = await recorded(stage, "pay", "/frames", async (person) => {
    await expectHeard("ready", "ready");
    await person.click({ x: 50, y: 50 });
    await person.click({ x: 350, y: 50 });
    await expectHeard("?near", "?far");
    await stage.tab.goto(`${stage.rig.tenantUrl}/editor`);
  });
  expect(steps.map((step) => step.frame ?? step.goto)).toEqual([
    "PAY.FRAMES_PAGE",
    "PAY.NEAR_FRAME",
    "PAY.FAR_FRAME",
    "PAY.EDITOR_PAGE",
  ]);
  await replay(stage, "pay");
  await expectHeard("ready", "ready", "?near", "?far");
});

test("no secret is written or printed, and nothing stays in the page", async () => {
  const { tab } = stage;
  const listeners = async () => {
    const { objectId } = (await tab.send("Runtime.evaluate", { expression: "window" })).result;
    return (await tab.send("DOMDebugger.getEventListeners", { objectId })).listeners.length;
  };
  const contexts = [];
  stage.chrome.cdp.listen(
    ({ params }) => params?.context?.name === "guideAuthoring" && contexts.push(params.context.id),
  );
  await tab.send("Runtime.enable");
  const entry = async () =>
    (await tab.send("Runtime.evaluate", { expression: "typeof guideAuthoringEntry", contextId: contexts.at(-1) }))
      .result.value;
  const { text, output, steps } = await recorded(stage, "enter", "/secrets", async (person) => {
    expect(await entry()).toBe("function");
    await person.fill("#a", "ann");
    await person.press("Tab");
    await person.click(["button", "Show"]);
    await person.fill("#b", "walrusbeam");
    await person.fill("#c", "904117");
    await person.fill("#d", "AB-1234");
    await person.click(["button", "Go"]);
  });
  expect(text + output).not.toMatch(/walr|9041/i);
  expect(output).toContain("Left out: a password");
  expect(steps[2]).toEqual({ press: "Tab", in: "ENTER.USER_FIELD" });
  expect(steps.flatMap((step) => step.with ?? [])).toEqual(["ann", "AB-1234"]);
  expect([await entry(), await listeners()]).toEqual(["undefined", 0]);
});

test("nothing is lost to a taken id, a failed check or a closed Chrome", async () => {
  const { rig } = stage;
  const chrome = await rig.chrome(`${rig.tenantUrl}/editor`);
  const start = async (id) => {
    const run = await startWatching({ rig, chrome }, ["record", id], /Recording/);
    await personAt(chrome.first).click(["button", "Keep"]);
    await Promise.all([run.printed(/click \w+.KEEP_BUTTON/), expectHeard("Keep")]);
    return run;
  };
  const broken = await start("broken");
  writeFiles(rig.config, { "actions/other.yaml": "steps: [{ click: NO.SUCH }]" });
  expect(await broken.stop()).toBe(1);
  const [home] = readdirSync(join(rig.config, "unsaved"));
  expect(broken.stderr).toContain(home);
  expect(readFileSync(join(rig.config, "unsaved", home, "actions/broken.yaml"), "utf8")).toContain("KEEP_BUTTON");
  rmSync(join(rig.config, "actions/other.yaml"));

  const raced = await start("raced");
  writeFiles(rig.config, { "actions/raced.yaml": "steps: [{ pause: 1 }]" });
  await chrome.quit();
  expect(await raced.exited).toBe(0);
  expect(existsSync(join(rig.config, "actions/raced-2.yaml"))).toBe(true);

  const flags = ["--config", rig.config, "--cdp", `http://127.0.0.1:${await freePort()}`];
  expect(await guide(["record", "raced", ...flags])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--force"),
  });
  expect((await guide(["record", "raced", "--force", ...flags])).stderr).toContain("No Chrome answers");
});
