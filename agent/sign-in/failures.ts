/** Why a tab is not the persona. Nothing that the page says is quoted but an address: it might repeat a secret. */
import { GuideError, isGuideError } from "../../core/errors.ts";
import { type Secret, signInFileName } from "../../core/sign-in.ts";
import type { SignIn } from "../../core/tunnel.ts";

const CURRENT_USER = "AUTH.CURRENT_USER";

/** The sign-in itself went through, and only the reading of who it is failed. That is no reason to undo it. */
export function isOnlyUnreadable(error: unknown): boolean {
  return isGuideError(error) && error.code === "AUTH_ERROR" && error.details?.string === CURRENT_USER;
}

export function severalUsers(url: string): GuideError {
  return new GuideError(
    "AUTH_ERROR",
    `selectors.AUTH.CURRENT_USER shows more than one account on ${url}, so who is signed in can't be told. ` +
      "Narrow the selector in strings.yaml to the account in use.",
    { string: CURRENT_USER },
  );
}

export function someoneElse({ email, persona_id }: SignIn, shown: string): GuideError {
  return new GuideError(
    "AUTH_ERROR",
    `The sign-in ended as ${shown}, not ${email}. If another site signed them in, list it under login_origins. ` +
      `If that is how "${persona_id}" is shown, give it as its shown_as.`,
  );
}

export function notShown({ email, persona_id }: SignIn, url: string): GuideError {
  return new GuideError(
    "AUTH_ERROR",
    `The sign-in reached ${url}, but selectors.AUTH.CURRENT_USER doesn't show ${email} there. Correct the selector, ` +
      `or if the page shows a name, give that as the shown_as of "${persona_id}".`,
    { string: CURRENT_USER },
  );
}

export function notKept({ email }: SignIn, url: string): GuideError {
  return new GuideError(
    "AUTH_ERROR",
    `${email} was shown as signed in, but no longer once ${url} was loaded. If a screen follows the form, add it to ` +
      "a sign_in file. Otherwise check that the sign-in outlasts a reload in this browser.",
  );
}

export function refused({ email, password_env, totp_env }: SignIn, what: Secret | "email"): GuideError {
  switch (what) {
    case "email":
      return new GuideError("AUTH_ERROR", `Raindrop refused ${email}. Check the persona's email in personas.yaml.`);
    case "password":
      return new GuideError("AUTH_ERROR", `Raindrop did not accept ${email}'s password. Check ${password_env}.`);
    case "code":
      return new GuideError(
        "AUTH_MFA_FAILED",
        `Raindrop did not accept the code for ${email}. Press again for a new one.`,
      );
    case "totp":
      return new GuideError(
        "AUTH_MFA_FAILED",
        `Raindrop did not accept the authenticator's code for ${email}. Check ${totp_env} and the laptop's clock.`,
      );
  }
}

export function notSubmitted(name: string, url: string): GuideError {
  const message = `${name} was not found on ${url}, so the form was not sent. Correct it in strings.yaml.`;
  return new GuideError("ACTION_EXECUTION_FAILED", message, { string: name });
}

export function stoppedAt({ email, steps }: SignIn, url: string): GuideError {
  const file =
    steps === undefined ? "Give the persona a sign_in file with steps" : `Add steps to ${signInFileName(steps)}`;
  return new GuideError(
    "AUTH_ERROR",
    `The sign-in of ${email} stopped at ${url}, which asks for something more. ${file} for that screen, ` +
      "or set login_method: manual.",
  );
}
