export type Timer = ReturnType<typeof setTimeout>;

/** A timer that keeps no process alive, so that the plugin ends when the Stream Deck app closes its socket. */
export function later(ms: number, work: () => void): Timer {
  const timer = setTimeout(work, ms);
  if (typeof timer === "object") timer.unref();
  return timer;
}
