/** Joins the remote's parts, and decides which screen shows. */
import { Board, type Tile } from "./board.ts";
import { updateCodeBoxes } from "./code-boxes.ts";
import { part, setText } from "./dom.ts";
import { onTap } from "./hold.ts";
import type { Listings } from "./listings.ts";
import { forget, recall, remember } from "./memory.ts";
import { READY, show, unsent } from "./outcome.ts";
import { hidePairing, onPasted, showPairing, takeKeyFromAddress } from "./pairing.ts";
import { askParams } from "./params.ts";
import { Pickers } from "./pickers.ts";
import { Runs } from "./runs.ts";
import { ask, dismissSheet } from "./sheet.ts";
import { keepAwake } from "./wake-lock.ts";
import { Watcher } from "./watcher.ts";

const connection = part("connection", HTMLElement);
const forgetButton = part("forget", HTMLButtonElement);

let listings: Listings | undefined;
const runs = new Runs();
const pickers = new Pickers();
const board = new Board(press);
const updateWakeLock = keepAwake(() => listings !== undefined);
const watcher = new Watcher({
  onChange: draw,
  onSilence: () => runs.abandon(),
  onRefusal: unpair,
  isSigningIn: () => runs.mayBeSigningIn,
});

function showControls(latest: Listings | undefined): void {
  const hasChanged = (listings === undefined) !== (latest === undefined);
  listings = latest;
  for (const id of ["board", "dock"]) part(id, HTMLElement).hidden = latest === undefined;
  forgetButton.hidden = recall().key === undefined;
  if (hasChanged) void updateWakeLock();
}

function draw(latest: Listings | undefined, isReachable: boolean): void {
  showControls(latest);
  setText(connection, isReachable ? (latest ? "" : "Connecting…") : "No connection to the gateway");
  if (!latest) return;
  board.update(latest);
  pickers.update(latest, isReachable);
  updateCodeBoxes(latest.personas);
}

async function press({ action, title, personaId, mark }: Tile): Promise<void> {
  const params = await askParams(action, title);
  if (!params) return;
  // A request handed to a dead network can be delivered when it returns, long after it was wanted.
  if (!watcher.isReachable) {
    mark("unsent");
    show(unsent(title));
    return watcher.refresh("hosts");
  }
  // Otherwise the next tap would sign the earlier persona back in.
  if (personaId && pickers.persona) pickers.choosePersona(personaId);
  const persona = listings?.personas.find(({ id }) => id === personaId) ?? pickers.persona;
  const hostId = action.kind === "api" ? undefined : pickers.hostFor(persona)?.id;
  const wasSigningIn = runs.mayBeSigningIn;
  mark("running");
  const sent = runs.send({ actionId: action.id, title, hostId, personaId: personaId ?? persona?.id, params });
  if (runs.mayBeSigningIn && !wasSigningIn) watcher.refresh("personas");
  const { state } = await sent;
  mark(state);
  if (state !== "done") watcher.refresh("hosts");
}

/** Unlike an action, Stop is worth trying over a network that is only doubtful. */
async function stop(): Promise<void> {
  if (watcher.isReachable || navigator.onLine) await runs.stop(pickers.hostFor(pickers.persona)?.id);
  else show(unsent("Stop"));
}

function pair(key: string): void {
  remember({ key });
  dismissSheet();
  hidePairing();
  show(READY);
  watcher.start();
}

/** A refused key is kept, since a new one starts to work at the next deploy. */
function unpair(reason: string): void {
  watcher.stop();
  dismissSheet();
  showControls(undefined);
  setText(connection, "");
  showPairing(reason);
}

onPasted(pair);
onTap(part("stop", HTMLButtonElement), stop);
onTap(forgetButton, async () => {
  const text = "This phone will need the link again. The key itself works until it is revoked.";
  if (!(await ask({ title: "Forget the key?", text, yes: "Forget" }))) return;
  forget();
  unpair("");
});
// A link opened in a tab that already shows the remote doesn't load the page again.
window.addEventListener("hashchange", () => {
  const key = takeKeyFromAddress();
  if (key) pair(key);
});

const key = takeKeyFromAddress() ?? recall().key;
if (key) pair(key);
else unpair("");
