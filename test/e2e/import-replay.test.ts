// The recordings here were made for the tests, not exported from DevTools: see fixtures/recordings/README.md.
import { afterAll, beforeAll, expect, test } from "vitest";
import { change, click, navigate, recordingNamed, runImport } from "../fixtures/import.ts";
import { ORDER_PAGES } from "../fixtures/order-form.ts";
import { startRig } from "../support/rig.ts";

const AWKWARD = ["{id}", "{{ params.id }}", 'say "hi" >> it', "it's \\p{L}\\", "a=“b” (c) [d] $1 /e/ `"];
const html = (text) => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
const awkwardPage = AWKWARD.map(
  (text, index) => `<p><button title="${html(text)}" onclick="report(${index})">${html(text)}</button></p>
    <p aria-label="Box ${html(text)}" contenteditable oninput="report(${index})">.</p>`,
).join("");

let rig = null;
beforeAll(async () => {
  rig = await startRig({ pages: { ...ORDER_PAGES, "/awkward": awkwardPage } });
  await rig.presenter();
});
afterAll(() => rig?.close());

async function replay(recording) {
  const imported = await runImport(recording, { config: rig.config, args: ["--force"] });
  expect(imported).toMatchObject({ stderr: "", code: 0 });
  expect(imported.stdout).not.toMatch(/Left out|Changed/);
  await rig.redeploy();
  await expect.poll(() => rig.isOnline()).toBe(true);
  rig.site.reports.length = 0;
  return rig.press("demo");
}

/** With one kind of selector alone wherever a step has it, so that no alternative covers for a bad translation. */
function preferring(pattern, recording) {
  const steps = recording.steps.map((step) => {
    const chosen = step.selectors?.filter((chain) => pattern.test([chain].flat()[0]));
    return chosen?.length ? { ...step, selectors: chosen } : step;
  });
  return { ...recording, steps };
}

test.for([
  ["all", /./],
  ["aria", /^aria\//],
  ["text", /^text\//],
  ["xpath", /^xpath\//],
  ["pierce", /^pierce\//],
  ["CSS", /^(?!(aria|text|xpath|pierce)\/)/],
])("frames, a shadow root, native controls and an editable region replay with %s selectors", async ([, pattern]) => {
  const outcome = await replay(preferring(pattern, recordingNamed("order-form", rig.tenantUrl)));
  expect(outcome).toMatchObject({ message: null, status: "success" });
  const [signedBy, { seen, ...order }] = rig.site.reports;
  expect(signedBy).toBe("no");
  expect(order).toEqual({
    unit: "t",
    due: "2027-03-01",
    rush: "on",
    notes: "0123 {{ params.id }} “né”",
    centre: "1.10",
  });
  expect(seen).toEqual(["Control+k", "double", "right", "hover"]);
});

test.for([
  ["aria names", (text) => click(`aria/${text}`)],
  ["aria names with roles", (text) => click(["body", `aria/${text}[role="button"]`])],
  ["labels", (text) => change("x", `aria/Box ${text}`)],
  ["texts", (text) => click(["body", `text/${text}`])],
  ["CSS", (text) => click(`[title=${JSON.stringify(text)}]`)],
  ["XPath", (text) => click(`xpath///*[@title=${text.includes('"') ? `'${text}'` : `"${text}"`}]`)],
])("braces, quotes and backslashes in %s stay text", async ([, stepFor]) => {
  const outcome = await replay([navigate(`${rig.tenantUrl}/awkward?q={id}`), ...AWKWARD.map(stepFor)]);
  expect(outcome).toMatchObject({ message: null, status: "success" });
  expect(rig.site.reports).toEqual([0, 1, 2, 3, 4]);
});

test.for([
  ["count", { selectors: ["li"], count: 3 }],
  ["attribute", { selectors: ["p"], attributes: { "data-state": "draft" } }],
  ["text", { selectors: ["p"], properties: { innerText: "Order lost" } }],
  ["absence", { selectors: ["li"], visible: false }],
])("a wait whose %s doesn't hold fails the run", async ([, wait]) => {
  const outcome = await replay([navigate(`${rig.tenantUrl}/sent`), { type: "waitForElement", timeout: 200, ...wait }]);
  expect(outcome).toMatchObject({ error_code: "ACTION_EXECUTION_FAILED", details: { step: "expect" } });
});
