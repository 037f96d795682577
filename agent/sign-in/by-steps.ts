/** Runs a sign-in's step file, the built-in form's or the user's, and keeps an eye on what the tenant makes of it. */
import type { Action } from "../../actions/define.ts";
import type { Page, Target } from "../../actions/page.ts";
import { type Data, dig } from "../../core/data.ts";
import { GuideError, isGuideError } from "../../core/errors.ts";
import { PERSONA, type Secret, secretsIn, signInFileName } from "../../core/sign-in.ts";
import { findingOf, selectorOf } from "../../core/steps/outline.ts";
import type { PageStage } from "../../core/steps/stage.ts";
import type { Step } from "../../core/steps.ts";
import { poll, seconds, within } from "../../core/timing.ts";
import { originOf } from "../../core/urls.ts";
import type { Strings } from "../../strings/index.ts";
import { failure, NOT_FOUND } from "../page/finder.ts";
import type { Attempt } from "./attempt.ts";
import type { CodeInbox } from "./code-inbox.ts";
import { type AwaitedCode, expectCode } from "./codes.ts";
import { notShown, notSubmitted, refused, severalUsers, someoneElse, stoppedAt } from "./failures.ts";
import { isPerson } from "./identity.ts";
import type { Secrets } from "./secrets.ts";
import type { Witness } from "./witness.ts";

/** How long the tenant's server may take over each screen. */
const SERVER_MS = 8_000;
const GLANCE_MS = 250;

export interface Script {
  action: Action;
  steps: Step[];
  strings: Strings;
  inbox: CodeInbox;
  secrets: Secrets;
}

/** The last thing typed that the tenant could refuse. */
interface Typed {
  what: Secret | "email";
  field: Target;
  /** A code may be sent as its last digit is typed. */
  isSent: boolean;
}

/** Ends the steps early: somebody is signed in, as when the presenter has typed the code themselves. */
class Arrived extends Error {}

export class SignInSteps {
  readonly #witness: Witness;
  readonly #page: Page;
  readonly #attempt: Attempt;
  readonly #script: Script;
  readonly #ended = new AbortController();
  /** What templates see. A secret is there only for the step that types it. */
  readonly #persona: Data;
  #totp: (() => string | undefined) | undefined;
  #awaited: AwaitedCode | undefined;
  #typed: Typed | undefined;
  #hasBegun = false;
  /** The element of the last step, if that was skipped for want of it. */
  #skipped: string | undefined;

  constructor(witness: Witness, attempt: Attempt, script: Script) {
    this.#witness = witness;
    this.#page = witness.page;
    this.#attempt = attempt;
    this.#script = script;
    this.#persona = { email: attempt.persona.email };
    attempt.control.atEnd(() => this.#ended.abort());
  }

  /** Resolves once the tab shows the persona on the tenant. Whatever the steps save is dropped. */
  async run(): Promise<void> {
    const { action, strings, steps, secrets } = this.#script;
    try {
      if (secretsIn(steps).includes("password")) secrets.password();
      if (secretsIn(steps).includes("totp")) this.#totp = await secrets.totp();
      await action.browser?.({
        page: this.#page,
        params: action.params.parse({}),
        strings,
        input: {},
        escort: {
          values: { [PERSONA]: this.#persona },
          before: (step, stage) => this.#before(step, stage),
          after: (step, stage, result) => this.#after(step, stage, result),
        },
      });
    } catch (error) {
      if (!(error instanceof Arrived)) await this.#explain(error);
    } finally {
      this.#ended.abort();
    }
    await this.#arrive();
  }

  /** A user's own file may have steps for after the user shows, such as to choose an organisation. */
  get #endsOnArrival(): boolean {
    return this.#attempt.persona.steps === undefined;
  }

  async #before(step: Step, stage: PageStage): Promise<PageStage | undefined> {
    const target = selectorOf(step) === undefined ? undefined : stage.target();
    const isThere = !target || (await this.#awaitElement(step, target));
    this.#skipped = isThere ? undefined : target?.name;
    if (!isThere) return undefined;
    if (!this.#hasBegun && secretsIn(this.#script.steps).includes("code")) {
      const { persona, control } = this.#attempt;
      const { inbox, secrets } = this.#script;
      this.#awaited ??= await control.step(() => expectCode(persona, inbox, secrets, this.#ended.signal));
    }
    this.#hasBegun ||= target !== undefined && !findingOf(step).optional && step.kind !== "if";
    if (step.kind !== "fill" || !target) return stage;
    for (const secret of secretsIn(step.with)) this.#persona[secret] = await this.#secret(secret, target);
    const code = String(this.#persona.code ?? this.#persona.totp ?? "").replace(/[\s-]/g, "");
    // A selector that finds a field for each character has found a row of boxes, which is typed into from its first.
    if (code.length < 2 || (await this.#page.count(target, "")) !== code.length) return stage;
    const alternatives = target.alternatives.map((each) => `${each} >> visible=true >> nth=0`);
    return { ...stage, target: () => ({ ...target, alternatives }) };
  }

  async #after(step: Step, stage: PageStage, result: unknown): Promise<unknown> {
    const { secrets } = this.#script;
    for (const secret of secretsIn(step)) delete this.#persona[secret];
    if (step.kind === "fill") {
      const [what = step.with.includes(`${PERSONA}.email`) ? ("email" as const) : undefined] = secretsIn(step.with);
      if (what) this.#typed = { what, field: stage.target(), isSent: what === "code" || what === "totp" };
    } else if (this.#typed && (step.kind === "click" || step.kind === "press")) this.#typed.isSent = true;
    if (step.kind !== "read") return result;
    // A pattern could keep a part of a secret, which would then not be known for one.
    const whole = await stage.page.capture(stage.target(), { attribute: step.attribute && stage.text(step.attribute) });
    return secrets.mask(whole) === whole ? result : step.match ? "" : secrets.mask(whole);
  }

  /** Waits for the step's element, since a server is behind each screen. False if the step is to be skipped. */
  async #awaitElement(step: Step, target: Target): Promise<boolean> {
    const { optional, timeout_ms, scroll_in } = findingOf(step);
    const looksForNone = dig(step, "visible") === false || dig(step, "at_most") !== undefined;
    if (step.kind === "if" || scroll_in || looksForNone || (optional && timeout_ms === undefined)) return true;
    const isReady = async (): Promise<boolean> => {
      await this.#throwIfRefused();
      const isShowing = await this.#shows(target);
      const mayHaveEnded = this.#endsOnArrival || (!this.#hasBegun && !isShowing);
      if (mayHaveEnded && (await this.#witness.user())) throw new Arrived();
      return isShowing;
    };
    const { control, leftMs } = this.#attempt;
    const isFirst = !this.#hasBegun && timeout_ms === undefined;
    const isThere = await (isFirst
      ? poll(leftMs(), isReady, control.signal)
      : this.#page.until(timeout_ms ?? SERVER_MS, isReady));
    if (isThere || optional) return isThere === true;
    const waited = isFirst ? this.#attempt.persona.timeout_ms : (timeout_ms ?? SERVER_MS);
    throw failure(this.#witness.tab.url, target.name, NOT_FOUND, waited).with({ step: step.kind });
  }

  async #secret(secret: Secret, field: Target): Promise<string> {
    const { secrets } = this.#script;
    const { control, leftMs, persona } = this.#attempt;
    if (secret === "password") return secrets.password();
    const late = `No code for ${persona.email} came in ${seconds(persona.timeout_ms)}.`;
    const awaited = secret === "code" ? this.#awaited : undefined;
    const next = async (): Promise<string | undefined> => {
      if (!awaited) return this.#totp?.();
      const code = await control.step(() => within(GLANCE_MS, awaited.code));
      if (code) return secrets.note(code);
      await this.#throwIfRefused();
      if (!(await this.#shows(field)) && (await this.#witness.user())) throw new Arrived();
      return undefined;
    };
    const code = await poll(leftMs(), next, control.signal);
    if (code) return code;
    throw new GuideError("AUTH_MFA_FAILED", `${late} ${awaited?.whyNoCode() ?? "Raise sign_in_timeout_ms."}`);
  }

  async #shows(target: Target): Promise<boolean> {
    return (await this.#page.read(target)) !== undefined;
  }

  async #throwIfRefused(): Promise<void> {
    const typed = this.#typed;
    const error = { ...this.#script.strings.selector("AUTH.ERROR"), frames: typed?.field.frames };
    if (typed?.isSent && (await this.#shows(error))) throw refused(this.#attempt.persona, typed.what);
  }

  /** Throws, unless the step failed only because the form had gone on without it. */
  async #explain(error: unknown): Promise<void> {
    if (!isGuideError(error) || error.code !== "ACTION_EXECUTION_FAILED") throw error;
    const { persona } = this.#attempt;
    const isOnForm = this.#witness.tab.origins.includes(originOf(this.#witness.tab.page.url()) ?? "");
    if (isOnForm && !this.#witness.tab.page.isClosed() && !this.#witness.tab.tab.dialog.aborted) {
      await this.#throwIfRefused();
      if (this.#endsOnArrival && (await this.#witness.user())) return;
    }
    if (persona.steps === undefined) throw error;
    const place = `${signInFileName(persona.steps)}, step ${error.details?.step_number}`;
    throw new GuideError(error.code, `${place}: ${error.message}`, error.details);
  }

  async #arrive(): Promise<void> {
    const { persona } = this.#attempt;
    const { tab } = this.#witness;
    const who = await tab.waitFor(SERVER_MS, async () => {
      const user = await this.#witness.user();
      if (!user) await this.#throwIfRefused();
      return user;
    });
    if (isPerson(who, persona.email)) return;
    if (who) throw typeof who === "object" ? someoneElse(persona, who.email) : severalUsers(tab.url);
    const typed = this.#typed;
    if (typed && (await this.#shows(typed.field))) {
      throw this.#skipped ? notSubmitted(this.#skipped, tab.url) : refused(persona, typed.what);
    }
    const isOver = !(await this.#witness.isUnfinished()) && (await this.#witness.shown()) !== "nobody";
    throw isOver ? notShown(persona, tab.url) : stoppedAt(persona, tab.url);
  }
}
