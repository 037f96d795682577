import type { Host, Settings } from "../config/schema.ts";
import type { Welcome } from "../core/tunnel.ts";

/** What an agent learns of the configuration as it connects, and keeps until it connects again. */
export function termsOf(settings: Settings, { region: _region, ...host }: Host): Pick<Welcome, "host" | "tenant"> {
  return { host, tenant: { base_url: settings.raindrop_base_url, login_origins: settings.login_origins } };
}
