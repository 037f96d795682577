import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { deferred } from "../../core/timing.ts";
import { Board } from "../../triggers/streamdeck/plugin/board.ts";
import { list } from "../../triggers/streamdeck/plugin/client.ts";
import { Monitor } from "../../triggers/streamdeck/plugin/monitor.ts";
import { Problem } from "../../triggers/streamdeck/plugin/problem.ts";
import { UUID } from "./app.ts";

vi.mock("../../triggers/streamdeck/plugin/client.ts");

const CALLER = { url: "https://demo.example", key: "rdk_one" };
const HOSTS = "/config/browser-hosts";
const ANSWERS = {
  [HOSTS]: { default_browser_host_id: "desktop", browser_hosts: {} },
  "/actions": [],
  "/config/personas": { personas: {} },
};
const timesAsked = (path) => list.mock.calls.filter(([, asked]) => asked === path).length;

beforeEach(() => {
  vi.useFakeTimers();
  list.mockReset().mockImplementation(async (_caller, path) => ANSWERS[path]);
});
afterEach(() => vi.useRealTimers());

function boardWithKeys(...ids) {
  const board = new Board({ save() {}, changed() {} });
  const appear = (id) => board.appear({ id, manifestId: `${UUID}.stop`, setImage() {} }, {});
  board.load(CALLER);
  ids.forEach(appear);
  return { board, appear };
}

test("any number of visible keys cost under 300 requests an hour", async () => {
  boardWithKeys("a", "b", "c");
  await vi.advanceTimersByTimeAsync(3_599_000);
  expect([HOSTS, "/actions", "/config/personas"].map(timesAsked)).toEqual([240, 6, 6]);
});

test("nothing is asked while no key is visible", async () => {
  const { board, appear } = boardWithKeys();
  await vi.advanceTimersByTimeAsync(60_000);
  expect(timesAsked(HOSTS)).toBe(0);
  appear("a");
  appear("b");
  board.disappear("a");
  await vi.advanceTimersByTimeAsync(16_000);
  expect(timesAsked(HOSTS)).toBe(2);
  board.disappear("b");
  await vi.advanceTimersByTimeAsync(60_000);
  expect(timesAsked(HOSTS)).toBe(2);
});

test("changing pages brings no poll forward", async () => {
  const { board, appear } = boardWithKeys("a");
  for (let change = 0; change < 10; change++) {
    await vi.advanceTimersByTimeAsync(1_000);
    board.disappear("a");
    appear("a");
  }
  expect(timesAsked(HOSTS)).toBe(1);
});

test("polling goes on through an outage, and fetches every list after it", async () => {
  const { board } = boardWithKeys("a");
  await vi.advanceTimersByTimeAsync(1_000);
  list.mockRejectedValueOnce(new Problem("No gateway", "Nothing answered."));
  await vi.advanceTimersByTimeAsync(15_000);
  expect(board.view("a").state).toBe("problem");
  await vi.advanceTimersByTimeAsync(15_000);
  expect(board.view("a").state).toBe("connected");
  expect(timesAsked("/actions")).toBe(2);
});

test("a late answer from the gateway used before is dropped", async () => {
  const monitor = new Monitor(() => {});
  const late = deferred();
  monitor.use(CALLER);
  list.mockReturnValueOnce(late.promise);
  const asking = monitor.refresh();
  monitor.use({ ...CALLER, url: "https://other.example" });
  late.resolve(ANSWERS[HOSTS]);
  await asking;
  expect(monitor.known).toEqual({});
});
