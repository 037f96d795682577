/** What is wrong between a persona and the rest of the configuration. */
import { own } from "../core/data.ts";
import { secretsIn, signInFileName } from "../core/sign-in.ts";
import type { StepFile } from "../core/steps.ts";
import { type Problem, unknownName } from "../core/validate.ts";
import type { Persona } from "./schema.ts";

export interface Around {
  personas: Record<string, Persona>;
  signInFiles: Record<string, StepFile>;
  senders: string[];
}

const fold = (text = ""): string => text.normalize("NFKC").replace(/\s+/g, " ").toLowerCase();

export function personaProblems(persona: Persona, { personas, signInFiles, senders }: Around): Problem[] {
  const problems: Problem[] = [];
  const add = (key: string, message: string): unknown => problems.push({ path: [key], message });
  const { sign_in: name, shown_as } = persona;
  const file = name === undefined ? undefined : own(signInFiles, name);
  if (name !== undefined && !file) {
    add("sign_in", `${unknownName("sign-in file", name, Object.keys(signInFiles))} Write ${signInFileName(name)}.`);
  }
  for (const secret of secretsIn(file?.steps)) {
    if (secret === "code" || persona[`${secret}_env`]) continue;
    const cause = `${signInFileName(name ?? "")} types {{ persona.${secret} }}.`;
    add("sign_in", `${cause} Add ${secret}_env, the variable that holds it on the agent's machine.`);
  }
  if (persona.mailbox && senders.length === 0) {
    add("mailbox", "No mail would count. List the tenant's sender under mfa_senders in settings.yaml.");
  }
  const isTwin = (other: Persona): boolean =>
    fold(other.shown_as) === fold(shown_as) && fold(other.email) !== fold(persona.email);
  const [twin] = shown_as ? (Object.entries(personas).find(([, other]) => isTwin(other)) ?? []) : [];
  if (twin) add("shown_as", `"${twin}" is shown as this too, so the two can't be told apart. Give text that differs.`);
  return problems;
}
