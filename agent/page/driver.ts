import type { Capture, ClickOptions, Expectation, LocalFile, Page, PressOptions, Target } from "../../actions/page.ts";
import { ActionError, isGuideError } from "../../core/errors.ts";
import type { Pace } from "../../core/fields.ts";
import { LIMITS } from "../../core/limits.ts";
import { poll, within } from "../../core/timing.ts";
import type { Tenant } from "../../core/tunnel.ts";
import { joinUrl, originOf } from "../../core/urls.ts";
import type { Named, Strings } from "../../strings/index.ts";
import { tenantOrigin } from "../browser/tab.ts";
import type { GuardedTab } from "./guarded-tab.ts";
import { check } from "./moves/check.ts";
import { click, hover } from "./moves/click.ts";
import { drag } from "./moves/drag.ts";
import { fill } from "./moves/fill.ts";
import { goto } from "./moves/goto.ts";
import { capture, expect, isShowing } from "./moves/observe.ts";
import { GLIDE_MS } from "./moves/point-out.ts";
import { press } from "./moves/press.ts";
import { select } from "./moves/select.ts";
import { endSpotlight, isLit, spotlight } from "./moves/spotlight.ts";
import { upload } from "./moves/upload.ts";
import { Scene } from "./scene.ts";
import { find } from "./search.ts";

const RENDER_MS = 50;
const TIDY_MS = 250;

export function urlOf(tenant: Tenant, path: Named): string {
  const url = path.value.startsWith("/") ? joinUrl(tenant.base_url, path.value) : path.value;
  if (originOf(url) === tenantOrigin(tenant)) return url;
  throw new ActionError(`paths.${path.name} leads off the tenant. Give a path that starts with a slash.`);
}

/** The Page that actions are given. Each kind of move has a file in moves/, with its own check. */
export class Driver implements Page {
  readonly #scene: Scene;
  readonly #tenant: Tenant;
  readonly #tidied: Promise<void> | undefined;

  constructor(tab: GuardedTab, tenant: Tenant, strings: Strings, pace: Pace) {
    this.#scene = new Scene(tab, strings, pace === "natural");
    this.#tenant = tenant;
    this.#tidied = isLit() ? within(TIDY_MS, endSpotlight()) : undefined;
  }

  /** The tab that the run is in. */
  get tab(): GuardedTab {
    return this.#scene.tab;
  }

  /** Call after the last step. It notes what deserves a look, and takes the pointer away. */
  async finish(): Promise<void> {
    const scene = this.#scene;
    await this.#tidied;
    // The last step has landed, whatever becomes of a tab that it opened.
    await scene.trail.follow(true).catch(() => undefined);
    if (this.tab.tab.dialog.aborted) scene.warn("A dialog is left open. Answer it in the browser.");
    else if (scene.isNatural) await within(TIDY_MS, scene.trail.doc.leave());
  }

  goto(path: Named, { inApp = false } = {}): Promise<void> {
    return this.#step("goto", path.name, (scene) => goto(scene, urlOf(this.#tenant, path), path.name, inApp));
  }

  fill(target: Target, text: string): Promise<void> {
    return this.#step("fill", target.name, (scene) => fill(scene, target, text));
  }

  click(target: Target, options: ClickOptions = {}): Promise<void> {
    return this.#step("click", target.name, (scene) => click(scene, target, options));
  }

  hover(target: Target): Promise<void> {
    return this.#step("hover", target.name, (scene) => hover(scene, target));
  }

  press(key: string, target?: Target, options: PressOptions = {}): Promise<void> {
    return this.#step("press", target?.name, (scene) => press(scene, key, target, options));
  }

  select(target: Target, option: string): Promise<void> {
    return this.#step("select", target.name, (scene) => select(scene, target, option));
  }

  check(target: Target, checked: boolean): Promise<void> {
    return this.#step("check", target.name, (scene) => check(scene, target, checked));
  }

  upload(target: Target, files: LocalFile[]): Promise<void> {
    return this.#step("upload", target.name, (scene) => upload(scene, target, files));
  }

  drag(from: Target, to: Target): Promise<void> {
    return this.#step("drag", from.name, (scene) => drag(scene, from, to));
  }

  spotlight(target: Target, caption?: string): Promise<void> {
    return this.#step("spotlight", target.name, (scene) => spotlight(scene, target, caption));
  }

  scroll(target: Target): Promise<void> {
    return this.#step("scroll", target.name, async (scene) => {
      await scene.settle();
      const { doc, ref } = await find(scene, target);
      await doc.tab.act(() => doc.ask("scrollTo", ref, scene.isNatural));
      if (scene.isNatural) await doc.tab.pause(GLIDE_MS);
    });
  }

  expect(target: Target, expectation: Expectation = {}): Promise<void> {
    return this.#step("expect", target.name, (scene) => expect(scene, target, expectation));
  }

  isShowing(target: Target): Promise<boolean> {
    return this.#step("look for", target.name, (scene) => isShowing(scene, target));
  }

  capture(target: Target, options: Capture = {}): Promise<string> {
    return this.#step("read", target.name, (scene) => capture(scene, target, options));
  }

  read(target: Target): Promise<string | undefined> {
    return this.#step("read", target.name, async (scene) => (await scene.look(target, { several: true })).found?.text);
  }

  /**
   * Every text of every match, shown or in a closed menu, with their `alt`, `title` and `aria-label`. It doesn't wait.
   */
  describe(target: Target): Promise<string[]> {
    return this.#step("read", target.name, async (scene) => {
      const { found } = await scene.look(target, { several: true, hidden: "all" });
      return (await found?.doc.call("wordsIn", found.refs)) ?? [];
    });
  }

  count(target: Target, containing: string): Promise<number> {
    return this.#step(
      "count",
      target.name,
      async (scene) => (await scene.look(target, { several: true, containing })).found?.count ?? 0,
    );
  }

  async settle(): Promise<void> {
    await this.#scene.settle();
    const { activity } = this.tab.tab;
    if (!activity.fetching) return;
    await poll(LIMITS.findMs / 2, () => !activity.fetching, this.tab.control.signal);
    await this.tab.pause(RENDER_MS);
  }

  async until(ms: number, condition: () => Promise<boolean>): Promise<boolean> {
    return (await this.#scene.waitFor(ms, condition)) ?? false;
  }

  pause(ms: number): Promise<void> {
    return this.#step("pause", undefined, () => this.tab.pause(ms));
  }

  /** Playwright's own messages can quote what was typed, so none is passed on. */
  async #step<T>(step: string, name: string | undefined, work: (scene: Scene) => Promise<T>): Promise<T> {
    try {
      await this.#tidied;
      if (isLit() && step !== "pause") await within(TIDY_MS, endSpotlight());
      return await work(this.#scene);
    } catch (error) {
      const message = `The browser could not ${step} ${name ?? "here"} on ${this.tab.url}. Check its kind and value.`;
      throw (isGuideError(error) ? error : new ActionError(message)).with({ step, string: name, page: this.tab.url });
    }
  }
}
