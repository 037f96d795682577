import { Hono } from "hono";
import { envelopeOf } from "../../core/envelope.ts";
import { GuideError } from "../../core/errors.ts";
import type { PersonaList } from "../../core/listings.ts";
import { covers, requireId } from "../access.ts";
import { deliverCode } from "../codes.ts";
import { type App, callersOnly } from "../http/guards.ts";
import { codeSchema, readRequest } from "../http/requests.ts";
import { respond } from "../http/respond.ts";
import { signInObject } from "../objects.ts";
import { hostsAskedFor } from "./hosts.ts";

export const personaRoutes = new Hono<App>();

personaRoutes.get("/config/personas", callersOnly, async (c) => {
  const { gateway, key } = c.var;
  const waiting = (await signInObject(gateway.env).list()).filter(({ host_id }) => covers(key, "hosts", host_id));
  const list: PersonaList = { personas: {} };
  for (const [id, persona] of Object.entries(gateway.config.personas)) {
    if (!covers(key, "personas", id)) continue;
    list.personas[id] = {
      id,
      role: persona.role ?? null,
      email: persona.email ?? null,
      login_method: persona.login_method,
      browser_host_id: persona.browser_host_id ?? null,
      has_api_auth: persona.api_auth !== undefined,
      awaiting_code: waiting.some(({ persona_id }) => persona_id === id),
    };
  }
  return Response.json(list);
});

personaRoutes.post("/personas/:id/code", callersOnly, async (c) => {
  const { gateway, key } = c.var;
  const id = c.req.param("id");
  requireId(gateway.config, key, "personas", id);
  const { code, browser_host_id } = await readRequest(codeSchema, c.req.raw);
  const hosts = hostsAskedFor(gateway, key, browser_host_id);
  const typed = code.replace(/[a-z]/i.test(code) ? /\s/g : /[\s-]/g, "");
  const signIn = await deliverCode(gateway, typed, (each) => each.persona_id === id && hosts.includes(each.host_id));
  if (!signIn) {
    const fix = "Press an action as that persona first, then send the new code.";
    throw new GuideError("PERSONA_ERROR", `No sign-in of "${id}" is waiting for a code, so it was dropped. ${fix}`);
  }
  const result = { persona_id: id, delivered_to: signIn.run_id };
  return respond(envelopeOf({ browser_host_id: signIn.host_id }, { ok: true, result }));
});
