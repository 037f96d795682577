export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Aborts on Ctrl-C and the like, and when the process that restarted this one on a newer Node goes away. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const event of [...STOP_SIGNALS, "disconnect"]) process.on(event, () => controller.abort());
  return controller.signal;
}

export function stopped(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => (signal.aborted ? resolve() : signal.addEventListener("abort", () => resolve())));
}
