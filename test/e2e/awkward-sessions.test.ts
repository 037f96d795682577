/** Persona switches on a server-rendered tenant, where the page can show one user while the cookie is another's. */
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { needFullChrome } from "../support/chrome.ts";
import { rigFor } from "../support/rig.ts";
import { until } from "../support/wait.ts";

const USER = "document.querySelector('[data-test=current-user]')?.innerText";
const FORM = `<form method="post" action="/login"><input name="who" data-test="login-email">
  <input type="password" data-test="login-password"><button data-test="login-submit">Go</button></form>`;

/** `app` gives the page of a signed-in user. */
async function tenant(context, app = (who) => `<b data-test="current-user">${who}</b>`) {
  const signIns = [];
  const send = (response, html) =>
    response.writeHead(200, { "Content-Type": "text/html" }).end(`<link rel=icon href=data:,>${html}`);
  const page = (request, response) => {
    const who = /who=([^;]+)/.exec(request.headers.cookie ?? "")?.[1];
    send(response, who ? app(who) : FORM);
  };
  const login = async (request, response) => {
    if (request.method !== "POST") return send(response, FORM);
    signIns.push(new URLSearchParams(await text(request)).get("who"));
    return response.writeHead(303, { Location: "/?new", "Set-Cookie": `who=${signIns.at(-1)}; HttpOnly` }).end();
  };
  const persona = (id) => [id, { email: `${id}@demo.example`, login_method: "password", password_env: "WORD" }];
  const personas = Object.fromEntries(["a", "b", "c"].map(persona));
  const rig = await rigFor(context, { pages: { "/": page, "/two": page, "/login": login }, personas });
  const env = { WORD: "word" };
  const presenter = await rig.presenter({ env });
  const become = async (persona_id) => {
    const { result, message } = await rig.press("switch-persona", { persona_id });
    return result?.sign_in ?? message;
  };
  expect([await become("a"), await become("b"), await become("a")]).toEqual(["signed_in", "signed_in", "restored"]);
  return { rig, env, become, signIns, ...presenter };
}

test("a switch adds nothing to the history, and a page that Back brings up is not believed", async (context) => {
  const { rig, tab, become } = await tenant(context);
  const { entries } = await tab.send("Page.getNavigationHistory");
  expect(entries.map(({ url }) => url).join()).not.toContain("switching");
  await tab.goto(`${rig.tenantUrl}/two`);
  await become("b");
  await tab.evaluate("history.back()");
  await tab.waitFor(`location.pathname === "/" && ${USER}`);
  expect(await become("a")).toBe("restored");
});

test("a tab left from before a switch is not believed, even by a new agent", async (context) => {
  await needFullChrome(context);
  const { rig, env, chrome, tab, agent, become, signIns } = await tenant(context);
  await (await chrome.open(`${rig.tenantUrl}/two`)).waitFor(USER);
  await become("b");
  await agent.stop();
  await rig.agent({ cdp: chrome.endpoint, env });
  await tab.activate();
  expect([await become("a"), await become("b"), signIns.length]).toEqual(["restored", "restored", 2]);
});

test("a switch on the answer to a form doesn't send the form again", async (context) => {
  const { rig, tab, become } = await tenant(context);
  const methods = [];
  rig.site.pages["/order"] = (request, response) => {
    methods.push(request.method);
    rig.site.pages["/"](request, response);
  };
  await tab.evaluate(`document.body.innerHTML = '<form method="post" action="/order">'; document.forms[0].submit()`);
  await tab.waitFor(`location.pathname === "/order" && ${USER}`);
  expect([await become("b"), methods]).toEqual(["restored", ["POST", "GET"]]);
});

test("a page that refuses to be left keeps its session", async (context) => {
  const { tab, chrome, become } = await tenant(context);
  await tab.send("Page.enable");
  await tab.send("Runtime.evaluate", {
    expression: "onbeforeunload = (event) => event.preventDefault()",
    userGesture: true,
  });
  expect(await become("b")).toContain("dialog (beforeunload) is in the way");
  await tab.send("Page.handleJavaScriptDialog", { accept: false });
  expect((await chrome.cdp.call("Storage.getCookies")).cookies).toMatchObject([{ value: "a@demo.example" }]);
});

test("a switch in a private window leaves the usual one's session alone", async (context) => {
  await needFullChrome(context);
  const { rig, chrome, become } = await tenant(context);
  const { browserContextId } = await chrome.cdp.call("Target.createBrowserContext");
  await chrome.open("about:blank");
  const { targetId } = await chrome.cdp.call("Target.createTarget", {
    url: rig.tenantUrl,
    browserContextId,
    newWindow: true,
  });
  await chrome.tab(targetId).waitFor("!!document.forms[0]");
  expect([await become("c"), await become("b")]).toEqual(["signed_in", "restored"]);
  expect(await chrome.tab(targetId).evaluate(USER)).toBe("b@demo.example");
  expect((await chrome.cdp.call("Storage.getCookies")).cookies).toMatchObject([{ value: "a@demo.example" }]);
});

test("an app that flashes its form, and writes its storage as it closes, is restored", async (context) => {
  const app = (who) => `<div id="all">${FORM}</div><script>
    const user = location.search ? "${who}" : localStorage.user;
    history.replaceState(null, "", "/");
    onpagehide = () => (localStorage.user = user);
    setTimeout(() => (all.innerHTML = "<b data-test=current-user>" + user), 150);
  </script>`;
  const { become, signIns } = await tenant(context, app);
  expect([await become("b"), signIns.length]).toEqual(["restored", 2]);
});

test("a presenter who types the code into the page themselves is signed in", async (context) => {
  const rig = await rigFor(context, { sandbox: { requireSignIn: true } });
  rig.routeMail = false;
  const { tab } = await rig.presenter();
  const pressed = rig.press("switch-persona", { persona_id: "buyer" });
  const { code } = await until(() => rig.sandbox.state.mail[0]);
  await tab.waitFor("document.querySelector('[data-test=login-code]').focus() ?? true");
  await tab.send("Input.insertText", { text: code });
  await tab.evaluate("document.querySelector('[data-test=login-submit]').click()");
  expect((await pressed).result).toEqual({ persona_id: "buyer", sign_in: "signed_in" });
});
