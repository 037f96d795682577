import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { expect, test } from "vitest";
import { discoverSocket } from "../../agent/browser/discover.ts";
import { needFullChrome } from "../support/chrome.ts";
import { writeFiles } from "../support/files.ts";
import { gatedRig } from "../support/gated-action.ts";
import { rigFor } from "../support/rig.ts";
import { INTAKE_FORM, listen, startSite } from "../support/servers.ts";
import { until } from "../support/wait.ts";

const pages = { "/": INTAKE_FORM, "/intake": INTAKE_FORM };
const VALUE = "document.querySelector('textarea').value";
const fill = (rig, description = "typed") => rig.press("fill-intake-basic", { params: { description } });

async function otherSite(rig, otherPages = pages) {
  const site = await startSite(otherPages);
  rig.onClose(site.close);
  return site;
}

/** Chrome as the switch at chrome://inspect/#remote-debugging serves it: one WebSocket, and no /json routes. */
async function asInspectSwitch(rig, chrome) {
  const socket = new URL(await discoverSocket(chrome.endpoint, {}));
  const front = await listen(
    createServer((_request, response) => response.writeHead(404).end()).on("upgrade", (request, client) => {
      const headers = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\r\n`);
      const upstream = connect(socket.port, socket.hostname).on("error", () => client.destroy());
      upstream.write(`GET ${request.url} HTTP/1.1\r\n${headers.join("")}\r\n`);
      client
        .on("error", () => upstream.destroy())
        .pipe(upstream)
        .pipe(client);
    }),
  );
  rig.onClose(front.close);
  const portFile = `${front.port}\n${socket.pathname}`;
  const profiles = [".config/google-chrome", "Library/Application Support/Google/Chrome", "Google/Chrome/User Data"];
  const home = writeFiles(
    join(rig.folder, "home"),
    Object.fromEntries(profiles.map((each) => [`${each}/DevToolsActivePort`, portFile])),
  );
  return { cdp: front.url, env: { HOME: home, LOCALAPPDATA: home, XDG_CONFIG_HOME: "" } };
}

test.for(["its debugging port", "the inspect switch"])(
  "through %s, it acts in the tab in front, else the one last used, which it raises",
  async (way, context) => {
    await needFullChrome(context);
    const rig = await rigFor(context, { pages });
    const chrome = await rig.chrome();
    const [a, b] = [chrome.first, await chrome.open(`${rig.tenantUrl}/`)];
    await rig.agent(way === "the inspect switch" ? await asInspectSwitch(rig, chrome) : { cdp: chrome.endpoint });
    const values = () => Promise.all([a, b].map((tab) => tab.evaluate(VALUE)));
    await fill(rig, "one");
    expect(await values()).toEqual(["", "one"]);
    await a.activate();
    const behind = await chrome.open(`${rig.tenantUrl}/`, { background: true });
    await fill(rig, "two");
    expect(await values()).toEqual(["two", "one"]);

    await behind.close();
    await chrome.open("about:blank");
    await fill(rig, "three");
    expect(await values()).toEqual(["three", "one"]);
    expect((await chrome.pages())[0].id).toBe(a.id);
  },
);

test("other tabs are never attached, and an alert or a frozen page in one blocks nothing", async (context) => {
  const rig = await rigFor(context, { pages });
  const other = await otherSite(rig, {
    ...pages,
    "/alert": "<script>report('asking'); alert('hi'); report('answered')</script>",
  });
  const chrome = await rig.chrome();
  const quiet = await chrome.open(`${other.url}/`);
  const frozen = await chrome.open(`${other.url.replace("127.0.0.1", "localhost")}/`);
  await frozen.send("Page.setWebLifecycleState", { state: "frozen" });
  const asking = await chrome.open("about:blank");
  await asking.send("Page.enable");
  await asking.send("Page.navigate", { url: `${other.url.replace("127.0.0.1", "alert.localhost")}/alert` });
  await until(() => other.reports.includes("asking"));
  await rig.agent({ cdp: chrome.endpoint });
  expect(other.reports).toEqual(["asking"]);
  expect((await fill(rig)).http).toBe(200);
  expect((await quiet.info()).attached).toBe(false);
});

test("a tab is attached when it reaches the tenant, and let go when it leaves", async (context) => {
  const rig = await rigFor(context);
  const go = { target: "" };
  const mover = (then) =>
    `<script>setInterval(async () => {
      const to = await (await fetch("${then}")).text();
      if (to && !to.startsWith(location.origin)) location = to;
    }, 50)</script>`;
  const where = (_request, response) => response.writeHead(200, { "Access-Control-Allow-Origin": "*" }).end(go.target);
  const other = await otherSite(rig, { "/": mover("/where"), "/where": where });
  const tenant = await otherSite(rig, { "/": INTAKE_FORM + mover(`${other.url}/where`) });
  await rig.redeploy({ "settings.yaml": { raindrop_base_url: tenant.url } });
  const chrome = await rig.chrome(other.url);
  await rig.agent({ cdp: chrome.endpoint });
  const isAttached = async () => (await chrome.first.info()).attached;
  expect(await isAttached()).toBe(false);
  go.target = `${tenant.url}/`;
  await until(isAttached);
  expect((await fill(rig)).http).toBe(200);
  go.target = `${other.url}/`;
  await until(async () => !(await isAttached()));
});

test("the presenter's dialog stays open for them, and a press says that it is in the way", async (context) => {
  const rig = await rigFor(context, { pages });
  const { tab } = await rig.presenter();
  await fill(rig, "before");
  await tab.send("Page.enable");
  const answer = tab.evaluate("confirm('Sure?')");
  await until(async () =>
    (await rig.request("/preflight")).body.checks.some(({ message }) => message.includes("dialog")),
  );
  for (const action of ["fill-intake-basic", "open-intake-dashboard"]) {
    expect(await rig.press(action)).toMatchObject({
      http: 422,
      message: expect.stringContaining("dialog (confirm) is in the way"),
    });
  }
  await tab.send("Page.handleJavaScriptDialog", { accept: true });
  expect(await answer).toBe(true);
  await expect.poll(async () => (await fill(rig, "after")).http).toBe(200);
  expect(rig.site.reports).toEqual(["before", "after"]);
});

test("a click that opens a dialog has landed, and leaves the dialog to the presenter", async (context) => {
  const rig = await rigFor(context, {
    pages: { "/": INTAKE_FORM.replace(/onclick="[^"]*"/, 'onclick="report(confirm())"') },
  });
  const { tab } = await rig.presenter();
  await tab.send("Page.enable");
  expect((await fill(rig)).http).toBe(200);
  await tab.send("Page.handleJavaScriptDialog", { accept: true });
  await expect.poll(() => rig.site.reports).toEqual([true]);
});

test("dark mode, the window's size and downloads stay as they were", async (context) => {
  await needFullChrome(context);
  const file = (_request, response) =>
    response.writeHead(200, { "Content-Disposition": "attachment; filename=quote.txt" }).end("42");
  const rig = await rigFor(context, { pages: { ...pages, "/file": file } });
  const downloads = join(rig.folder, "downloads");
  writeFiles(rig.folder, {
    "chrome-0/Default/Preferences": JSON.stringify({ download: { default_directory: downloads } }),
  });
  const chrome = await rig.chrome(rig.tenantUrl, {
    extraArguments: ["--force-dark-mode", "--blink-settings=preferredColorScheme=0"],
  });
  await chrome.first.waitFor("document.readyState === 'complete' && innerWidth > 0");
  const look = () =>
    chrome.first.evaluate("[matchMedia('(prefers-color-scheme: dark)').matches, outerWidth, innerWidth]");
  const before = await look();
  expect(before[0]).toBe(true);
  await rig.agent({ cdp: chrome.endpoint });
  await fill(rig);
  expect(await look()).toEqual(before);
  await chrome.first.evaluate("location = '/file'");
  await until(() => existsSync(join(downloads, "quote.txt")));
});

test("if the tab leaves the tenant during an action, nothing more is typed", async (context) => {
  const { options, open } = gatedRig();
  const rig = await rigFor(context, options);
  const other = await otherSite(rig, { "/": '<button id="second" onclick="report(1)">Second</button>' });
  const { tab } = await rig.presenter();
  const pressed = rig.press("gated");
  await until(() => rig.site.reports.includes("first"));
  await tab.goto(other.url);
  open();
  expect(await pressed).toMatchObject({
    http: 422,
    message: expect.stringContaining("left the tenant"),
    details: { partial: true },
  });
  expect(other.reports).toEqual([]);
});

test("the last few failures' screenshots stay on the laptop", async (context) => {
  const files = { "actions/fail.yaml": { steps: [{ click: "AUTH.SUBMIT_BUTTON", timeout_ms: 0 }] } };
  const rig = await rigFor(context, { pages, files });
  const { agent } = await rig.presenter();
  for (let failures = 0; failures < 7; failures++) {
    const answer = await rig.press("fail");
    expect(JSON.stringify(answer)).not.toMatch(/png/i);
    await agent.printed(new RegExp(`${answer.correlation_id}\\.png`));
  }
  const kept = readdirSync(join(agent.state, "failures"));
  expect(kept).toHaveLength(5);
  expect(
    readFileSync(join(agent.state, "failures", kept[0]))
      .subarray(1, 4)
      .toString(),
  ).toBe("PNG");
});

test("a tab is kept through each load, though Chrome gives it no address for a moment", async (context) => {
  // It does so when the old page changes its title or address as the new one is about to take over.
  const restless = `${INTAKE_FORM}<script>
    let turn = 0;
    setInterval(() => (document.title = ++turn) % 3 || history.replaceState(null, "", "?" + turn), 4);
  </script>`;
  const rig = await rigFor(context, { pages: { "/": restless, "/intake": restless } });
  await rig.presenter();
  for (let load = 0; load < 15; load++) expect((await rig.press("open-intake-dashboard")).message).toBeNull();
});
