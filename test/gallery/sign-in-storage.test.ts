/** Tenants that keep a session, or a copy of the user, in awkward places. Each test is judged by whom the server sees. */
import { createHash, randomUUID } from "node:crypto";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { deferred } from "../../core/timing.ts";
import { startRig } from "../support/rig.ts";
import { until } from "../support/wait.ts";

const FORM = `<form method="post" action="/login"><input name="who" data-test="login-email">
  <input type="password" data-test="login-password"><button data-test="login-submit">Go</button></form>`;
const SHOW = `const show = (who) => { all.innerHTML = who ? '<b data-test=current-user>' + who + '</b><input id=note>' : ${JSON.stringify(FORM)}; ready = true };`;
const ask = (options = "{}") => `fetch("/me?" + Math.random(), ${options}).then((answer) => answer.json())`;

/** Each sets `whoAmI`, and shows whom it believes in. A new session's token is in the address's fragment. */
const APPS = {
  cookie: `whoAmI = () => ${ask()}; whoAmI().then(show);`,
  indexedDB: `(async () => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const opening = indexedDB.open("auth", 3);
    opening.onupgradeneeded = () => opening.result.createObjectStore("users", { keyPath: "id" }).createIndex("by", "kind");
    const database = await done(opening);
    const store = () => database.transaction("users", "readwrite").objectStore("users");
    const token = new TextEncoder().encode(location.hash.slice(1));
    const rest = { at: new Date(5), all: new Map([[1n, new Set([undefined, NaN])]]), file: new File(["é"], "a.txt") };
    if (token.length) await done(store().put({ id: 1, kind: "main", token, ...rest }));
    history.replaceState(null, "", location.pathname);
    record = await done(store().index("by").get("main"));
    whoAmI = () => ${ask('{ credentials: "omit", headers: { Authorization: new TextDecoder().decode(record?.token) } }')};
    show(await whoAmI());
  })();`,
  serviceWorker: `whoAmI = () => ${ask()};
    navigator.serviceWorker.register("/worker.js");
    navigator.serviceWorker.ready.then(() => fetch("/me")).then((answer) => answer.json()).then(show);`,
  httpCache: `whoAmI = () => ${ask()}; fetch("/me?kept").then((answer) => answer.json()).then(show);`,
  sessionStorage: `if (location.hash) sessionStorage.token = location.hash.slice(1);
    history.replaceState(null, "", location.pathname);
    whoAmI = () => ${ask('{ credentials: "omit", headers: { Authorization: sessionStorage.token } }')};
    whoAmI().then(show);`,
};
const WORKER = `onactivate = (event) => event.waitUntil(clients.claim());
  onfetch = (event) => !event.request.url.endsWith("/me") || event.respondWith((async () => {
    const cache = await caches.open("api");
    const answer = (await cache.match("/me")) ?? (await fetch("/me"));
    if (await answer.clone().json()) await cache.put("/me", answer.clone());
    return answer;
  })());`;

const tenant = { app: APPS.cookie, sessions: new Map(), signIns: [], stall: undefined, form: FORM };
const env = { WORD: "word" };
let rig = null;
let chrome = null;
let tab = null;
let agent = null;

function page(_request, response) {
  response.writeHead(200, { "Content-Type": "text/html; charset=utf-8", "X-Frame-Options": "DENY" });
  response.end(`<link rel=icon href=data:,><div id=all></div><script>${SHOW}${tenant.app}</script>`);
}

async function login(request, response) {
  if (request.method !== "POST") {
    await tenant.stall;
    return response.writeHead(200, { "Content-Type": "text/html" }).end(tenant.form);
  }
  const [who, token] = [new URLSearchParams(await text(request)).get("who"), randomUUID()];
  if (who.startsWith("refused")) return response.end('<!doctype html><p data-test="login-error">No');
  tenant.sessions.set(token, who);
  tenant.signIns.push(who);
  return response.writeHead(303, { Location: `/#${token}`, "Set-Cookie": `token=${token}; HttpOnly` }).end();
}

function me({ url, headers }, response) {
  const who = tenant.sessions.get(headers.authorization ?? headers.cookie?.split("=")[1]) ?? null;
  response.writeHead(200, { "Cache-Control": who && url.endsWith("kept") ? "private, max-age=600" : "no-store" });
  response.end(JSON.stringify(who));
}

const seenIn = async (each) => (await each.waitFor("window.ready && whoAmI()")).split("@")[0];
const shownIn = async (each) => (await each.waitFor("document.querySelector('b').innerText")).split("@")[0];
const become = async (persona_id, action = "switch-persona") => {
  const { result, message } = await rig.press(action, { persona_id });
  return result?.sign_in ?? message;
};
const becomes = async (id, how, action = undefined) =>
  expect([await become(id, action), await seenIn(tab), await shownIn(tab)]).toEqual([how, id, id]);
const byHand = async (each, id) => {
  await each.waitFor("!!document.forms[0]");
  await each.evaluate(`document.forms[0].who.value = "${id}@demo.example"; document.forms[0].submit()`);
  expect(await seenIn(each)).toBe(id);
};
const sessionFile = (id) => {
  const name = createHash("sha256").update(`${rig.tenantUrl} ${id}@demo.example`).digest("hex").slice(0, 32);
  return join(agent.state, "sessions", `${name}.json`);
};

beforeAll(async () => {
  const persona = (id) => [id, { email: `${id}@demo.example`, login_method: "password", password_env: "WORD" }];
  const worker = (_, response) => response.writeHead(200, { "Content-Type": "text/javascript" }).end(WORKER);
  rig = await startRig({
    pages: { "/": page, "/two": page, "/login": login, "/me": me, "/worker.js": worker },
    personas: Object.fromEntries(["a", "b", "c", "refused"].map(persona)),
    files: { "actions/look.yaml": { steps: [{ pause: 1 }] } },
  });
  ({ chrome, tab, agent } = await rig.presenter({ env }));
});
afterAll(() => rig.close());

/** Starts again with this app, one tab, and nobody signed in or saved. */
async function startWith(app) {
  for (const { id } of await chrome.pages()) if (id !== tab.id) await chrome.tab(id).close();
  Object.assign(tenant, { app, sessions: new Map(), signIns: [], stall: undefined, form: FORM });
  await tab.send("Storage.clearDataForOrigin", { origin: rig.tenantUrl, storageTypes: "all" });
  await tab.send("Network.clearBrowserCache");
  rmSync(join(agent.state, "sessions"), { recursive: true, force: true });
  await tab.goto(`${rig.tenantUrl}/two`);
  await becomes("a", "signed_in");
  await becomes("b", "signed_in");
}

test.for(["indexedDB", "serviceWorker", "httpCache", "sessionStorage"])(
  "with %s, both tabs follow a switch",
  async (name) => {
    await startWith(APPS[name]);
    const second = await chrome.open(rig.tenantUrl);
    await second.waitFor("window.ready");
    if (name === "serviceWorker") await second.waitFor("caches.match('/me').then(Boolean)");
    await tab.activate();
    for (const id of ["a", "b"]) {
      await becomes(id, "restored");
      expect([await seenIn(second), await shownIn(second)]).toEqual([id, id]);
    }
    if (name !== "indexedDB") return;
    const kept =
      "record.file.text().then((text) => [+record.at, [...record.all.get(1n)].map(String), record.file.name, text])";
    expect(await tab.evaluate(kept)).toEqual([5, ["undefined", "NaN"], "a.txt", "é"]);
  },
);

test("after a switch that failed, an older tab is not taken for that persona", async () => {
  await startWith(APPS.cookie);
  const second = await chrome.open(rig.tenantUrl);
  await seenIn(second);
  expect(await become("refused")).toContain("refused@demo.example");
  expect([await seenIn(tab), await seenIn(second)]).toEqual(["b", "b"]);
  await tab.activate();
  await becomes("a", "restored", "look");
  expect(await seenIn(second)).toBe("a");
});

test.for(["left open", "closed"])("a sign-in by hand in another tab, %s, is noticed and saved", async (fate) => {
  await startWith(APPS.cookie);
  const second = await chrome.open(`${rig.tenantUrl}/login`);
  await byHand(second, "c");
  await until(() => / 2 open at/.test(agent.output));
  if (fate === "closed") await second.close();
  await tab.activate();
  await becomes("b", "restored", "look");
  await becomes("c", "restored");
  expect(tenant.signIns).toHaveLength(3);
});

test("a window that is the persona already is raised, with what was typed there", async () => {
  await startWith(APPS.cookie);
  const { browserContextId } = await chrome.cdp.call("Target.createBrowserContext");
  const target = { url: `${rig.tenantUrl}/login`, browserContextId, newWindow: true };
  const other = chrome.tab((await chrome.cdp.call("Target.createTarget", target)).targetId);
  await byHand(other, "c");
  for (const each of [tab, other]) await each.evaluate("note.value = 'half a thought'");
  await rig.redeploy({
    "strings.yaml": { selectors: { TEST: { NOTE: "#note" } } },
    "actions/sign.yaml": { steps: [{ press: "End", in: "TEST.NOTE" }, { press: "!" }] },
  });
  await until(() => rig.isOnline());
  await tab.activate();
  expect([await become("c", "sign"), await become("b"), await become("c")]).toEqual(["already", "already", "already"]);
  await rig.press("sign");
  const notes = await Promise.all([tab, other].map((each) => each.evaluate("note.value")));
  expect([...notes, await seenIn(tab), await seenIn(other)]).toEqual(["half a thought", "half a thought!!", "b", "c"]);
  expect(readdirSync(join(agent.state, "sessions"))).toHaveLength(3);
  await chrome.cdp.call("Target.disposeBrowserContext", { browserContextId });
});

test.for([
  ["below the login page", "history.replaceState(null, '', '/login/organisation')"],
  ["that is marked as unfinished", "all.insertAdjacentHTML('afterend', '<p data-test=login-unfinished>Choose')"],
])("an address on a screen %s is not yet a sign-in", async ([, screen]) => {
  await startWith(`whoAmI = () => ${ask()}; whoAmI().then((who) => { if (/^c/.test(who)) ${screen}; show(who) })`);
  expect(await become("c")).toMatch(/stopped at .* which asks for something more/);
  expect(await seenIn(tab)).toBe("b");
});

test("the form waits for a first page that takes longer than an element is usually given", async () => {
  await startWith(APPS.cookie);
  tenant.form = `<body><script>setTimeout(() => (document.body.innerHTML = ${JSON.stringify(FORM)}), 9000)</script>`;
  await becomes("c", "signed_in");
});

test("a session that was saved as version 1 is restored", async () => {
  await startWith(APPS.cookie);
  tenant.sessions.set("old", "c@demo.example");
  const cookie = {
    name: "token",
    value: "old",
    domain: "127.0.0.1",
    path: "/",
    expires: -1,
    httpOnly: true,
    secure: false,
  };
  const storage = { [rig.tenantUrl]: { local: [["theme", "dark"]], session: [] } };
  writeFileSync(sessionFile("c"), JSON.stringify({ cookies: [cookie], storage, version: 1 }));
  await becomes("c", "restored");
  expect(await tab.evaluate("localStorage.theme")).toBe("dark");
});

test("another tab that refuses to be left stops the switch, and keeps its session", async () => {
  await startWith(APPS.cookie);
  const second = await chrome.open(rig.tenantUrl);
  await seenIn(second);
  await second.send("Page.enable");
  await second.send("Runtime.evaluate", { expression: "onbeforeunload = () => true", userGesture: true });
  await tab.activate();
  expect(await become("a")).toMatch(/Another tab.*has a dialog open/);
  await second.send("Page.handleJavaScriptDialog", { accept: false });
  expect([await seenIn(tab), await seenIn(second)]).toEqual(["b", "b"]);
  await second.evaluate("onbeforeunload = null");
});

test.for(["is cancelled", "loses its agent"])("a tab that is held comes back when the run %s", async (fate) => {
  await startWith(APPS.cookie);
  const second = await chrome.open(`${rig.tenantUrl}/?kept#place`);
  await seenIn(second);
  await tab.activate();
  const stall = deferred();
  tenant.stall = stall.promise;
  const pressed = rig.press("switch-persona", { persona_id: "c" });
  await second.waitFor("!window.whoAmI");
  if (fate === "is cancelled") await rig.request("/hosts/desktop/cancel", { json: {} });
  else await agent.stop("SIGKILL");
  expect((await pressed).error_code).toBe(fate === "is cancelled" ? "ACTION_CANCELLED" : "OUTCOME_UNKNOWN");
  await second.waitFor("window.ready");
  expect(await second.url()).toBe(`${rig.tenantUrl}/?kept#place`);
  stall.resolve();
  if (fate !== "is cancelled") agent = await rig.agent({ cdp: chrome.endpoint, env });
  await become("b");
  expect([await seenIn(tab), await seenIn(second), tenant.signIns.length]).toEqual(["b", "b", 2]);
});
