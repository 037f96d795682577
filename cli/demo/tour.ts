/** Presses every action, and looks in the sandbox for what each should have done. */

import { readFileSync } from "node:fs";
import { BUILT_IN_ACTIONS } from "../../actions/registry.ts";
import { getJson } from "../../agent/browser/discover.ts";
import { hashOf } from "../../config/files.ts";
import { type Data, dig } from "../../core/data.ts";
import { envelopeSchema } from "../../core/envelope.ts";
import { ActionError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { poll } from "../../core/timing.ts";
import { executePath } from "../../core/urls.ts";
import { ACCOUNTS } from "../../sandbox/accounts.ts";
import { BUILT_IN } from "../../strings/built-in.ts";
import { createStrings } from "../../strings/index.ts";
import { type Caller, call } from "../client.ts";
import { packageFile } from "../package-files.ts";
import type { Stage } from "./stage.ts";

const SAMPLE = "request-with-quote";
const DAY_MS = 86_400_000;

type Fields = Record<string, string>;

export async function press(caller: Caller, actionId: string, fields: Fields = {}): Promise<Data> {
  const { result, error_code, message } = await call(
    caller,
    executePath(actionId),
    envelopeSchema,
    new URLSearchParams(fields),
  );
  if (!result) throw new ActionError(`${actionId} failed with ${error_code}: ${message}`);
  return result;
}

export async function tour({ sandbox, caller, deletingKey, chromeEndpoint }: Stage): Promise<void> {
  const { state } = sandbox;
  const strings = createStrings(BUILT_IN);
  const all = [...BUILT_IN_ACTIONS.map(({ id }) => id), SAMPLE];
  const untried = new Set(all);
  const visit = async (
    id: string,
    fields: Fields,
    tookEffect: (result: Data) => unknown,
    key = caller.key,
  ): Promise<Data> => {
    const result = await press({ ...caller, key }, id, fields);
    if (!(await poll(LIMITS.findMs, async () => Boolean(await tookEffect(result))))) {
      throw new ActionError(`${id} reported success, but the sandbox shows no effect.`);
    }
    untried.delete(id);
    console.log(`          checked  ${id} took effect`);
    return result;
  };
  const tabIsAt = async (path: string): Promise<boolean> =>
    JSON.stringify(await getJson(chromeEndpoint, "/json/list")).includes(`"${sandbox.url}${path}"`);
  const request = (id: unknown): (typeof state.requests)[number] | undefined =>
    state.requests.find((each) => each.id === id);
  const event = (id: unknown): (typeof state.events)[number] | undefined => state.events.find((each) => each.id === id);
  const isSignedIn = (email: string): boolean => [...state.sessions.values()].includes(email);

  await visit("switch-persona", { persona_id: "buyer" }, () => isSignedIn(ACCOUNTS.buyer.email));
  await visit("open-intake-dashboard", {}, () => tabIsAt(strings.path("INTAKE.DASHBOARD").value));
  const text = strings.text("INTAKE.CONVEYOR_BELT_REQUEST");
  const before = state.effects.length;
  await visit("fill-intake-basic", {}, () => JSON.stringify(state.effects.slice(before)).includes(text));

  const quote = hashOf(readFileSync(packageFile("config", "files", "quote.pdf")));
  await visit(SAMPLE, { "params.days": "30" }, ({ number }) => {
    const { status, attachments, metadata } = request(number) ?? {};
    // The date is the laptop's, which is within a day of UTC's.
    const isDue = Math.abs(Date.parse(`${metadata?.dueDate}T12:00Z`) - Date.now() - 30 * DAY_MS) < 1.5 * DAY_MS;
    return status === "submitted" && attachments?.[0]?.sha256 === quote && isDue;
  });

  const title = strings.text("INTAKE.ALT_TITLE");
  const made = await visit(
    "create-intake-request",
    { "params.title": title },
    ({ id }) => request(id)?.title === title,
  );
  const id = String(made.id);
  await visit("get-intake-request", { "params.id": id }, (found) => found.title === request(id)?.title);
  await visit("global-search", { "params.query": title }, () => tabIsAt(`/intake/${id}`));
  const metadata = { "params.ids": id, "params.metadata": '{"tour":true}' };
  await visit("update-request-metadata", metadata, () => dig(request(id), "metadata.tour"));
  await visit(
    "update-request-status",
    { "params.id": id },
    () => request(id)?.status === strings.text("INTAKE.APPROVED_STATUS"),
  );

  const prepared = await visit("prepare-demo-data", {}, (result) => event(dig(result, "event.id")));
  const draft = String(dig(prepared, "requests.1.id"));
  await visit("delete-draft", { "params.id": draft }, () => !request(draft), deletingKey);
  const first = String(dig(prepared, "event.id"));
  await visit(
    "configure-sourcing-event",
    { "params.event_id": first, "params.sealed": "true" },
    () => event(first)?.sealed,
  );
  await visit("add-three-suppliers", {}, () => event(first)?.suppliers.length === 3);
  const second = String((await visit("create-sourcing-event", {}, (result) => event(result.id))).id);
  await visit("add-event-suppliers", { "params.event_id": second }, () => event(second)?.suppliers.length === 3);
  await visit("run-three-way-match", {}, () => state.matches.some(({ outcome }) => outcome === "matched"));
  await visit("create-three-bids-event", {}, (result) => {
    const shown = dig(result, "event.id");
    return event(shown)?.bids.length === 3 && tabIsAt(strings.path("SOURCING.EVENT_BIDS", { id: shown }).value);
  });

  await visit("switch-persona", { persona_id: "supplier" }, () => isSignedIn(ACCOUNTS.supplier.email));
  await visit(
    "switch-persona",
    { persona_id: "buyer" },
    (result) => result.sign_in === "restored" && state.mail.length === 2,
  );
  const left = untried.size > 0 ? ` It does not visit ${[...untried].join(", ")}.` : "";
  console.log(`\nThe tour passed: ${all.length - untried.size} actions took effect in the sandbox.${left}`);
}
