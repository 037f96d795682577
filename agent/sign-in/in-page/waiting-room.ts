declare global {
  interface Window {
    guideWaitingRoom?: { stay(): void; leave(session?: [string, string][]): void };
    guideLeftAt?: number;
    guideIsSealed?: boolean;
  }
}

/** All the code of the empty page. It returns to `back` when told, or by itself once the agent has fallen silent. */
export function waitingRoom({ back, patienceMs }: { back: string; patienceMs: number }): void {
  const isHere = new URL(back).origin === location.origin;
  // A reload by hand then brings the app back too.
  if (isHere) history.replaceState(null, "", back);
  let timer = 0;
  const leave = (session?: [string, string][]): void => {
    clearTimeout(timer);
    window.guideWaitingRoom = undefined;
    if (session) sessionStorage.clear();
    for (const [key, value] of session ?? []) sessionStorage.setItem(key, value);
    if (isHere) location.reload();
    else location.replace(back);
  };
  const stay = (): void => {
    clearTimeout(timer);
    // Nobody can say by then whose session the tab's own storage should be.
    timer = window.setTimeout(() => leave([]), patienceMs);
  };
  window.guideWaitingRoom = { stay, leave };
  stay();
}

/** True once this page is the empty one at `url`. Any other page sets out for it, once in a while. */
export function enterWaitingRoom(url: string): boolean {
  if (window.guideWaitingRoom && location.origin === new URL(url).origin) return document.readyState === "complete";
  if (location.href === url || Date.now() - (window.guideLeftAt ?? 0) < 5_000) return false;
  window.guideLeftAt = Date.now();
  location.replace(url);
  return false;
}

/** Does nothing to a page whose app is running as usual. */
export function returnToApp(session: [string, string][] | null): void {
  if (window.guideIsSealed) location.reload();
  else window.guideWaitingRoom?.leave(session ?? undefined);
}
