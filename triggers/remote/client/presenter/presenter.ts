/** The presenter view: what its buttons and a clicker's keys do, and what it says of each cue. */
import type { Playhead, Verb } from "../../../../core/playhead.ts";
import { playheadOf } from "../../../common/knowledge.ts";
import { type Outcome, outcomeOf, plainly } from "../../../common/outcome.ts";
import { part, setText, titleOf } from "../dom.ts";
import { onTap } from "../hold.ts";
import type { Link } from "../link.ts";
import type { Playbook } from "../listings.ts";
import { show, UNSENT } from "../outcome.ts";
import type { RunOrder, Runs } from "../runs.ts";
import { ask } from "../sheet.ts";
import { drawElapsed, drawStage, onJump } from "./stage.ts";
import { askValues, drawShelf } from "./starter.ts";

const CLICKER = new Map([
  ["PageDown", "next"],
  ["PageUp", "back"],
]);
const TICK_MS = 250;

const view = part("presenter", HTMLElement);

/** What is on show, and so what a tap is about. */
interface Scene {
  link: Link;
  playhead: Playhead;
}

export class Presenter {
  readonly #runs: Runs;
  #scene: Scene | undefined;
  #isSending = false;
  /** The playhead that the outcome line has told of. */
  #told = "";

  constructor(runs: Runs) {
    this.#runs = runs;
    for (const verb of ["next", "back", "retry", "skip"] as const) {
      onTap(part(verb, HTMLButtonElement), () => this.#cue(this.#scene, verb));
    }
    onTap(part("reset", HTMLButtonElement), () => this.#reset());
    onJump((cue) => void this.#cue(this.#scene, "jump", cue));
    window.addEventListener("keydown", (event) => this.#hearClicker(event));
    setInterval(() => this.#tick(), TICK_MS);
  }

  hide(): void {
    this.#scene = undefined;
    this.#told = "";
  }

  update(link: Link, playbooks: Playbook[], hostId: string | undefined): void {
    const playhead = playheadOf(link.known, hostId);
    this.#scene = playhead && { link, playhead };
    document.body.dataset.playhead = playhead?.state ?? "unknown";
    setText(part("playbook-title", HTMLElement), playhead?.title ?? "None started");
    drawShelf(playbooks, (playbook) => this.#start(playbook));
    if (!playhead) return;
    drawStage(playhead);
    this.#tick();
    if (!this.#isSending) this.#tell(playhead);
  }

  /** Tells of a change that another trigger made. */
  #tell(playhead: Playhead): void {
    const { state, last } = playhead;
    if (!this.#markTold(playhead)) return;
    if (state === "running") show(plainly("running", `On ${playhead.browser_host_id}.`));
    else if (last) show(outcomeOf(last.run), last.title);
    else show(plainly("ready", state === "idle" ? "Choose a playbook to start." : ""));
  }

  /** False if it already was. */
  #markTold({ browser_host_id, revision }: Playhead): boolean {
    const before = this.#told;
    this.#told = `${browser_host_id} ${revision}`;
    return this.#told !== before;
  }

  #tick(): void {
    const startedAt = this.#scene?.playhead.started_at;
    if (startedAt) drawElapsed((this.#scene?.link.client.now() ?? startedAt) - startedAt);
  }

  #hearClicker(event: KeyboardEvent): void {
    const id = CLICKER.get(event.key);
    const isChord = event.ctrlKey || event.altKey || event.metaKey;
    if (!id || isChord || view.hidden || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    if (!event.repeat) part(id, HTMLButtonElement).click();
  }

  async #start(playbook: Playbook): Promise<void> {
    const scene = this.#scene;
    if (!scene) return;
    const { browser_host_id: hostId, next, title } = scene.playhead;
    const isUnderWay = (next?.number ?? 1) > 1;
    const values = await askValues(playbook, isUnderWay ? `This gives up your place in "${title}".` : undefined);
    if (!values) return;
    await this.#send(scene, `Start ${playbook.title}`, undefined, (signal) =>
      scene.link.client.start(playbook.id, hostId, values, signal),
    );
  }

  async #reset(): Promise<void> {
    const scene = this.#scene;
    const text = "This runs the playbook's reset cues, and goes back to the first cue.";
    const question = { title: "Reset the demo?", text, warning: "This can't be undone.", yes: "Yes, reset" };
    if (await ask(question)) await this.#cue(scene, "reset");
  }

  async #cue(scene: Scene | undefined, verb: Verb, cue?: number): Promise<void> {
    if (!scene) return;
    const { browser_host_id, revision, next } = scene.playhead;
    const running = verb === "next" || verb === "retry" ? next : null;
    await this.#send(scene, running?.title ?? titleOf(verb), running?.persona_id ?? undefined, (signal) =>
      scene.link.client.cue(verb, { browser_host_id, revision, cue }, signal),
    );
  }

  /** One at a time: a tap made while another is unanswered could not be about what it will leave. */
  async #send(scene: Scene, title: string, personaId: string | undefined, send: RunOrder["send"]): Promise<void> {
    const { monitor, isReachable } = scene.link;
    if (this.#isSending) return;
    if (!isReachable) {
      show(UNSENT, title);
      return void monitor.refresh();
    }
    const sendAndLook = async (signal: AbortSignal): Promise<Outcome> => {
      const answered = send(signal);
      if (personaId) void monitor.refresh();
      const outcome = await answered;
      monitor.learn(outcome);
      if (outcome.envelope) await monitor.refresh();
      else void monitor.refresh();
      return outcome;
    };
    this.#isSending = true;
    const hostId = scene.playhead.browser_host_id;
    const { state } = await this.#runs.send({ title, hostId, personaId, send: sendAndLook });
    this.#isSending = false;
    const latest = this.#scene?.playhead;
    if (!latest) return;
    // After a double press, or an answer that was lost, the playhead may know better.
    if (state === "ignored" || state === "unknown") this.#tell(latest);
    else this.#markTold(latest);
  }
}
