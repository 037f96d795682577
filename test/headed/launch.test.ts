/** The Chrome that `--launch` starts puts no bubble over the demo. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CdpSocket } from "../../agent/browser/cdp-socket.ts";
import { discoverSocket } from "../../agent/browser/discover.ts";
import { writeFiles } from "../support/files.ts";
import { freePort } from "../support/servers.ts";
import { until } from "../support/wait.ts";
import { useStage } from "./stage.ts";

const form = (name, fields) =>
  `<title>tab ${name}</title><form method="post" action="/sent">${Object.keys(fields)
    .map(
      (field, index) => `<p><input name="${field}" autocomplete="${field}" ${index ? "" : "autofocus"}
    type="${field.endsWith("password") ? "password" : "text"}">`,
    )
    .join("")}<button>Send</button></form>`;
const FORMS = {
  password: { username: "buyer@example.test", "current-password": "correct-horse-7" },
  address: {
    name: "Sam Example",
    "street-address": "1 Main Street",
    "address-level2": "Springfield",
    "address-level1": "IL",
    "postal-code": "62701",
    country: "US",
  },
};
const FRENCH = "Cette demande d'achat attend votre approbation avant d'être envoyée aux fournisseurs. ".repeat(8);
const stage = useStage({
  pages: {
    "/password": form("password", FORMS.password),
    "/address": form("address", FORMS.address),
    "/french": `<html lang="fr"><title>tab french</title><p style="width: 300px">${FRENCH}`,
    "/sent": "<title>tab sent</title>",
  },
});

/** Does what brings up each bubble, and gives the names of those that covered the page's top right corner. */
async function bubbles(profile, patienceMs) {
  const { desktop } = stage;
  const window = await stage.desktop.window("^tab ");
  await desktop.place(window, 0, 0, 1000, 700);
  const seen = [];
  for (const name of ["french", "address", "password"]) {
    await stage.open(profile, `${stage.rig.tenantUrl}/${name}`);
    await stage.window(name);
    if (FORMS[name]) {
      await desktop.click(window, 50, 115);
      await desktop.xdotool("type", `${Object.values(FORMS[name]).join("\t")}\n`);
      await stage.window("sent");
    }
    const isCovered = async () => (await desktop.inked(window, 500, 100, 480, 300)) > 0;
    if (await until(isCovered, name, patienceMs).catch(() => false)) seen.push(name);
  }
  return seen;
}

test("a profile that showed them shows none, and keeps its other preferences", { timeout: 120_000 }, async () => {
  const profile = join(stage.rig.folder, "agent-desktop", "chrome");
  const preferences = () => JSON.parse(readFileSync(join(profile, "Default", "Preferences"), "utf8"));
  const own = { download: { default_directory: stage.rig.folder }, translate_blocked_languages: ["en", "de"] };
  writeFiles(profile, { "Default/Preferences": JSON.stringify({ ...own, profile: { name: "Demos" } }) });
  const plain = await stage.open(profile, stage.url("a"));
  expect.soft(await bubbles(profile, 10_000)).toEqual(["french", "address", "password"]);
  await plain.stop();
  await until(async () => (await stage.desktop.windows("^tab ")).length === 0);

  const cdp = `http://127.0.0.1:${await freePort()}`;
  const agent = await stage.agent({ cdp, args: ["--launch"], env: await stage.launchEnv() });
  await agent.printed(/1 open at/);
  const socket = await CdpSocket.open(await discoverSocket(cdp, {}));
  onTestFinished(async () => {
    socket.tell("Browser.close", {});
    await socket.closed;
  });
  expect(await bubbles(profile, 2_000)).toEqual([]);
  expect(preferences()).toMatchObject({ ...own, profile: { name: "Demos", password_manager_leak_detection: false } });
});
