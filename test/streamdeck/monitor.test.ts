/** What the plugin asks of a gateway over hours, by a simulated clock. The phone shares the monitor. */
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { envelopeOf, failure } from "../../core/envelope.ts";
import { GuideError } from "../../core/errors.ts";
import { deferred } from "../../core/timing.ts";
import { unreachable } from "../../triggers/common/problem.ts";
import { Board } from "../../triggers/streamdeck/plugin/board.ts";
import { transportTo } from "../../triggers/streamdeck/plugin/transport.ts";
import { UUID } from "./app.ts";

vi.mock("../../triggers/streamdeck/plugin/transport.ts");

const CALLER = { url: "https://demo.example", key: "rdk_one" };
const HOUR = 3_599_000;
const HOSTS = "/config/browser-hosts";
const PLAYHEAD = "/playbook?browser_host_id=desktop";
const desktop = { id: "desktop", kind: "cdp", online: false, agent_version: null };
const refused = (code) => envelopeOf({}, failure(new GuideError(code, "No.")));
const nothing = { playbook_id: null, title: null, started_at: null, next: null, last: null };
const ANSWERS = {
  [HOSTS]: { default_browser_host_id: "desktop", browser_hosts: { desktop } },
  "/actions": [],
  "/config/personas": { personas: {} },
  "/playbooks": [{ id: "one", title: "One", values: {}, cues: [], has_reset: false, allowed: true }],
  [PLAYHEAD]: {
    ...nothing,
    browser_host_id: "desktop",
    revision: 0,
    state: "idle",
    values: {},
    cues: [],
    has_reset: false,
  },
};
const SNAPSHOT = { type: "snapshot", now: 1, hosts: [desktop], runs: [], codes: [], playheads: [] };

let gateway = null;
const timesAsked = (path) => gateway.asked.filter((asked) => asked === path).length;
const pass = (ms) => vi.advanceTimersByTimeAsync(ms);

beforeEach(() => {
  vi.useFakeTimers();
  gateway = { asked: [], answers: { ...ANSWERS }, feed: "live", isAway: false };
  transportTo.mockImplementation(() => ({
    async send({ path }) {
      gateway.asked.push(path);
      if (gateway.isAway) throw unreachable(CALLER.url, "timed out");
      return { status: 200, text: JSON.stringify(await gateway.answers[path]) };
    },
    dial(path, onText, onClose) {
      gateway.asked.push(path);
      gateway.push = (message) => onText(JSON.stringify(message));
      gateway.drop = onClose;
      if (gateway.isAway || gateway.feed === "blocked") setTimeout(onClose, 10);
      else setTimeout(gateway.push, 10, SNAPSHOT);
      if (gateway.feed === "flapping") setTimeout(onClose, 100);
      return { send: () => gateway.isAway || setTimeout(onText, 10, "pong"), close() {} };
    },
  }));
});
afterEach(() => vi.useRealTimers());

function boardWithKeys(...ids) {
  const board = new Board({ save() {}, changed() {} });
  const appear = (id) => board.appear({ id, manifestId: `${UUID}.next`, setImage() {} }, {});
  board.load(CALLER);
  ids.forEach(appear);
  return { board, appear };
}

test("with a live feed, an idle hour of any number of keys costs its first five requests", async () => {
  const { board } = boardWithKeys("a", "b", "c");
  await pass(HOUR);
  expect(gateway.asked).toEqual(["/feed", HOSTS, "/config/personas", "/actions", "/playbooks"]);
  expect(board.view("a").message).toBe("Connected.");
});

test("with the feed blocked, it polls, and dials less and less", async () => {
  gateway.feed = "blocked";
  const { board } = boardWithKeys("a", "b", "c");
  await pass(HOUR);
  expect(timesAsked("/feed")).toBeLessThan(36);
  expect(timesAsked(PLAYHEAD)).toBeGreaterThanOrEqual(240);
  expect(gateway.asked.length).toBeLessThan(600);
  expect(board.view("a").message).toContain("no live feed");
  gateway.feed = "live";
  await pass(301_000);
  expect(board.view("a").message).toBe("Connected.");
});

test("a feed that keeps dropping is dialled less and less", async () => {
  gateway.feed = "flapping";
  boardWithKeys("a");
  await pass(HOUR);
  expect(timesAsked("/feed")).toBeLessThan(36);
});

test("a gateway from before playbooks is polled, and dialled again once it is upgraded", async () => {
  gateway.feed = "blocked";
  gateway.answers["/playbooks"] = refused("NOT_FOUND");
  const { board } = boardWithKeys("a");
  await pass(HOUR);
  expect([HOSTS, "/actions", "/config/personas", "/playbooks", "/feed"].map(timesAsked)).toEqual([240, 6, 6, 6, 1]);
  expect(gateway.asked).toHaveLength(259);
  Object.assign(gateway, { feed: "live", answers: ANSWERS });
  await pass(600_000);
  expect(board.view("a").message).toBe("Connected.");
});

test("nothing is asked while no key is visible, and changing pages asks nothing", async () => {
  const { board, appear } = boardWithKeys();
  await pass(60_000);
  expect(gateway.asked).toEqual([]);
  appear("a");
  for (let change = 0; change < 20; change++) {
    await pass(1_000);
    board.disappear("a");
    appear("a");
  }
  board.disappear("a");
  await pass(11_000);
  gateway.drop();
  await pass(60_000);
  expect(gateway.asked).toHaveLength(5);
});

test("a silent feed is dead within two pings, and every list is read again when it is back", async () => {
  const { board } = boardWithKeys("a");
  await pass(60_000);
  gateway.isAway = true;
  await pass(6_050);
  expect(board.view("a").state).toBe("problem");
  await pass(HOUR);
  gateway.isAway = false;
  gateway.answers["/playbooks"] = [];
  await pass(15_100);
  expect(board.view("a")).toMatchObject({ message: "Connected.", playbooks: [] });
});

test("a listing that fails under a live feed is asked for again", async () => {
  gateway.answers["/actions"] = refused("RATE_LIMITED");
  const { board } = boardWithKeys("a");
  await pass(1_000);
  expect(board.view("a").state).toBe("problem");
  gateway.answers = ANSWERS;
  await pass(HOUR);
  expect([board.view("a").message, timesAsked("/actions")]).toEqual(["Connected.", 2]);
});

test("a slow listing doesn't undo what the feed has said since", async () => {
  const late = deferred();
  gateway.answers[HOSTS] = late.promise;
  const { board } = boardWithKeys("a");
  await pass(100);
  gateway.push({ type: "host", host: { ...desktop, online: true } });
  late.resolve(ANSWERS[HOSTS]);
  await pass(100);
  expect(board.view("a").hosts).toEqual([{ id: "desktop", online: true }]);
});

test("a late answer from the gateway used before is dropped", async () => {
  const late = deferred();
  gateway.answers[HOSTS] = late.promise;
  const { board } = boardWithKeys("a");
  await pass(100);
  gateway.answers[HOSTS] = deferred().promise;
  board.load({ ...CALLER, url: "https://other.example" });
  late.resolve(ANSWERS[HOSTS]);
  await pass(100);
  expect(board.view("a")).toMatchObject({ state: "checking", hosts: [] });
});
