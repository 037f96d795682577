import type { Outcome } from "../../core/envelope.ts";
import { ABILITIES, type Inspection, inspectionSchema, type Task } from "../../core/tunnel.ts";
import { VERSION } from "../../core/version.ts";
import type { HostContext } from "../feed/news.ts";
import type { Env } from "../gateway.ts";
import { hostObject } from "../objects.ts";
import { hasOwnShape } from "../sign-in-for.ts";
import { about, type Check, type Reporter } from "./check.ts";
import type { Plan } from "./plan.ts";

export interface Examinee {
  context: HostContext;
  /** The hashes of the keys that may be its agent. */
  keys: string[];
}

export async function checkHost(env: Env, plan: Plan, { context, keys }: Examinee): Promise<Check[]> {
  const { personas, openings, strings } = plan;
  const id = context.name;
  const report = about(`host ${id}`);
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

  const outcome = await ask({
    kind: "inspect",
    strings,
    selectors: [...new Set(openings.map(({ selector }) => selector))],
    emails: personas.map(({ signIn }) => signIn.email),
    variables: personas.flatMap(({ variables }) => variables),
  });
  const seen = outcome.ok ? inspectionSchema.safeParse(outcome.result).data : undefined;
  if (!seen) {
    const message = outcome.ok ? "The agent's report can't be read." : outcome.message;
    return [...connected, report.fail("browser", message, "Upgrade and restart `guide agent`.")];
  }

  const sessions = personas.map((persona) => sessionCheck(report, persona, seen, id));
  const screen = openings.map(({ id: actionId, selector }) =>
    seen.on_screen.includes(selector)
      ? report.pass(actionId, `${selector} is on screen.`)
      : report.info(actionId, `${selector} is not on this screen.`, `If it should be, run \`guide pick ${selector}\`.`),
  );
  return [...connected, ...browserChecks(report, seen), ...sessions, ...(seen.tab ? screen : [])];
}

function sessionCheck(report: Reporter, planned: Plan["personas"][number], seen: Inspection, hostId: string): Check {
  const { signIn: persona, variables } = planned;
  const name = `session of ${persona.persona_id}`;
  if (hasOwnShape(persona) && !seen.abilities?.includes(ABILITIES.signInShapes)) {
    return report.fail(name, "The agent is too old for this persona's sign-in.", "Upgrade guide on its machine.");
  }
  const unset = variables.find((variable) => !seen.variables.includes(variable));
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
