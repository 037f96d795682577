import type { BrowserContext, Page } from "playwright-core";
import type { Tenant } from "../../core/tunnel.ts";
import { originOf } from "../../core/urls.ts";
import type { CdpSocket } from "./cdp-socket.ts";
import { Dialogs } from "./dialogs.ts";
import type { CdpMessage } from "./guest-rules.ts";
import { newTrail, Presence } from "./presence.ts";
import { raise } from "./raise.ts";
import { createTab, type Opened, signInOrigins, tenantOrigin } from "./tab.ts";
import { BLANK, type TenantTab, targetSchema } from "./tenant-tab.ts";
import { grabsKeyboard } from "./windows.ts";

type Identity = Pick<TenantTab, "id" | "url" | "profile" | "openerId">;

/** Keeps attached to the tabs that are on the tenant, and to no others. A tab stays ours while it signs in. */
export class TenantTabs {
  readonly presence: Presence;
  readonly #cdp: CdpSocket;
  readonly #tenant: Tenant;
  readonly #onChange: () => void;
  readonly #tabs = new Map<string, TenantTab>();
  #isWatching = false;
  #grabsKeyboard = false;

  constructor(cdp: CdpSocket, context: BrowserContext, tenant: Tenant, onChange: () => void) {
    this.#cdp = cdp;
    this.#tenant = tenant;
    this.#onChange = onChange;
    cdp.listen((event) => this.#handle(event));
    this.presence = new Presence(cdp, (sessionId) => this.#withSession(sessionId)?.trail);
    // A page that closes before it is identified is simply gone.
    context.on("page", (page) => this.#identify(context, page).catch(() => undefined));
  }

  /** Chrome reports every open tab before it answers. */
  async watch(): Promise<void> {
    this.#grabsKeyboard = await grabsKeyboard(this.#cdp);
    await this.#cdp.call("Target.setDiscoverTargets", { discover: true, filter: [{ type: "page" }] });
    this.#isWatching = true;
  }

  /** Those on the tenant itself; failing that, and if asked, those on their way to it. */
  list(signedOutToo: boolean): TenantTab[] {
    const all = this.all();
    const onTenant = all.filter(({ url }) => originOf(url) === tenantOrigin(this.#tenant));
    return onTenant.length === 0 && signedOutToo ? all : onTenant;
  }

  all(): TenantTab[] {
    return [...this.#tabs.values()];
  }

  /** The same tab, attached afresh. */
  renew(entry: TenantTab): TenantTab {
    this.#detach(entry);
    return this.#attach(entry, entry.trail);
  }

  async open(): Promise<TenantTab> {
    const { targetId } = await this.#cdp.call("Target.createTarget", { url: BLANK });
    const { targetInfo } = await this.#cdp.call("Target.getTargetInfo", { targetId });
    return this.#attach({ id: String(targetId), url: BLANK, profile: targetSchema.parse(targetInfo).browserContextId });
  }

  #withSession(id: unknown): TenantTab | undefined {
    return id === undefined ? undefined : this.all().find((each) => each.sessionId === id);
  }

  #handle({ method, params = {}, sessionId }: CdpMessage): void {
    if (!/^(Target\.|Inspector\.|Page\.frameNavigated)/.test(method ?? "")) return;
    const entry = this.#withSession(sessionId ?? params.sessionId);
    if (method === "Target.targetCreated" || method === "Target.targetInfoChanged") this.#consider(params.targetInfo);
    else if (method === "Target.attachedToTarget" && !sessionId) this.#attached(params);
    else if (method === "Target.targetDestroyed") this.#tabs.delete(String(params.targetId));
    else if (!entry) return;
    else if (method === "Target.detachedFromTarget" && !sessionId) this.#tabs.delete(entry.id);
    else if (method === "Inspector.targetCrashed") entry.crashed = true;
    else if (method === "Inspector.targetReloadedAfterCrash" || params.type === "BackForwardCacheRestore") {
      Object.assign(entry, { crashed: false, outdated: true });
    }
    this.#onChange();
  }

  #consider(info: unknown): void {
    const target = targetSchema.safeParse(info).data;
    if (target?.type !== "page" || target.subtype) return;
    const { targetId, url, openerId, browserContextId: profile } = target;
    const entry = this.#tabs.get(targetId);
    const origin = originOf(url) ?? "";
    if (!entry) {
      if (origin !== tenantOrigin(this.#tenant)) return;
      const { trail } = this.#attach({ id: targetId, url, profile, openerId });
      const isOpenedByRun = this.#tabs.get(openerId ?? "")?.trail.engaged;
      if (isOpenedByRun) this.presence.visit(trail, "is here");
    } else if (signInOrigins(this.#tenant).includes(origin)) entry.url = url;
    // Between two pages Chrome may give no address at all. The next page's follows.
    else if (url !== "" && url !== entry.url) this.#detach(entry);
  }

  #attach({ id, url, profile, openerId }: Identity, trail = newTrail(this.#isWatching)): TenantTab {
    const entry: TenantTab = { id, url, profile, openerId, trail, crashed: false };
    this.#tabs.set(id, entry);
    this.#cdp.call("Target.attachToTarget", { targetId: id, flatten: true }).then(
      ({ sessionId }) => {
        entry.sessionId = String(sessionId);
        if (this.#tabs.get(id) !== entry) this.#detach(entry);
      },
      () => this.#detach(entry),
    );
    return entry;
  }

  /** This event comes before the answer to the call, and before the news that the tab had already crashed. */
  #attached({ targetInfo, sessionId }: Record<string, unknown>): void {
    const entry = this.#tabs.get(targetSchema.safeParse(targetInfo).data?.targetId ?? "");
    if (entry) entry.sessionId ??= String(sessionId);
  }

  #detach(entry: TenantTab): void {
    if (this.#tabs.get(entry.id) === entry) this.#tabs.delete(entry.id);
    if (entry.sessionId) this.#cdp.tell("Target.detachFromTarget", { sessionId: entry.sessionId });
  }

  async #identify(context: BrowserContext, page: Page): Promise<void> {
    const dialogs = new Dialogs(page, true);
    const session = await context.newCDPSession(page);
    // This second session would otherwise stay on a tab that has left the tenant.
    const release = (): unknown => session.detach().catch(() => undefined);
    if (page.isClosed()) release();
    else page.once("close", release);
    const { targetId, browserContextId = "" } = (await session.send("Target.getTargetInfo")).targetInfo;
    const entry = this.#tabs.get(targetId);
    if (!entry) return;
    const tab = await createTab(page, session, {
      dialogs,
      profile: browserContextId,
      cdp: (method, params) => this.#cdp.call(method, params, entry.sessionId),
      raise: (when) => raise(this.#cdp, this.presence, entry, when),
      onOpen: (listener) => this.#onOpen(targetId, listener),
      pressTakesKeyboard: () => this.#grabsKeyboard && !this.presence.hasKeyboard(entry.trail),
      engage: () => this.#engage(entry),
    });
    if (!page.isClosed()) entry.tab = tab;
  }

  #engage({ trail, sessionId }: TenantTab): () => void {
    const count = (change: number): Promise<unknown> => {
      trail.engaged += change;
      const params = { enabled: trail.engaged > 0 };
      return this.#cdp.call("Emulation.setFocusEmulationEnabled", params, sessionId).catch(() => undefined);
    };
    void count(1);
    return () => {
      trail.releasing++;
      void count(-1).then(() => trail.releasing--);
    };
  }

  #onOpen(openerId: string, listener: (opened: Opened) => void): () => void {
    const urls = new Map<string, string>();
    const stateOf = (id: string): ReturnType<Opened["state"]> => {
      const [entry, url] = [this.#tabs.get(id), urls.get(id)];
      if (entry) return entry.tab ?? "loading";
      if (url === undefined) return "gone";
      return url === "" ? "loading" : url === BLANK ? "blank" : "elsewhere";
    };
    return this.#cdp.listen(({ method, params }) => {
      if (method === "Target.targetDestroyed") urls.delete(String(params?.targetId));
      if (method !== "Target.targetCreated" && method !== "Target.targetInfoChanged") return;
      const target = targetSchema.safeParse(params?.targetInfo).data;
      const isNew = method === "Target.targetCreated" && target?.openerId === openerId;
      if (target && (isNew || urls.has(target.targetId))) urls.set(target.targetId, target.url);
      if (target && isNew) listener({ state: () => stateOf(target.targetId) });
    });
  }
}
