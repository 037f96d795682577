/** Fills in the tenant's sign-in form. Nothing that the page says is quoted: it might repeat the code. */
import type { Page } from "../../actions/page.ts";
import { type Environment, readEnv } from "../../core/env.ts";
import { GuideError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { seconds, within } from "../../core/timing.ts";
import type { SignIn } from "../../core/tunnel.ts";
import type { Selector, Strings } from "../../strings/index.ts";
import type { RunControl } from "../run-control.ts";
import type { CodeInbox } from "./code-inbox.ts";

/** How long the tenant's server may take over each step of the form. */
const SERVER_MS = 8_000;
const GLANCE_MS = 250;

export interface Form {
  page: Page;
  strings: Strings;
  signIn: SignIn;
  control: RunControl;
  inbox: CodeInbox;
  env: Environment;
  /** How much of the sign-in's time is left. */
  leftMs(): number;
  isSignedIn(): Promise<boolean>;
}

export async function submitForm(form: Form): Promise<void> {
  const { page, strings, signIn } = form;
  const byPassword = signIn.login_method === "password";
  const shows = async (selector: Selector): Promise<boolean> => (await page.read(selector)) !== undefined;
  const { isSignedIn } = form;
  const isRefused = (): Promise<boolean> => shows(strings.selector("AUTH.ERROR"));
  const secretField = strings.selector(byPassword ? "AUTH.PASSWORD_INPUT" : "AUTH.CODE_INPUT");
  const password = byPassword ? passwordOf(form) : undefined;

  await page.fill(strings.selector("AUTH.EMAIL_INPUT"), signIn.email);
  const expected = byPassword ? undefined : await form.control.step(() => form.inbox.open());
  if (!byPassword || !(await shows(secretField))) await page.click(strings.selector("AUTH.SEND_CODE_BUTTON"));
  const isAnswered = async (): Promise<boolean> => (await shows(secretField)) || (await isRefused()) || isSignedIn();
  if (!(await page.until(SERVER_MS, isAnswered))) await page.expect({ ...secretField, timeoutMs: 0 });
  if (await isRefused()) {
    throw new GuideError("AUTH_ERROR", `Raindrop refused ${signIn.email}. Check the persona's email in personas.yaml.`);
  }
  const secret = expected ? await awaitCode(form, expected.code, isSignedIn) : password;
  if (secret === undefined) return;
  await page.fill(secretField, secret);

  // Some forms submit by themselves at the last digit.
  const submit = strings.selector("AUTH.SUBMIT_BUTTON");
  await page.until(LIMITS.findMs, async () => (await shows(submit)) || (await isSignedIn()) || isRefused());
  if (!(await isSignedIn()) && !(await isRefused())) {
    await page.click(submit).catch(async (error: unknown) => {
      if (!(await isSignedIn())) throw error;
    });
  }
  await page.until(SERVER_MS, async () => (await isSignedIn()) || isRefused());
  if (await isSignedIn()) return;
  const hint = "If the sign-in did work, correct selectors.AUTH.CURRENT_USER.";
  throw byPassword
    ? new GuideError(
        "AUTH_ERROR",
        `Raindrop did not accept ${signIn.email}'s password. Check ${signIn.password_env}. ${hint}`,
      )
    : new GuideError(
        "AUTH_MFA_FAILED",
        `Raindrop did not accept the code for ${signIn.email}. Press again for a new one. ${hint}`,
      );
}

function passwordOf({ env, signIn }: Form): string {
  const name = signIn.password_env ?? "";
  // Read as it stands: a password may end in a space.
  if (readEnv(env, name)) return String(env[name]);
  const message = `${name} is not set on the agent's machine. Set it to the password of "${signIn.persona_id}"`;
  throw new GuideError("PERSONA_ERROR", `${message}, and restart \`guide agent\`.`);
}

/** Undefined if the presenter got there first, and typed the code into the page themselves. */
async function awaitCode(
  form: Form,
  arrival: Promise<string>,
  isSignedIn: () => Promise<boolean>,
): Promise<string | undefined> {
  const { control, signIn, leftMs } = form;
  while (leftMs() > 0) {
    const code = await control.step(() => within(Math.min(GLANCE_MS, leftMs()), arrival));
    if (code || (await isSignedIn())) return code;
  }
  const fix = `Look for mail_ignored in the Worker's log, or POST it to /personas/${signIn.persona_id}/code.`;
  throw new GuideError("AUTH_MFA_FAILED", `No code for ${signIn.email} came in ${seconds(signIn.timeout_ms)}. ${fix}`);
}
