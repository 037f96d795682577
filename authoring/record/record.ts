/** One recording, from attaching to letting go. */
import type { Config } from "../../config/schema.ts";
import { abortable, poll, sleep, within } from "../../core/timing.ts";
import { originOf } from "../../core/urls.ts";
import { entryOf } from "../../strings/table.ts";
import { type Venue, Visit } from "../live/visit.ts";
import { announcer } from "./announce.ts";
import { Ear } from "./listen.ts";
import { Script } from "./script.ts";

const SIGN_IN_FIELDS = ["AUTH.PASSWORD_INPUT", "AUTH.CODE_INPUT"];
const LOOK_MS = 100;
/** How long the last step's result is waited for, if it hasn't shown by the time of Ctrl-C. */
const RESULT_MS = 1_500;

/** Ends when the venue's signal aborts or Chrome closes. It fails only before the person has done anything. */
export async function record(id: string, config: Config, venue: Venue): Promise<Script> {
  const baseUrl = config.settings.raindrop_base_url;
  const script = new Script();
  const ear = new Ear(script, baseUrl);
  const secretFields = SIGN_IN_FIELDS.flatMap((name) => entryOf(config.strings, "selectors", name) ?? []);
  const visit = new Visit(venue, { job: "record", secretFields }, ear);
  const announce = announcer(script, id, config, venue.say);
  const finish = (): Promise<unknown> => Promise.all([...visit.tabs].map((tab) => tab.tellAll("finish")));
  let announcing: NodeJS.Timeout | undefined;
  try {
    const { page } = await visit.begin();
    if (originOf(page.url()) === originOf(baseUrl) && !script.last) script.goto(page.url());
    venue.say(`Recording ${id}. Do it in Chrome, then press Ctrl-C here.`);
    announcing = setInterval(() => void ear.caughtUp().then(() => announce(false)), LOOK_MS);
    await abortable(visit.lost, venue.signal).catch(() => undefined);
    const isLost = !venue.signal.aborted;
    if (isLost) venue.say("Chrome or its tab has closed, so the recording ends here.");
    await finish();
    const { last } = script;
    const leftMs = isLost || !last || !("act" in last) ? 0 : last.at + RESULT_MS - Date.now();
    if (leftMs > 0) await poll(leftMs, () => script.last?.sign?.isLandmark).then(() => sleep(LOOK_MS));
    await finish();
    await within(RESULT_MS, ear.caughtUp());
  } finally {
    clearInterval(announcing);
    await visit.end();
  }
  announce(true);
  return script;
}
