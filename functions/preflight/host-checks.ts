import type { Key } from "../../config/schema.ts";
import type { Outcome } from "../../core/envelope.ts";
import { type Inspection, inspectionSchema, type Task } from "../../core/tunnel.ts";
import { VERSION } from "../../core/version.ts";
import { agentKeysOf, covers, mayRun } from "../access.ts";
import { type Gateway, hostObject } from "../gateway.ts";
import { about, type Check, type Reporter } from "./check.ts";

export async function checkHost(gateway: Gateway, key: Key, id: string): Promise<Check[]> {
  const { config, env, registry } = gateway;
  const report = about(`host ${id}`);
  const keys = agentKeysOf(config, id);
  const host = hostObject(env, id);
  const ask = (task: Task): Promise<Outcome> => host.ask(keys, task);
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

  const personas = Object.entries(config.personas).filter(
    ([personaId, { login_method }]) => login_method !== "none" && covers(key, "personas", personaId),
  );
  const actions = registry.all().filter((action) => action.firstElement && mayRun(key, action));
  const outcome = await ask({
    kind: "inspect",
    strings: config.strings,
    selectors: [...new Set(actions.flatMap(({ firstElement }) => firstElement ?? []))],
    emails: personas.flatMap(([, { email }]) => email ?? []),
    variables: personas.flatMap(([, { password_env }]) => password_env ?? []),
  });
  const seen = outcome.ok ? inspectionSchema.safeParse(outcome.result).data : undefined;
  if (!seen) {
    const message = outcome.ok ? "The agent's report can't be read." : outcome.message;
    return [...connected, report.fail("browser", message, "Upgrade and restart `guide agent`.")];
  }

  const sessions = personas.map(([personaId, { email = "", login_method, password_env = "" }]) => {
    const name = `session of ${personaId}`;
    if (login_method === "password" && !seen.variables.includes(password_env)) {
      return report.fail(name, `${password_env} is not set for the agent.`, "Set it, and restart `guide agent`.");
    }
    if (seen.sessions.includes(email)) return report.pass(name, "Saved.");
    const fix = `Before the call, run \`guide run switch-persona --persona ${personaId} --host ${id}\`.`;
    return report.info(name, "None is saved, so the first switch will sign in.", fix);
  });
  const screen = actions.map(({ id: actionId, firstElement = "" }) =>
    seen.on_screen.includes(firstElement)
      ? report.pass(actionId, `${firstElement} is on screen.`)
      : report.info(actionId, `${firstElement} is not on this screen.`),
  );
  return [...connected, ...browserChecks(report, seen), ...sessions, ...(seen.tab ? screen : [])];
}

function browserChecks(report: Reporter, { browser, tab, problem }: Inspection): Check[] {
  // The agent words a problem as its cause, then its fix.
  const [cause = "", ...fix] = (problem ?? "").split(/(?<=\.) /);
  const failed = (name: string): Check => report.fail(name, cause, fix.join(" ") || "Restart the browser.");
  if (browser === null) return [failed("browser")];
  return [report.pass("browser", browser), tab === null ? failed("tenant tab") : report.pass("tenant tab", tab)];
}
