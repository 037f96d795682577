/** The frame is as large as the window, so that the app lays itself out in the same way, and lies beside it. */
export function addFrame({ name, url }: { name: string; url: string }): void {
  const frame = Object.assign(document.createElement("iframe"), { name, src: url, inert: true });
  // It can't take the tab elsewhere, open a window or show a dialog.
  frame.setAttribute("sandbox", "allow-scripts allow-same-origin allow-forms");
  frame.style.cssText = "all: initial; position: fixed; top: 0; left: -200vw; width: 100vw; height: 100vh";
  document.documentElement.append(frame);
}

export function removeFrame(name: string): void {
  for (const frame of [...document.getElementsByName(name)]) frame.remove();
}

/** Whether Back or Forward brought this page up, in which case no server was asked for it. */
export function isFromHistory(): boolean {
  const [entry] = performance.getEntriesByType("navigation");
  return entry instanceof PerformanceNavigationTiming && entry.type === "back_forward";
}
