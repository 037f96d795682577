/** Joins the remote's parts. */
import "./no-eval.ts";
import type { Envelope } from "../../../core/envelope.ts";
import { type Knowledge, playheadOf } from "../../common/knowledge.ts";
import { type Outcome, plainly } from "../../common/outcome.ts";
import { Board, type Tile } from "./board.ts";
import { updateCodeBoxes } from "./code-boxes.ts";
import { part, setText } from "./dom.ts";
import { onTap } from "./hold.ts";
import { Link } from "./link.ts";
import { type Listings, listingsOf } from "./listings.ts";
import { forget, recall, remember } from "./memory.ts";
import { show, UNSENT } from "./outcome.ts";
import { hidePairing, onPasted, showPairing, takeKeyFromAddress } from "./pairing.ts";
import { askParams } from "./params.ts";
import { hostIn, Pickers } from "./pickers.ts";
import { Presenter } from "./presenter/presenter.ts";
import { Runs } from "./runs.ts";
import { ask, dismissSheet } from "./sheet.ts";
import { chosenView, onViewChosen, showView, type View } from "./views.ts";
import { keepAwake } from "./wake-lock.ts";

const connection = part("connection", HTMLElement);
const forgetButton = part("forget", HTMLButtonElement);

let link: Link | undefined;
let listings: Listings | undefined;
let view: View | undefined;
let lastProblem: Knowledge["problem"];
const runs = new Runs();
const pickers = new Pickers(redirect);
const board = new Board(press);
const presenter = new Presenter(runs);
const updateWakeLock = keepAwake(() => listings !== undefined);

/** Until one is chosen, the page opens on a playbook that is started. It never changes under the thumb. */
function viewFor(known: Knowledge, latest: Listings): View {
  if (latest.playbooks.length === 0) return "actions";
  return chosenView() ?? view ?? (playheadOf(known, hostIn(latest)?.id)?.playbook_id ? "playbook" : "actions");
}

function connectionWords({ known, isReachable }: Link): string {
  if (!isReachable) return "No connection to the gateway";
  if (known.problem) return `The gateway says: ${known.problem.reason}`;
  if (!listings) return "Connecting…";
  return known.link === "connecting" ? "Reconnecting…" : "";
}

function draw(): void {
  const [hadListings, earlierView] = [listings !== undefined, view];
  listings = link && listingsOf(link.known);
  view = link && listings && viewFor(link.known, listings);
  showView(view, Boolean(listings?.playbooks.length));
  forgetButton.hidden = recall().key === undefined;
  setText(connection, link ? connectionWords(link) : "");
  document.body.dataset.link = link?.known.link ?? "";
  if (hadListings !== (listings !== undefined)) void updateWakeLock();
  if (view !== "playbook") presenter.hide();
  if (!link || !listings) return;
  if (view === "actions" && view !== earlierView) show(plainly("ready", "Tap an action to run it."));
  board.update(listings);
  pickers.update(listings, link.known.link !== "connecting", view === "actions");
  updateCodeBoxes(link.client, listings.personas);
  if (view === "playbook") presenter.update(link, listings.playbooks, hostIn(listings)?.id);
}

/** Another machine or view was picked, whose playhead only a live feed has already brought. */
function redirect(): void {
  draw();
  if (view === "playbook") void link?.monitor.refresh();
}

function onChange(): void {
  const problem = link?.known.problem;
  if (problem !== lastProblem && link?.isReachable === false) runs.abandon();
  lastProblem = problem;
  if (problem?.refusesKey) unpair(problem.message);
  else draw();
}

function onRun(run: Envelope): void {
  if (view === "actions" && run.browser_host_id === pickers.host?.id) runs.overhear(run);
}

function cuedHosts(known: Knowledge): (string | undefined)[] {
  const latest = view === "actions" ? undefined : listingsOf(known);
  return [latest && hostIn(latest)?.id];
}

async function press({ action, title, personaId: ownPersona, mark }: Tile): Promise<void> {
  const params = await askParams(action, title);
  if (!params || !link || !listings) return;
  const { client, monitor } = link;
  // A request handed to a dead network can be delivered when it returns, long after it was wanted.
  if (!link.isReachable) {
    mark("unsent");
    show(UNSENT, title);
    return void monitor.refresh();
  }
  // Otherwise the next tap would sign the earlier persona back in.
  if (ownPersona && pickers.persona) pickers.choosePersona(ownPersona);
  const persona = listings.personas.find(({ id }) => id === ownPersona) ?? pickers.persona;
  const hostId = action.kind === "api" ? undefined : hostIn(listings, persona)?.id;
  const personaId = ownPersona ?? persona?.id;
  const send = (signal: AbortSignal): Promise<Outcome> =>
    client.run(action.id, { browser_host_id: hostId, persona_id: personaId, params }, signal);
  const wasSigningIn = runs.mayBeSigningIn;
  mark("running");
  const sent = runs.send({ title, hostId, personaId, send });
  if (runs.mayBeSigningIn && !wasSigningIn) void monitor.refresh();
  const { state } = await sent;
  mark(state);
  if (state !== "done") void monitor.refresh();
}

/** Unlike an action, Stop is worth trying over a network that is only doubtful. */
async function stop(): Promise<void> {
  if (link && (link.isReachable || navigator.onLine)) await runs.stop(link.client, pickers.host?.id);
  else show(UNSENT, "Stop");
}

function pair(key: string): void {
  remember({ key });
  dismissSheet();
  hidePairing();
  link?.close();
  link = new Link(key, { onChange, onRun, cuedHosts, isSigningIn: () => runs.mayBeSigningIn });
  updateCodeBoxes(link.client, []);
  draw();
}

/** A refused key is kept, since a new one starts to work at the next deploy. */
function unpair(reason: string): void {
  link?.close();
  link = undefined;
  dismissSheet();
  draw();
  showPairing(reason);
}

onPasted(pair);
onViewChosen(redirect);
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
