/** Why a tab is not the persona. Nothing that the page says is quoted but an address: it might repeat a secret. */
import { GuideError } from "../../core/errors.ts";
import type { SignIn } from "../../core/tunnel.ts";

export function severalUsers(url: string): GuideError {
  return new GuideError(
    "AUTH_ERROR",
    `selectors.AUTH.CURRENT_USER shows more than one account on ${url}, so who is signed in can't be told. ` +
      "Narrow the selector in strings.yaml to the account in use.",
    { string: "AUTH.CURRENT_USER" },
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
    { string: "AUTH.CURRENT_USER" },
  );
}

export function notKept({ email }: SignIn, url: string): GuideError {
  return new GuideError(
    "AUTH_ERROR",
    `${email} was shown as signed in, but no longer once ${url} was loaded. If a screen follows the form, add it to ` +
      "a sign_in file. Otherwise check that the sign-in outlasts a reload in this browser.",
  );
}
