/** The plugin process: joins the Stream Deck app's events to the board. */
import streamDeck from "@elgato/streamdeck";
import { allowSlowLinks } from "../../../network/slow-links.ts";
import { toProblem } from "../../common/problem.ts";
import { inspectorMessageSchema } from "../messages.ts";
import { Board } from "./board.ts";

const { actions, logger, settings, ui } = streamDeck;

let lastView = "";
const board = new Board({ save: (global) => void settings.setGlobalSettings(global), changed: updateInspector });

function updateInspector(): void {
  if (!ui.action) return;
  const view = JSON.stringify(board.view(ui.action.id));
  if (view !== lastView) void ui.sendToPropertyInspector(JSON.parse(view));
  lastView = view;
}

/** A newly opened inspector knows nothing, whatever the one before it was told. */
function greetInspector(): void {
  lastView = "";
  updateInspector();
}

/** When a listener throws, the SDK logs the whole message that it was handling, and that can hold the key. */
async function guarded(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    logger.error(toProblem(error).message);
  }
}

function hear(payload: unknown): Promise<void> {
  const message = inspectorMessageSchema.parse(payload);
  greetInspector();
  return message.type === "connect" ? board.connect(message) : board.refresh();
}

actions.onWillAppear(({ action, payload }) => guarded(() => action.isKey() && board.appear(action, payload.settings)));
actions.onWillDisappear(({ action }) => guarded(() => board.disappear(action.id)));
actions.onKeyDown(({ action, payload }) =>
  guarded(() => board.press(action.id, payload.settings, payload.isInMultiAction)),
);
settings.onDidReceiveSettings(({ action, payload }) => guarded(() => board.configure(action.id, payload.settings)));
settings.onDidReceiveGlobalSettings((event) => guarded(() => board.load(event.settings)));
ui.onDidAppear(() => guarded(greetInspector));
ui.onSendToPlugin(({ payload }) => guarded(() => hear(payload)));

allowSlowLinks();
await streamDeck.connect();
// The answer also goes to the listener above.
await settings.getGlobalSettings();
