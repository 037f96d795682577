/** Files and dates, from the configuration to the tenant's own state, and what an older agent makes of them. */
import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as z from "zod";
import { packageFile } from "../../cli/package-files.ts";
import { hashOf } from "../../config/files.ts";
import { fakeAgent } from "../support/fake-agent.ts";
import { startRig } from "../support/rig.ts";
import { until } from "../support/wait.ts";

/** At any moment, these two are on different dates. */
const [EAST, WEST] = ["Pacific/Kiritimati", "Pacific/Pago_Pago"];
const STAMP = "{{ now }} {{ today }} {{ unique }}";
const LARGE = randomBytes(10 * 1024 * 1024);
const sample = (name) => [name, readFileSync(packageFile("config", name))];
const create = (title) => ({ run: "create-intake-request", params: { title }, save_as: "made" });
const visit = { goto: "INTAKE.DASHBOARD" };
const files = {
  ...Object.fromEntries(
    ["actions/request-with-quote.yaml", "strings/request-with-quote.yaml", "files/quote.pdf"].map(sample),
  ),
  "files/plans/Größe 1.bin": LARGE,
  "actions/api.yaml": { steps: [create(STAMP)] },
  "actions/describe.yaml": {
    steps: [visit, { run: "fill-intake-basic", params: { description: STAMP } }, { expect: "QUOTE.TITLE" }],
  },
  "actions/both.yaml": { steps: [{ run: "api" }, { pause: 1_000 }, { run: "describe" }] },
  "actions/attach.yaml": {
    params: { f: { default: "quote.pdf" } },
    steps: [create("Attach"), { upload: "QUOTE.ATTACH", file: "{{ params.f }}" }],
  },
  "actions/keyed.yaml": { steps: [create("Keyed"), { click: "QUOTE.ATTACH", optional: true }] },
  "actions/own.yaml": {
    steps: [
      { ...create("Own"), save_as: "today" },
      { fill: "QUOTE.TITLE", with: "{{ today.id }}" },
    ],
  },
};

let rig = null;
let agent = null;
beforeAll(async () => {
  rig = await startRig({ files });
  ({ agent } = await rig.presenter({ env: { TZ: EAST } }));
});
afterAll(() => rig?.close());

const requests = () => rig.sandbox.state.requests;
const copyOf = (content, name) => join(agent.state, "files", "v1", hashOf(content), name);
const attached = async (quote) => {
  const { result, message } = await rig.press("request-with-quote", { params: { quote } });
  expect(message).toBeNull();
  return requests().find(({ id }) => id === result.number).attachments;
};

test("a 10 MB file is on the laptop ahead of the press, and reaches the tenant whole", async () => {
  await agent.printed(/files +2 ready/);
  expect(existsSync(copyOf(LARGE, "Größe 1.bin"))).toBe(true);
  expect(await attached("plans/Größe 1.bin")).toEqual([
    { name: "Größe 1.bin", size: LARGE.length, sha256: hashOf(LARGE) },
  ]);
});

test("only an agent's key fetches files", async () => {
  const path = `/agent/files/${hashOf(files["files/quote.pdf"])}`;
  const status = async (where, key) => (await rig.request(where, { key })).http;
  expect((await rig.request(path, { key: rig.keys.laptop })).body).toMatch(/^%PDF/);
  for (const where of [path, "/agent/files"]) {
    expect([await status(where, null), await status(where, rig.keys.all)]).toEqual([401, 403]);
  }
  expect(await status("/agent/files/quote.pdf", rig.keys.laptop)).toBe(404);
});

test("a damaged copy is fetched again; a file that can't be had, or isn't listed, stops the API half too", async () => {
  const quote = files["files/quote.pdf"];
  writeFileSync(copyOf(quote, "quote.pdf"), "x".repeat(quote.length));
  expect(await attached("quote.pdf")).toMatchObject([{ sha256: hashOf(quote) }]);

  const before = requests().length;
  expect(await rig.press("attach", { params: { f: "../keys.yaml" } })).toMatchObject({ error_code: "INVALID_REQUEST" });
  rmSync(copyOf(quote, "quote.pdf"));
  writeFileSync(join(rig.folder, "gateway", "assets", hashOf(quote)), "other");
  expect((await rig.press("attach")).message).toContain("quote.pdf did not reach the laptop (it arrived damaged)");
  expect(requests()).toHaveLength(before);
});

test("both halves and nested files have one moment, in the laptop's zone, and each run its own number", async () => {
  expect((await rig.press("both")).message).toBeNull();
  const [{ title }, { description }] = requests().slice(-2);
  expect(title).toMatch(/^(\S{10})T\S{8}\+14:00 \1 \d{5}$/);
  expect(description).toBe(title);
  await rig.press("describe");
  expect(requests().at(-1).description).toContain("+14:00");
  const runs = [await rig.press("api"), await rig.press("api", { browser_host_id: "lab" })];
  const titles = runs.map(({ result }) => result.made.title);
  expect(titles).toEqual([expect.stringContaining("+14:00"), expect.stringContaining("Z ")]);
  expect(new Set([title, ...titles].map((each) => each.slice(-5))).size).toBe(3);
});

/** As much of the first release's strict reading of `step_files` as these files touch. */
const firstFormat = z.record(
  z.string(),
  z.strictObject({
    category: z.string(),
    destructive: z.boolean(),
    params: z.any(),
    steps: z.array(
      z.partialRecord(
        z.enum(["kind", "run", "params", "save_as", "pause", "goto", "fill", "with", "click", "expect"]),
        z.any(),
      ),
    ),
  }),
);

test("an agent of the first release refuses what is new before anything runs, and takes what it always did", async () => {
  const outdated = { ok: false, code: "AGENT_OUTDATED", message: "Too old.", details: null };
  const answer = ({ job }) => (firstFormat.safeParse(job.step_files).success ? { ok: true, result: {} } : outdated);
  await fakeAgent(rig, answer, { host: "laptop" });
  const press = (action) => rig.press(action, { browser_host_id: "laptop" });
  const before = requests().length;
  for (const action of ["both", "describe", "attach", "keyed"]) {
    expect((await press(action)).error_code, action).toBe("AGENT_OUTDATED");
  }
  expect(requests()).toHaveLength(before);
  expect((await press("own")).status).toBe("success");
});

test("a redeploy brings a changed file, and time_zone comes before the laptop's", async () => {
  const settings = `${readFileSync(join(rig.config, "settings.yaml"))}time_zone: ${WEST}\n`;
  await rig.redeploy({ "files/quote.pdf": "revised", "settings.yaml": settings });
  await until(() => existsSync(copyOf(Buffer.from("revised"), "quote.pdf")));
  expect(await attached("quote.pdf")).toMatchObject([{ size: 7 }]);
  const { title, metadata } = requests().at(-1);
  await rig.press("api");
  const [now, today, unique] = requests().at(-1).title.split(" ");
  expect([now.slice(-6), title]).toEqual(["-11:00", `Replacement conveyor belts ${unique - 1}`]);
  // Midnight may pass between the two presses.
  expect([13, 14]).toContain((Date.parse(metadata.dueDate) - Date.parse(today)) / 86_400_000);
});
