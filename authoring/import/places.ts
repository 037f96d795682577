/** Follows which site and tab each step was recorded on, and turns the tenant's URLs into paths. */
import { originOf } from "../../core/urls.ts";
import type { Entry, Report } from "./recording.ts";

const CREDENTIAL = /token|secret|passw|pwd|ticket|signature|api.?key|session.?id|^(otp|jwt|sig|saml\w+)$/i;

/** Where the step took the tab. A navigation inside a frame leaves the tab where it was. */
function destinationOf(entry: Entry): string | undefined {
  const asserted = entry.frame?.length ? undefined : entry.assertedEvents?.findLast(({ url }) => url)?.url;
  return asserted ?? (entry.type === "navigate" ? entry.url : undefined);
}

function siteOf(url: string): string {
  return originOf(url) ?? "a page that is not on the web";
}

/** The steps made in the first tab while it was on the tenant. Where another site led back, a `navigate` is added. */
export function onTenant(entries: Entry[], baseUrl: string, report: Report): Entry[] {
  const isTenant = (url: string): boolean => originOf(url) === originOf(baseUrl);
  const kept: Entry[] = [];
  let away: string | undefined;
  for (const entry of entries) {
    const destination = destinationOf(entry);
    if (entry.type === "setViewport") continue;
    if (entry.target && entry.target !== "main") {
      report(entry, "Left out: it was recorded in another tab, or in another site's frame. An action drives one tab.");
    } else if (entry.type === "navigate" && isTenant(entry.url)) {
      kept.push(entry);
      // The tenant may have sent the tab on, as to its sign-in provider.
      away = destination && !isTenant(destination) ? siteOf(destination) : undefined;
    } else if (destination && isTenant(destination) && (away || entry.type === "navigate")) {
      const site = entry.type === "navigate" ? siteOf(entry.url) : away;
      report(entry, `Replaced by a goto to where it led: it was recorded on another site (${site}).`);
      kept.push({ type: "navigate", number: entry.number, url: destination });
      away = undefined;
    } else if (destination && !isTenant(destination)) {
      away = siteOf(destination);
      report(entry, `Left out: it leads to another site (${away}). An action stays on the tenant.`);
    } else if (away) report(entry, `Left out: it was recorded on another site (${away}).`);
    else kept.push(entry);
  }
  return kept;
}

export interface TenantPath {
  path: string;
  /** Whether a parameter was removed for holding a credential. */
  trimmed: boolean;
}

/** Relative to the base URL, unless it lies outside the base URL's own path. */
export function pathOf(address: string, baseUrl: string, isSecret: (text: string) => boolean): TenantPath {
  const { origin, pathname, search, hash } = new URL(address);
  const isOauthReply = /[?&#]state=/.test(search + hash);
  const withoutCredentials = (part: string): string =>
    part.replace(/([?#])([^?#=]*=[^?#]*)/g, (_all, mark: string, pairs: string) => {
      const kept = pairs.split("&").filter((pair) => {
        const [[name, value] = ["", ""]] = new URLSearchParams(pair);
        return !CREDENTIAL.test(name) && !(isOauthReply && name === "code") && !isSecret(value);
      });
      return kept.length > 0 ? mark + kept.join("&") : "";
    });
  const tail = withoutCredentials(search + hash);
  const root = new URL(baseUrl).pathname.replace(/\/$/, "");
  const inner = `${pathname}/`.startsWith(`${root}/`) ? pathname.slice(root.length) || "/" : undefined;
  const start = inner && !inner.startsWith("//") ? inner : origin + pathname;
  return { path: (start + tail).replace(/[{}]/g, encodeURIComponent), trimmed: tail !== search + hash };
}
