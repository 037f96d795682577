import { type ComponentProps, type MouseEvent, type ReactNode, useEffect, useSyncExternalStore } from "react";

function subscribe(onChange: () => void): () => void {
  addEventListener("popstate", onChange);
  return () => removeEventListener("popstate", onChange);
}

export function usePath(): string {
  return useSyncExternalStore(subscribe, () => location.pathname);
}

export function navigate(path: string, { replace = false } = {}): void {
  if (replace || path === location.pathname) history.replaceState(null, "", path);
  else history.pushState(null, "", path);
  dispatchEvent(new PopStateEvent("popstate"));
  scrollTo(0, 0);
}

/** A click with a modifier key is left to the browser, which opens a new tab or window. */
export function Link({ to, onClick, ...props }: ComponentProps<"a"> & { to: string }): ReactNode {
  function follow(event: MouseEvent<HTMLAnchorElement>): void {
    if (event.metaKey || event.ctrlKey || event.shiftKey) return;
    event.preventDefault();
    onClick?.(event);
    navigate(to);
  }
  return <a {...props} href={to} onClick={follow} />;
}

/** `to` is a path in this app or an address on another origin. */
export function Redirect({ to }: { to: string }): ReactNode {
  useEffect(() => {
    if (to.startsWith("/")) navigate(to, { replace: true });
    else location.replace(to);
  }, [to]);
  return null;
}
