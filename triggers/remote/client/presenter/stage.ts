/** Draws a playhead: the coming cue, the list, the clock and the buttons. */
import type { CueView, Playhead } from "../../../../core/playhead.ts";
import { element, part, setText, titleOf } from "../dom.ts";

const text = (id: string, words: string): void => setText(part(id, HTMLElement), words);
const list = part("cues", HTMLOListElement);
const progress = part("progress", HTMLProgressElement);

const NEXT_WORDS: Record<Playhead["state"], string> = {
  idle: "Next",
  ready: "Next",
  running: "Running",
  failed: "Try again",
  blocked: "Retry or Skip",
  ended: "The end",
};

let drawnList = "";
let drawnPlace = "";

function aboutCue({ action_id, persona_id }: CueView): string {
  if (!action_id) return "Talk";
  return persona_id ? titleOf(persona_id) : "";
}

function row(cue: CueView): HTMLLIElement {
  const number = String(cue.number);
  const words = [
    element("span", {}, number),
    " ",
    element("b", {}, cue.title),
    " ",
    element("small", {}, aboutCue(cue)),
  ];
  return element("li", {}, element("button", { type: "button", value: number }, ...words));
}

function drawList(cues: CueView[], place: number, isRunning: boolean): void {
  if (drawnList !== JSON.stringify(cues)) list.replaceChildren(...cues.map(row));
  drawnList = JSON.stringify(cues);
  for (const button of list.querySelectorAll("button")) {
    button.classList.toggle("past", Number(button.value) < place);
    button.setAttribute("aria-current", Number(button.value) === place ? "step" : "false");
    button.disabled = isRunning;
  }
}

export function drawStage({ browser_host_id, playbook_id, state, next: cue, cues, has_reset }: Playhead): void {
  const place = cue?.number ?? cues.length + 1;
  const heading = cue ? [`Cue ${place} of ${cues.length}`, aboutCue(cue)].filter(Boolean).join(" · ") : "No more cues";
  text("cue-place", heading);
  text("cue-title", cue?.title ?? "That's the whole demo");
  text("cue-notes", cue ? (cue.notes ?? "") : `${has_reset ? "Reset" : "Start it again"} before the next one.`);
  text("next-word", NEXT_WORDS[state]);
  text("next-cue", cue?.title ?? "");
  Object.assign(progress, { max: cues.length, value: place - 1 });
  drawList(cues, place, state === "running");

  const canMove = state !== "idle" && state !== "running";
  const usable = {
    next: state === "ready" || state === "failed",
    back: canMove && place > 1,
    retry: state === "failed" || state === "blocked",
    skip: canMove && cue !== null,
    reset: canMove,
  };
  for (const [id, isUsable] of Object.entries(usable)) part(id, HTMLButtonElement).disabled = !isUsable;
  part("reset", HTMLButtonElement).hidden = !has_reset;

  // The last cue's notes, or the list, may have been scrolled.
  const here = JSON.stringify([browser_host_id, playbook_id, place]);
  if (here !== drawnPlace) window.scrollTo(0, 0);
  drawnPlace = here;
}

/** As 4:07, or 1:04:07. */
export function drawElapsed(ms: number): void {
  const seconds = Math.max(0, Math.floor(ms / 1_000));
  const parts = [Math.floor(seconds / 3_600), Math.floor(seconds / 60) % 60, seconds % 60];
  const padded = parts.map((count) => String(count).padStart(2, "0")).join(":");
  text("elapsed", padded.replace(/^(00:)?0?/, ""));
}

export function onJump(jump: (cue: number) => void): void {
  list.addEventListener("click", ({ target }) => {
    const button = target instanceof Element && target.closest("button");
    if (button) jump(Number(button.value));
  });
}
