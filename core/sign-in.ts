/** Sign-in files: step files that travel and are checked with the actions, under ids that no action can have. */
import { references, templatesIn } from "./template.ts";

export const SIGN_IN_FOLDER = "sign-in";

/** The name that only a sign-in file's templates have. */
export const PERSONA = "persona";
export const SECRETS = ["password", "code", "totp"] as const;
export type Secret = (typeof SECRETS)[number];

export function signInId(name: string): string {
  return `${SIGN_IN_FOLDER}/${name}`;
}

export function isSignInId(id: string): boolean {
  return id.startsWith(signInId(""));
}

export function withSignIns<File>(actions: Record<string, File>, signIns: Record<string, File>): Record<string, File> {
  return { ...actions, ...Object.fromEntries(Object.entries(signIns).map(([name, file]) => [signInId(name), file])) };
}

export function signInFileName(name: string): string {
  return `${signInId(name)}.yaml`;
}

/** The secrets that the templates inside a value name. */
export function secretsIn(value: unknown): Secret[] {
  const named = templatesIn(value).flatMap(references);
  return SECRETS.filter((secret) => named.includes(`${PERSONA}.${secret}`));
}

/** API work that names no persona runs as this one. */
export const SERVICE_PERSONA = "service";
