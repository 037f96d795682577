/** Which Chrome `record` and `pick` go to. */
import { Option } from "commander";
import type { Venue } from "../authoring/live/visit.ts";
import type { Config } from "../config/schema.ts";
import { own } from "../core/data.ts";
import { ConfigError } from "../core/errors.ts";
import { httpUrl } from "../core/urls.ts";
import { runningDev } from "./dev/running.ts";
import { stopSignal } from "./stop-signal.ts";

export interface CdpOption {
  cdp?: string;
}

export function cdpOption(): Option {
  return new Option(
    "--cdp <url>",
    "Chrome's debugging URL or profile folder (else guide dev's, else the default host's)",
  );
}

function defaultEndpoint({ hosts, settings }: Config): string {
  const host = own(hosts, settings.default_browser_host_id);
  if (host?.kind === "cdp") return httpUrl(host.host, host.port);
  const fix = "Start `guide dev`, or give --cdp with your Chrome's debugging URL.";
  throw new ConfigError(`The default host, ${settings.default_browser_host_id}, has no window to work in. ${fix}`);
}

export function venueFor({ cdp }: CdpOption, folder: string, config: Config): Venue {
  const { raindrop_base_url: base_url, login_origins } = config.settings;
  return {
    endpoint: cdp ?? runningDev(folder)?.cdp ?? defaultEndpoint(config),
    tenant: { base_url, login_origins },
    say: (line) => console.log(line),
    signal: stopSignal(),
  };
}
