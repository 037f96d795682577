/** All of the plugin's keys, the settings they share, and what a press of each kind does. */

import type { KeyAction } from "@elgato/streamdeck";
import { own } from "../../../core/data.ts";
import { deferred } from "../../../core/timing.ts";
import { Client } from "../../common/client.ts";
import { type Knowledge, playheadOf } from "../../common/knowledge.ts";
import { later, type Timer } from "../../common/later.ts";
import { Monitor } from "../../common/monitor.ts";
import type { Outcome } from "../../common/outcome.ts";
import { Problem } from "../../common/problem.ts";
import type { Connect, View } from "../messages.ts";
import {
  AUTOMATIC,
  type GlobalSettings,
  globalSettingsSchema,
  isCueKind,
  type KeySettings,
  keySettingsSchema,
  kindOf,
} from "../settings.ts";
import { isDrastic, pressCue } from "./cue-press.ts";
import { restingFace } from "./face.ts";
import { Key } from "./key.ts";
import { Sequence } from "./sequence.ts";
import { keyHost, namedHost, nextHost } from "./target.ts";
import { transportTo } from "./transport.ts";
import { viewOf, withoutPassword } from "./view.ts";

/** With no feed. Actions, personas and playbooks change only with a deploy. */
const POLL_MS = { hosts: 15_000, personas: 10 * 60_000, catalog: 10 * 60_000 };
/** The feed outlasts the last visible key by this much, so that a change of page costs no request. */
const LINGER_MS = 10_000;

type Turn = "alone" | "first step" | "later step";

export interface BoardListener {
  save(settings: GlobalSettings): void;
  /** The inspector's view may have changed. */
  changed(): void;
}

export class Board {
  readonly #keys = new Map<string, Key>();
  readonly #loaded = deferred<void>();
  readonly #listener: BoardListener;
  readonly #sequence = new Sequence();
  #global = globalSettingsSchema.parse({});
  #monitor = this.#newMonitor();
  #isLoaded = false;
  #linger: Timer | undefined;

  constructor(listener: BoardListener) {
    this.#listener = listener;
  }

  /** Takes the stored global settings. Ones that this release can't read count as not set. */
  load(stored: unknown): void {
    this.#isLoaded = true;
    this.#use(globalSettingsSchema.safeParse(stored).data ?? globalSettingsSchema.parse({}));
    this.#loaded.resolve();
  }

  /** Saves the URL and key even if they don't work yet. A blank key keeps the saved one. */
  async connect(typed: Connect): Promise<void> {
    await this.#loaded.promise;
    const saved = this.#global;
    const url = typed.url.trim();
    this.#save({
      version: 1,
      url,
      key: typed.key.trim() || saved.key,
      host: url === saved.url ? saved.host : "",
      proxy: typed.proxy === withoutPassword(saved.proxy) ? saved.proxy : typed.proxy.trim() || undefined,
      // Windows puts quotes round a path that is copied.
      caFile: typed.caFile.trim().replace(/^"(.*)"$/, "$1") || undefined,
    });
    await this.refresh();
  }

  async refresh(): Promise<void> {
    await this.#loaded.promise;
    await this.#monitor.refresh(true);
  }

  view(id: string): View {
    return viewOf(this.#global, this.#monitor.known, this.#keys.get(id));
  }

  appear(action: KeyAction, settings: unknown): void {
    const kind = kindOf(action.manifestId);
    if (!kind) return;
    const earlier = this.#keys.get(action.id);
    const key = earlier?.kind === kind ? earlier : new Key(kind, () => this.#draw());
    this.#keys.set(action.id, key);
    key.show(action);
    this.#watch();
    this.configure(action.id, settings);
  }

  disappear(id: string): void {
    this.#keys.get(id)?.hide();
    this.#watch();
  }

  configure(id: string, settings: unknown): void {
    const key = this.#keys.get(id);
    if (key) key.settings = keySettingsSchema.safeParse(settings).data;
    this.#draw();
  }

  async press(id: string, stored: unknown, isInMultiAction = false): Promise<void> {
    const key = this.#keys.get(id);
    if (!key) return;
    const run = (turn: Turn): Promise<boolean> => this.#act(key, keySettingsSchema.safeParse(stored).data, turn);
    const isStop = key.kind === "stop";
    if (isInMultiAction) {
      const skip = (why: Problem): void => key.fail(why);
      await this.#sequence.add({ id, isStop, skip, run: (follows) => run(follows ? "later step" : "first step") });
    } else {
      if (isStop) this.#sequence.stop();
      await run("alone");
    }
    this.#draw();
    // A playbook's key has seen to this already.
    if (!isCueKind(key.kind)) await this.#monitor.refresh();
  }

  /** Resolves with whether it worked. A key is sent even if it shows offline, since that may be out of date. */
  async #act(key: Key, settings: KeySettings | undefined, turn: Turn): Promise<boolean> {
    const { kind } = key;
    await this.#loaded.promise;
    try {
      if (!settings) {
        throw new Problem("Upgrade", "This key's settings are from a newer plugin. Upgrade, or set it up again.");
      }
      if (kind === "run" || kind === "stop") {
        return await key.run(() => (kind === "run" ? this.#run(settings, turn) : this.#stop(settings)));
      }
      if (kind === "switch") {
        key.clear();
        await this.#switch(settings);
        return true;
      }
      const { known } = this.#monitor;
      const host = keyHost(settings, this.#global.host, known);
      // A step of a Multi Action has no face on which to ask.
      if (turn === "alone" && isDrastic(kind, playheadOf(known, host)) && !key.confirm()) return false;
      return await key.run(() => pressCue(this.#monitor, kind, settings, host, turn === "later step"));
    } catch (error) {
      key.fail(error);
      return false;
    }
  }

  /** Two steps of a Multi Action that are alike are both meant, so the gateway mustn't join them. */
  async #run(settings: KeySettings, turn: Turn): Promise<Outcome> {
    if (!settings.action) throw new Problem("Pick action", "Choose this key's action.");
    const fields = {
      browser_host_id: namedHost(settings, this.#global.host, this.#monitor.known),
      persona_id: settings.persona || undefined,
      pace: settings.pace || undefined,
      params: settings.params,
    };
    const { client } = this.#monitor;
    return turn === "alone" ? client.run(settings.action, fields) : client.runApart(settings.action, fields);
  }

  async #stop(settings: KeySettings): Promise<Outcome> {
    const host = await this.#findHost(() => keyHost(settings, this.#global.host, this.#monitor.known));
    return this.#monitor.client.stop(host);
  }

  /** Takes effect at once where the machines are known, so that the next press sees it. */
  async #switch({ host }: KeySettings): Promise<void> {
    const choose = (): string | undefined => {
      const { known } = this.#monitor;
      if (host === AUTOMATIC) return "";
      return host ? own(known.hosts?.browser_hosts ?? {}, host)?.id : nextHost(this.#global.host, known);
    };
    const chosen = choose() ?? (await this.#findHost(choose));
    this.#save({ ...this.#global, host: chosen });
  }

  /** Asks the gateway only if what is already known gives no machine. */
  async #findHost(find: () => string | undefined): Promise<string> {
    if (find() === undefined) await this.#monitor.refresh();
    const host = find();
    if (host !== undefined) return host;
    throw this.#monitor.known.problem ?? new Problem("No machine", "Choose one of the listed machines for this key.");
  }

  #save(settings: GlobalSettings): void {
    this.#listener.save(settings);
    this.#use(settings);
  }

  #use(settings: GlobalSettings): void {
    const isSameGateway = (["url", "key", "proxy", "caFile"] as const).every(
      (each) => settings[each] === this.#global[each],
    );
    this.#global = settings;
    if (!isSameGateway) {
      this.#monitor.stop();
      this.#monitor = this.#newMonitor();
    }
    this.#watch();
    this.#draw();
  }

  #newMonitor(): Monitor {
    const cuedHosts = (known: Knowledge): (string | undefined)[] =>
      [...this.#keys.values()].map(({ kind, settings, isVisible }) =>
        isVisible && settings && isCueKind(kind) ? keyHost(settings, this.#global.host, known) : undefined,
      );
    const client = new Client(transportTo(this.#global));
    return new Monitor(client, { every: () => POLL_MS, cuedHosts, onChange: () => this.#draw() });
  }

  #watch(): void {
    clearTimeout(this.#linger);
    if (![...this.#keys.values()].some((key) => key.isVisible)) {
      this.#linger = later(LINGER_MS, () => this.#monitor.stop());
    } else if (this.#isLoaded) {
      this.#monitor.start();
    }
  }

  #draw(): void {
    for (const key of this.#keys.values()) {
      key.draw(restingFace(key.kind, key.settings, this.#global.host, this.#monitor.known));
    }
    this.#listener.changed();
  }
}
