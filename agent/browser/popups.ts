import type { CDPSession, Page } from "playwright-core";
import type { Tenant } from "../../core/tunnel.ts";
import { originOf } from "../../core/urls.ts";
import { type Opened, type Tab, tenantOrigin } from "./tab.ts";

/** `Tab.onOpen` for a browser that Playwright owns. It tells of a pop-up only once that loads; CDP does at once. */
export function watchPopups(
  page: Page,
  session: CDPSession | undefined,
  tenant: Tenant,
  adopt: (popup: Page) => Promise<Tab>,
  listener: (opened: Opened) => void,
): () => void {
  const awaited: { tab?: Tab }[] = [];
  const announce = (): void => {
    const slot: { tab?: Tab } = {};
    awaited.push(slot);
    listener({
      state() {
        if (!slot.tab) return "loading";
        if (slot.tab.page.isClosed()) return "gone";
        const origin = originOf(slot.tab.page.url());
        return origin === undefined ? "blank" : origin === tenantOrigin(tenant) ? slot.tab : "elsewhere";
      },
    });
  };
  const arrive = (popup: Page): void => {
    if (awaited.length === 0) announce();
    const slot = awaited.shift() ?? {};
    // One that closes before it is adopted stays `loading`, which nobody waits on for long.
    adopt(popup).then(
      (tab) => Object.assign(slot, { tab }),
      () => undefined,
    );
  };
  session?.on("Page.windowOpen", announce);
  page.on("popup", arrive);
  return () => {
    session?.off("Page.windowOpen", announce);
    page.off("popup", arrive);
  };
}
