/** All of the plugin's keys, the settings they share, and what a press of each kind does. */

import type { KeyAction } from "@elgato/streamdeck";
import { own } from "../../../core/data.ts";
import { deferred } from "../../../core/timing.ts";
import { executePath } from "../../../core/urls.ts";
import type { View } from "../messages.ts";
import {
  AUTOMATIC,
  type GlobalSettings,
  globalSettingsSchema,
  type KeySettings,
  keySettingsSchema,
  kindOf,
} from "../settings.ts";
import { post } from "./client.ts";
import { restingFace } from "./face.ts";
import { Key } from "./key.ts";
import { Monitor } from "./monitor.ts";
import { Problem } from "./problem.ts";
import { namedHost, nextHost, stopHost } from "./target.ts";
import { viewOf } from "./view.ts";

export interface BoardListener {
  save(settings: GlobalSettings): void;
  /** The inspector's view may have changed. */
  changed(): void;
}

export class Board {
  readonly #keys = new Map<string, Key>();
  readonly #monitor = new Monitor(() => this.#draw());
  readonly #loaded = deferred<void>();
  readonly #listener: BoardListener;
  #global = globalSettingsSchema.parse({});

  constructor(listener: BoardListener) {
    this.#listener = listener;
  }

  /** Takes the stored global settings. Ones that this release can't read count as not set. */
  load(stored: unknown): void {
    this.#use(globalSettingsSchema.safeParse(stored).data ?? globalSettingsSchema.parse({}));
    this.#loaded.resolve();
  }

  /** Saves the URL and key even if they don't work yet. A blank key keeps the saved one. */
  async connect(typedUrl: string, typedKey: string): Promise<void> {
    await this.#loaded.promise;
    const url = typedUrl.trim();
    const host = url === this.#global.url ? this.#global.host : "";
    this.#save({ version: 1, url, key: typedKey.trim() || this.#global.key, host });
    await this.refresh();
  }

  refresh(): Promise<void> {
    return this.#monitor.refresh(true);
  }

  view(id: string): View {
    const key = this.#keys.get(id);
    return viewOf(this.#global, this.#monitor.known, key?.lastFailure ?? "", key?.lastWarnings);
  }

  appear(action: KeyAction, settings: unknown): void {
    const kind = kindOf(action.manifestId);
    if (!kind) return;
    const earlier = this.#keys.get(action.id);
    const key = earlier?.kind === kind ? earlier : new Key(kind, () => this.#draw());
    this.#keys.set(action.id, key);
    key.show(action);
    this.#monitor.watch(true);
    this.configure(action.id, settings);
  }

  disappear(id: string): void {
    this.#keys.get(id)?.hide();
    this.#monitor.watch([...this.#keys.values()].some((key) => key.isVisible));
  }

  configure(id: string, settings: unknown): void {
    const key = this.#keys.get(id);
    if (key) key.settings = keySettingsSchema.safeParse(settings).data;
    this.#draw();
  }

  /** A Run key is sent even if it shows offline, since the last poll may be out of date. */
  async press(id: string, stored: unknown): Promise<void> {
    const key = this.#keys.get(id);
    if (!key) return;
    const settings = keySettingsSchema.safeParse(stored).data;
    await this.#loaded.promise;
    if (!settings) {
      key.fail(new Problem("Upgrade", "This key's settings are from a newer plugin. Upgrade, or set it up again."));
    } else if (key.kind === "switch") {
      key.clear();
      await this.#switch(settings).catch((error: unknown) => key.fail(error));
    } else {
      await key.run(() => (key.kind === "run" ? this.#run(settings) : this.#stop(settings)));
    }
    this.#draw();
    await this.#monitor.refresh();
  }

  async #run(settings: KeySettings): Promise<string[]> {
    if (!settings.action) throw new Problem("Pick action", "Choose this key's action.");
    return post(this.#global, executePath(settings.action), {
      browser_host_id: namedHost(settings, this.#global.host, this.#monitor.known),
      persona_id: settings.persona || undefined,
      pace: settings.pace || undefined,
      params: settings.params,
    });
  }

  async #stop(settings: KeySettings): Promise<string[]> {
    const host = await this.#findHost(() => stopHost(settings, this.#global.host, this.#monitor.known));
    return post(this.#global, `/hosts/${encodeURIComponent(host)}/cancel`, {});
  }

  /** Takes effect at once where the machines are known, so that the next key of a Multi Action sees it. */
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
    this.#global = settings;
    this.#monitor.use(settings);
    this.#draw();
  }

  #draw(): void {
    for (const key of this.#keys.values()) {
      key.draw(restingFace(key.kind, key.settings, this.#global.host, this.#monitor.known));
    }
    this.#listener.changed();
  }
}
