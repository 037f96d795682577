import type { ClickOptions, Expectation, Page, Target } from "../../actions/page.ts";
import { ActionError, isGuideError, reasonOf } from "../../core/errors.ts";
import type { Pace } from "../../core/fields.ts";
import { LIMITS } from "../../core/limits.ts";
import { poll } from "../../core/timing.ts";
import type { Tenant } from "../../core/tunnel.ts";
import { joinUrl, originOf } from "../../core/urls.ts";
import type { Named, Strings } from "../../strings/index.ts";
import { tenantOrigin } from "../browser/tab.ts";
import { Finder, type Found } from "./finder.ts";
import type { GuardedTab } from "./guarded-tab.ts";
import { highlight, scrollTo } from "./in-page/show.ts";
import * as input from "./input.ts";
import { navigate } from "./navigate.ts";

const HIGHLIGHT_MS = 450;
const RENDER_MS = 50;
const FADE_MS = 1_000;

export function urlOf(tenant: Tenant, path: Named): string {
  const url = path.value.startsWith("/") ? joinUrl(tenant.base_url, path.value) : path.value;
  if (originOf(url) === tenantOrigin(tenant)) return url;
  throw new ActionError(`paths.${path.name} leads off the tenant. Give a path that starts with a slash.`);
}

/** The Page that actions are given. */
export class Driver implements Page {
  readonly #tab: GuardedTab;
  readonly #finder: Finder;
  readonly #tenant: Tenant;
  readonly #strings: Strings;
  readonly #natural: boolean;

  constructor(tab: GuardedTab, tenant: Tenant, strings: Strings, pace: Pace) {
    this.#tab = tab;
    this.#finder = new Finder(tab);
    this.#tenant = tenant;
    this.#strings = strings;
    this.#natural = pace === "natural";
  }

  /** The tab that the run is in. */
  get tab(): GuardedTab {
    return this.#tab;
  }

  /** Call after the last step. */
  async finish(): Promise<void> {
    if (this.#tab.tab.dialog.aborted)
      this.#tab.control.warnings.add("A dialog is left open. Answer it in the browser.");
  }

  goto(path: Named): Promise<void> {
    return this.#step("goto", path.name, async () => {
      const status = await navigate(this.#tab, urlOf(this.#tenant, path));
      if (status >= 400) {
        throw new ActionError(`${this.#tab.url} answered HTTP ${status}. Check paths.${path.name} in strings.yaml.`);
      }
    });
  }

  fill(target: Target, text: string): Promise<void> {
    return this.#step("fill", target.name, async () => {
      await this.#pointOut(target);
      const found = await this.#finder.find(target, "type", async (field) => {
        if (field.control !== "text") return true;
        return this.#natural ? input.typeOut(this.#tab, field, text) : input.insert(this.#tab, text);
      });
      if (found.control === "select") await this.#selectNative(target, found, text);
      if (found.control === "picker") await this.#tab.act(() => found.locator.fill(text, this.#tab.patience));
      if (!found.control) throw this.#finder.failure(target.name, "is not a field that takes text", 0);
    });
  }

  click(target: Target, options: ClickOptions = {}): Promise<void> {
    return this.#step("click", target.name, async () => {
      await this.#pointOut(target);
      await input.click(this.#tab, this.#finder, target, options);
    });
  }

  hover(target: Target): Promise<void> {
    return this.#step("hover", target.name, async () => {
      await this.#pointOut(target);
      await input.hover(this.#tab, this.#finder, target);
    });
  }

  press(key: string, target?: Target): Promise<void> {
    return this.#step("press", target?.name, async () => {
      if (target) await this.#finder.find(target, "focus");
      await input.press(this.#tab, key).catch((error: unknown) => {
        if (!/Unknown key/.test(reasonOf(error))) throw error;
        throw new ActionError(`"${key}" is not a key. Use a name such as Enter, Tab, ArrowDown or Control+K.`);
      });
    });
  }

  select(target: Target, option: string): Promise<void> {
    return this.#step("select", target.name, async () => {
      await this.#pointOut(target);
      const found = await this.#finder.find(target, "look");
      if (found.control === "select") return this.#selectNative(target, found, option);
      const inList = { frames: target.frames, timeoutMs: target.timeoutMs };
      const entry = { ...this.#strings.selector("WIDGETS.OPTION", { option }), ...inList };
      const isListed = async (): Promise<boolean> => (await this.read(entry)) !== undefined;
      const wasShut = !(await isListed());
      if (wasShut) await input.click(this.#tab, this.#finder, target, {});
      if (found.control === "text" && !(await isListed())) await this.fill(target, option);
      if (!(await this.until(target.timeoutMs ?? LIMITS.findMs, isListed))) throw this.#noOption(target, option);
      await this.click(entry);
      const stillOpen = { ...this.#strings.selector("WIDGETS.MULTIPLE_CHOICE_LIST"), ...inList };
      if ((await this.read(stillOpen)) !== undefined) await input.press(this.#tab, "Escape");
      // A list that is still fading would be taken for the next one's.
      if (wasShut) await this.until(FADE_MS, async () => !(await isListed()));
    });
  }

  check(target: Target, checked: boolean): Promise<void> {
    return this.#step("check", target.name, async () => {
      const found = await this.#finder.find(target, "look");
      if (found.checked === undefined) throw this.#finder.failure(target.name, "is not a checkbox, radio or switch", 0);
      if (found.checked === checked) return;
      await this.click(target);
      const changed = async (): Promise<boolean> =>
        (await this.#finder.look(target, { intent: "look" })).found?.checked !== !checked;
      if (!(await this.until(LIMITS.findMs, changed)))
        throw this.#finder.failure(target.name, "did not change", LIMITS.findMs);
    });
  }

  scroll(target: Target): Promise<void> {
    return this.#step("scroll", target.name, async () => {
      const { locator } = await this.#finder.find(target, "look");
      await this.#tab.act(() => locator.evaluate(scrollTo, this.#natural, this.#tab.patience));
      if (this.#natural) await this.#tab.pause(HIGHLIGHT_MS);
    });
  }

  expect(target: Target, { text, atMost, atLeast = atMost === undefined ? 1 : 0 }: Expectation = {}): Promise<void> {
    return this.#step("expect", target.name, async () => {
      const ms = target.timeoutMs ?? LIMITS.findMs;
      let count = 0;
      const holds = async (): Promise<boolean> => {
        count = await this.#count(target, text);
        // Nothing is there while a page loads, which says nothing of whether it has gone.
        return count >= atLeast && count <= (atMost ?? count) && (count > 0 || !this.#tab.loading);
      };
      if (await this.until(ms, holds)) return;
      const wanted = text ?? target.showing;
      const problem =
        count === 0 ? "was not found" : `has ${count} visible, which is too ${count < atLeast ? "few" : "many"},`;
      throw this.#finder.failure(target.name, wanted ? `showing ${JSON.stringify(wanted)} ${problem}` : problem, ms);
    });
  }

  read(target: Target): Promise<string | undefined> {
    return this.#step(
      "read",
      target.name,
      async () => (await this.#finder.look(target, { intent: "look" }, true)).found?.text,
    );
  }

  count(target: Target, text: string): Promise<number> {
    return this.#step("count", target.name, () => this.#count(target, text));
  }

  async settle(): Promise<void> {
    const { activity } = this.#tab.tab;
    if (!activity.fetching) return;
    await poll(LIMITS.findMs / 2, () => !activity.fetching, this.#tab.control.signal);
    await this.#tab.pause(RENDER_MS);
  }

  async until(ms: number, condition: () => Promise<boolean>): Promise<boolean> {
    return (await this.#tab.waitFor(ms, async () => (await condition()) || undefined)) ?? false;
  }

  pause(ms: number): Promise<void> {
    return this.#step("pause", undefined, () => this.#tab.pause(ms));
  }

  /** Playwright's own messages can quote what was typed, so none is passed on. */
  async #step<T>(step: string, name: string | undefined, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      const message = `The browser could not ${step} ${name ?? "here"} on ${this.#tab.url}. Check its kind and value.`;
      throw (isGuideError(error) ? error : new ActionError(message)).with({ step, string: name, page: this.#tab.url });
    }
  }

  async #count(target: Target, containing: string | undefined): Promise<number> {
    return (await this.#finder.look(target, { intent: "look", containing }, true)).found?.count ?? 0;
  }

  /** At the natural pace, shows the audience where the next thing will happen. */
  async #pointOut(target: Target): Promise<void> {
    if (!this.#natural) return;
    const { locator } = await this.#finder.find(target, "look");
    await this.#tab.read(() => locator.evaluate(highlight, HIGHLIGHT_MS - 50, this.#tab.patience));
    await this.#tab.pause(HIGHLIGHT_MS);
  }

  async #selectNative(target: Target, { locator }: Found, option: string): Promise<void> {
    const select = locator.locator("xpath=descendant-or-self::select | self::label[not(.//select)]");
    await this.#tab
      .act(() => select.selectOption(option, this.#tab.patience))
      .catch((error: unknown) => {
        throw isGuideError(error) ? error : this.#noOption(target, option);
      });
  }

  #noOption(target: Target, option: string): Error {
    return new ActionError(
      `${target.name} offers no ${JSON.stringify(option)} on ${this.#tab.url}. Give an option's label.`,
    );
  }
}
