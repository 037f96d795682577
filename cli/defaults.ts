export const DEFAULTS = {
  bind: "127.0.0.1",
  gatewayPort: 8000,
  /** The one that the sample configuration names. */
  sandboxPort: 4100,
  configFolder: "config",
} as const;
