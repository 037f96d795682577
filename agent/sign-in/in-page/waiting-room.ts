declare global {
  interface Window {
    guideWaitingRoom?: { stay(): void; leave(session?: [string, string][]): void };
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
