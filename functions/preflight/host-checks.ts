import type { Config, Key } from "../../config/schema.ts";
import { own } from "../../core/data.ts";
import type { Outcome } from "../../core/envelope.ts";
import { type Secret, secretsIn } from "../../core/sign-in.ts";
import { ABILITIES, type Inspection, inspectionSchema, type SignIn, type Task } from "../../core/tunnel.ts";
import { VERSION } from "../../core/version.ts";
import { agentKeysOf, covers, mayRun } from "../access.ts";
import type { Gateway } from "../gateway.ts";
import { hostObject } from "../objects.ts";
import { hasOwnShape, signInOf } from "../sign-in-for.ts";
import { about, type Check, type Reporter } from "./check.ts";

export async function checkHost(gateway: Gateway, key: Key, id: string): Promise<Check[]> {
  const { config, env } = gateway;
  const report = about(`host ${id}`);
  const keys = agentKeysOf(config, id);
  const context = await gateway.contextFor(id);
  const host = hostObject(env, context);
  const ask = (task: Task): Promise<Outcome> => host.ask(keys, task, 0, context.terms);
  const version = await host.agentVersion(keys);
  const sentAt = Date.now();
  if (version === null || !(await ask({ kind: "echo" })).ok) {
    const first = keys.length > 0 ? "" : `Make its key with \`guide key create NAME --agent ${id}\`. `;
    const fix = `${first}Run \`guide agent\` on that machine, or check one host alone with --host.`;
    return [report.fail("agent", "No agent is connected.", fix)];
  }
  const connected = [
    report.pass("agent", `Connected, with a round trip of ${Date.now() - sentAt} ms.`),
    version === VERSION
      ? report.pass("version", version)
      : report.info("version", `The agent is ${version} and the gateway ${VERSION}.`, "Upgrade the older one."),
  ];

  const personas = Object.entries(config.personas).flatMap(([personaId, persona]) =>
    covers(key, "personas", personaId) ? (signInOf(config, personaId, persona) ?? []) : [],
  );
  const actions = gateway.offered().filter((action) => action.firstElement && mayRun(key, action));
  const outcome = await ask({
    kind: "inspect",
    strings: config.strings,
    selectors: [...new Set(actions.flatMap(({ firstElement }) => firstElement ?? []))],
    emails: personas.map(({ email }) => email),
    variables: personas.flatMap((persona) => variablesOf(config, persona)),
  });
  const seen = outcome.ok ? inspectionSchema.safeParse(outcome.result).data : undefined;
  if (!seen) {
    const message = outcome.ok ? "The agent's report can't be read." : outcome.message;
    return [...connected, report.fail("browser", message, "Upgrade and restart `guide agent`.")];
  }

  const sessions = personas.map((persona) => sessionCheck(report, config, persona, seen, id));
  const screen = actions.map(({ id: actionId, firstElement = "" }) =>
    seen.on_screen.includes(firstElement)
      ? report.pass(actionId, `${firstElement} is on screen.`)
      : report.info(
          actionId,
          `${firstElement} is not on this screen.`,
          `If it should be, run \`guide pick ${firstElement}\`.`,
        ),
  );
  return [...connected, ...browserChecks(report, seen), ...sessions, ...(seen.tab ? screen : [])];
}

/** The variables that the persona's sign-in reads on the agent's machine. */
function variablesOf({ sign_in_files = {} }: Config, persona: SignIn): string[] {
  const { steps, login_method, password_env, totp_env, mailbox } = persona;
  if (login_method === "manual") return [];
  const builtIn: Secret = login_method === "password" ? "password" : "code";
  const typed = steps === undefined ? [builtIn] : secretsIn(own(sign_in_files, steps)?.steps);
  const variables = { password: password_env, totp: totp_env, code: mailbox?.password_env };
  return typed.flatMap((secret) => variables[secret] ?? []);
}

function sessionCheck(report: Reporter, config: Config, persona: SignIn, seen: Inspection, hostId: string): Check {
  const name = `session of ${persona.persona_id}`;
  if (hasOwnShape(persona) && !seen.abilities?.includes(ABILITIES.signInShapes)) {
    return report.fail(name, "The agent is too old for this persona's sign-in.", "Upgrade guide on its machine.");
  }
  const unset = variablesOf(config, persona).find((variable) => !seen.variables.includes(variable));
  if (unset) return report.fail(name, `${unset} is not set for the agent.`, "Set it, and restart `guide agent`.");
  if (seen.sessions.includes(persona.email)) return report.pass(name, "Saved.");
  const fix = `Before the call, run \`guide run switch-persona --persona ${persona.persona_id} --host ${hostId}\`.`;
  const what = persona.login_method === "manual" ? "wait for you to sign in by hand" : "sign in";
  return report.info(name, `None is saved, so the first switch will ${what}.`, fix);
}

function browserChecks(report: Reporter, { browser, tab, problem }: Inspection): Check[] {
  // The agent words a problem as its cause, then its fix.
  const [cause = "", ...fix] = (problem ?? "").split(/(?<=\.) /);
  const failed = (name: string): Check => report.fail(name, cause, fix.join(" ") || "Restart the browser.");
  if (browser === null) return [failed("browser")];
  return [report.pass("browser", browser), tab === null ? failed("tenant tab") : report.pass("tenant tab", tab)];
}
