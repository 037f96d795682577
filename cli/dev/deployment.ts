import { createRegistry } from "../../actions/registry.ts";
import type { Config, Key } from "../../config/schema.ts";
import { mapValues } from "../../core/data.ts";

/**
 * The configuration as `dev` serves it. There is one machine, so every press goes to the default host, and only the
 * two throw-away keys get in. The caller's names every action, so that a destructive one can be tried too.
 */
export function forOneMachine(config: Config, caller: Key, agent: Key): Config {
  const host = config.settings.default_browser_host_id;
  return {
    ...config,
    settings: { ...config.settings, allowed_ips: [] },
    hosts: Object.fromEntries(Object.entries(config.hosts).filter(([id]) => id === host)),
    personas: mapValues(config.personas, ({ browser_host_id: _host, ...persona }) => persona),
    keys: [
      { ...caller, actions: createRegistry(config.step_files).ids },
      { ...agent, agent: host },
    ],
  };
}
