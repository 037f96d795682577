import * as z from "zod";
import { type Envelope, envelopeSchema } from "../../core/envelope.ts";
import { GuideError } from "../../core/errors.ts";
import { playheadSchema, startPath, type Verb, verbPath } from "../../core/playhead.ts";
import { sleep } from "../../core/timing.ts";
import { warningsOf } from "../../core/warnings.ts";
import { type Caller, call } from "../client.ts";

const PAUSE_MS = 100;
/** Enough for the longest `double_press_ms`. */
const MOST_PAUSES = 700;

const ranSchema = z.array(z.object({ title: z.string(), run: envelopeSchema })).catch([]);

export interface Rehearsed {
  /** A cue's number, or `reset`. */
  cue: number | "reset";
  title: string;
  run: Envelope;
}

export type Fields = [string, string][];

export function linesFor({ cue, title, run }: Rehearsed): string[] {
  const isDone = run.status === "success";
  const took = run.action_id === null ? "" : ` (${run.duration_ms ?? 0} ms)`;
  const notes = [
    ...(isDone ? [] : [`${run.error_code}: ${run.message}`]),
    ...warningsOf(run).map((each) => `Warning: ${each}`),
  ];
  return [
    `${String(cue).padStart(5)}  ${isDone ? "ok    " : "FAILED"}  ${title}${took}`,
    ...notes.map((note) => `${" ".repeat(15)}${note}`),
  ];
}

/** What a reset's answer says of each of its cues. */
export function resetCuesIn(answer: Envelope): Rehearsed[] {
  if (answer.status !== "success") return [{ cue: "reset", title: answer.action_id ?? "The reset", run: answer }];
  return ranSchema.parse(answer.result?.ran).map((each) => ({ cue: "reset", ...each }));
}

/** Runs each cue up to the first failure, and then the reset, so that a failed rehearsal is cleared away too. */
export async function* rehearse(
  caller: Caller,
  playbookId: string,
  where: Fields,
  values: Fields,
): AsyncGenerator<Rehearsed> {
  const send = (path: string, more: Fields = []): Promise<Envelope> =>
    call(caller, path, envelopeSchema, new URLSearchParams([...where, ...more]));
  const press = async (verb: Verb): Promise<Envelope> => {
    for (let pauses = 0; ; pauses++) {
      const answer = await send(verbPath(verb));
      // Cues come quicker here than a person's would.
      if (answer.details?.reason !== "too_soon" || pauses >= MOST_PAUSES) return answer;
      await sleep(PAUSE_MS);
    }
  };
  const started = await send(startPath(playbookId), values);
  if (started.error_code) throw new GuideError(started.error_code, `${started.error_code}: ${started.message}`);
  for (const { number, title } of playheadSchema.parse(started.result).cues) {
    const run = await press("next");
    yield { cue: number, title, run };
    if (run.status !== "success") break;
  }
  yield* resetCuesIn(await press("reset"));
}
