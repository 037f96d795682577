/** The agent freezes at each point of a press in turn: just before each message that it sends to Chrome. */
import { createServer } from "node:http";
import { expect, test } from "vitest";
import WebSocket, { WebSocketServer } from "ws";
import { discoverSocket } from "../../agent/browser/discover.ts";
import { rigFor } from "../support/rig.ts";
import { listen } from "../support/servers.ts";
import { until } from "../support/wait.ts";

const PAGE = `<textarea id="text"></textarea><select id="kind"><option>A<option>B</select><button id="go">Go</button><script>
  var seen = [];
  for (const type of ["keydown", "keyup", "input", "mousemove", "mousedown", "mouseup", "click"])
    document.addEventListener(type, ({ key }) => seen.push(key === "F9" ? key : type));</script>`;
const steps = [
  { fill: "T.TEXT", with: "late" },
  { click: "T.GO" },
  { press: "Space" },
  { select: "T.KIND", with: "B" },
];
// Each freeze lasts until the gateway gives up, so several laptops share the points out.
const HOSTS = ["a", "b", "c", "d"];

/** Passes CDP on, until `freezeAt` more messages that could do something have come. It then holds them all. */
async function startRelay(endpoint) {
  const upstream = await discoverSocket(endpoint, {});
  const relay = { count: 0, freezeAt: Number.POSITIVE_INFINITY, held: null, onFreeze() {}, thaw() {} };
  const server = createServer();
  new WebSocketServer({ server }).on("connection", (agent) => {
    agent.pause();
    const chrome = new WebSocket(upstream).on("open", () => agent.resume()).on("error", () => {});
    chrome.on("message", (frame) => agent.send(String(frame)));
    agent.on("close", () => chrome.terminate());
    agent.on("message", (frame) => {
      const mayAct = /"Input\.|makeChange|\\"(aim|outcome)/.test(frame);
      if (mayAct && relay.count++ === relay.freezeAt) {
        relay.held = [];
        relay.onFreeze();
      }
      if (relay.held) relay.held.push(String(frame));
      else chrome.send(String(frame));
    });
    relay.thaw = () => {
      for (const frame of relay.held) chrome.send(frame);
      relay.held = null;
    };
  });
  return Object.assign(relay, await listen(server));
}

test("wherever a press is frozen, none of its input reaches the app after the thaw", {
  timeout: 240_000,
}, async (context) => {
  const rig = await rigFor(context, {
    pages: { "/": PAGE },
    hosts: Object.fromEntries(HOSTS.map((id) => [id, { kind: "cdp" }])),
    files: {
      "strings.yaml": { selectors: { T: { TEXT: "#text", GO: "#go", KIND: "#kind" } } },
      "actions/all.yaml": { steps },
    },
  });
  const frozen = [];
  const laptops = [];
  for (const host of HOSTS) {
    const chrome = await rig.chrome();
    const relay = await startRelay(chrome.endpoint);
    rig.onClose(relay.close);
    const agent = await rig.agent({ host, cdp: relay.url.replace("http", "ws") });
    relay.onFreeze = () => agent.child.kill("SIGSTOP");
    laptops.push({ host, relay, agent, tab: chrome.first });
  }
  expect((await rig.press("all", { browser_host_id: "a" })).message).toBeNull();
  const points = laptops[0].relay.count;

  await Promise.all(
    laptops.map(async ({ host, relay, agent, tab }, share) => {
      for (let point = share; point < points; point += HOSTS.length) {
        await tab.goto(`${rig.tenantUrl}/?${point}`);
        await until(() => rig.isOnline(host));
        Object.assign(relay, { count: 0, freezeAt: point });
        const answer = await rig.press("all", { browser_host_id: host });
        // On a busy machine a first press may have been aimed twice, and so have had more points than this one.
        if (!relay.held) continue;
        await tab.evaluate("seen.length = 0");
        relay.thaw();
        agent.child.kill("SIGCONT");
        await until(async () => (await rig.outcome(answer.correlation_id)).error_code !== "OUTCOME_UNKNOWN");
        // Input is taken in order, so once the presenter's own has been, so has whatever was held.
        await until(async () => {
          await tab.send("Input.dispatchKeyEvent", { type: "rawKeyDown", key: "F9" });
          return tab.evaluate("seen.includes('F9')");
        });
        const seen = await tab.evaluate("seen.splice(0)");
        for (const type of ["mousePressed", "mouseReleased"]) {
          await tab.send("Input.dispatchMouseEvent", { type, x: 500, y: 300, button: "left", clickCount: 1 });
        }
        frozen.push({ point, answer: answer.error_code, seen, hasMouse: await tab.evaluate("seen.includes('click')") });
      }
    }),
  );
  expect(frozen.length).toBeGreaterThanOrEqual(16);
  expect(frozen).toEqual(
    frozen.map(({ point }) => ({ point, answer: "OUTCOME_UNKNOWN", seen: ["F9"], hasMouse: true })),
  );
});
