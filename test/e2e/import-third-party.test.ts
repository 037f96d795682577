// An app that knows nothing of us, driven by configuration alone. fixtures/recordings/README.md says how the recording
// was made: for this test, not by an export from DevTools.
import { expect, onTestFinished, test } from "vitest";
import { startBullBoard } from "../fixtures/bull-board.ts";
import { recordingNamed, runImport } from "../fixtures/import.ts";
import { startRig } from "../support/rig.ts";

async function startBoard(files = {}) {
  const board = await startBullBoard(["invoices", "orders"]);
  onTestFinished(() => board.close());
  const rig = await startRig({ tenantUrl: board.url, files });
  onTestFinished(() => rig.close());
  const chrome = await rig.chrome(board.url, { extraArguments: ["--window-size=1280,860"] });
  await rig.agent({ cdp: chrome.endpoint });
  const settings = () => chrome.first.evaluate("JSON.parse(localStorage['board-settings']).state");
  return { board, rig, tab: chrome.first, settings };
}

test.for(["instant", "natural"])("an imported recording replays on Bull Board at the %s pace", async (pace) => {
  const { board, rig, tab, settings } = await startBoard();
  const imported = await runImport(recordingNamed("bull-board", board.url), { id: "add-job", config: rig.config });
  // Its icons, one option and its editor have no name.
  expect(imported).toMatchObject({ code: 0, reported: [4, 7, 10, 15, 15, 17] });
  await rig.redeploy();

  expect(await rig.press("add-job", { pace })).toMatchObject({ message: null, status: "success" });

  expect(board.queues.orders.jobs).toEqual([]);
  expect(board.queues.invoices.jobs).toMatchObject([
    { name: "Match PO 0123", data: { supplier: "Müller {{ GmbH }}", tons: 500 } },
  ]);
  expect(await settings()).toMatchObject({ theme: "dark", confirmQueueActions: false });
  expect(await tab.url()).toBe(`${board.url}/queue/invoices`);
});

const PREFERENCES = `
params:
  theme: { type: string }
  sorted: { type: boolean }
steps:
  - goto: BOARD.HOME
  - click: BOARD.SETTINGS_BUTTON
  - select: BOARD.THEME
    with: '{{ params.theme }}'
  - select: BOARD.POLLING
    with: 20 seconds
  - click: BOARD.QUEUES_SECTION
  - check: BOARD.SORT_SWITCH
    checked: '{{ params.sorted }}'
  - check: BOARD.CONFIRM_SWITCH
  - click: BOARD.CLOSE_BUTTON
  - expect: BOARD.DIALOG
    visible: false
`;

const STRINGS = `
paths:
  BOARD: { HOME: / }
selectors:
  BOARD:
    SETTINGS_BUTTON: 'header li:last-child button'
    THEME: 'role=combobox[name="Theme"]'
    POLLING: 'role=combobox[name="Polling interval"]'
    QUEUES_SECTION: 'role=button[name="Queues"]'
    SORT_SWITCH: 'role=switch[name=/^Sort queues/]'
    CONFIRM_SWITCH: 'role=switch[name="Confirm queue actions"]'
    CLOSE_BUTTON: 'role=button[name="Close"]'
    DIALOG: 'role=dialog'
`;

test("a step file selects from Bull Board's comboboxes and sets its switches", async () => {
  const { rig, settings } = await startBoard({ "actions/preferences.yaml": PREFERENCES, "strings.yaml": STRINGS });
  for (const [theme, sorted] of [
    ["Dark", true],
    ["Light", false],
  ]) {
    const outcome = await rig.press("preferences", { params: { theme, sorted } });
    expect(outcome).toMatchObject({ message: null, status: "success" });
    expect(await settings()).toMatchObject({
      theme: theme.toLowerCase(),
      pollingInterval: 20,
      sortQueues: sorted,
      confirmQueueActions: true,
    });
  }
});
