/**
 * Keeps the display on while `isWanted`, and returns a function to call when that changes. A browser drops the lock
 * whenever the page is hidden, may grant it only after a touch, and offers none on a plain-http address.
 */
export function keepAwake(isWanted: () => boolean): () => Promise<void> {
  let lock: WakeLockSentinel | undefined;
  let isAsking = false;

  const update = async (): Promise<void> => {
    if (!("wakeLock" in navigator) || isAsking) return;
    if (isWanted() && !document.hidden && lock?.released !== false) {
      isAsking = true;
      lock = await navigator.wakeLock.request("screen").catch(() => undefined);
      isAsking = false;
    }
    if (!isWanted()) await lock?.release();
  };
  document.addEventListener("visibilitychange", update);
  document.addEventListener("click", update);
  return update;
}
