import { dig } from "../../../core/data.ts";
import { ActionError } from "../../../core/errors.ts";
import { LIMITS } from "../../../core/limits.ts";
import { originOf } from "../../../core/urls.ts";
import type { GuardedTab } from "../guarded-tab.ts";
import { navigate, reloadAt } from "../navigate.ts";
import type { Scene } from "../scene.ts";
import { THOROUGH } from "../wake.ts";

/** How long an app that has heard of the move is given to show it, once its timers and requests are done. */
const FOLLOW_MS = 500;

/** Whether anything in the page would hear of a move. True where that can't be told. */
async function hasRouter({ tab: { cdp } }: GuardedTab): Promise<boolean> {
  if (!cdp) return true;
  const listenersOf = async (expression: string): Promise<unknown[]> => {
    const objectId = dig(await cdp("Runtime.evaluate", { expression }), "result.objectId");
    const { listeners } = objectId ? await cdp("DOMDebugger.getEventListeners", { objectId }) : {};
    return Array.isArray(listeners) ? listeners.map((each) => dig(each, "type")) : [];
  };
  const [onWindow, onNavigation] = await Promise.all([listenersOf("window"), listenersOf("window.navigation")]);
  // One listener for `navigate` is our own.
  return (
    onWindow.some((type) => type === "popstate" || type === "hashchange") ||
    onNavigation.filter((type) => type === "navigate").length > 1
  );
}

/** `moved` means that the address has changed, and the app has not followed. */
async function route(scene: Scene, url: string): Promise<"followed" | "moved" | "not tried"> {
  const { doc } = scene.trail;
  const { tab } = doc;
  if (originOf(tab.page.url()) !== originOf(url)) return "not tried";
  await doc.start("watchPage");
  if (!(await tab.read(() => hasRouter(tab).catch(() => false)))) return "not tried";
  if ((await doc.call("planRoute", url)) === false) return "followed";
  const wake = scene.stir(doc);
  if ((await tab.act(() => doc.ask("makeChange"))) === false) return "not tried";
  const hasFollowed = async (): Promise<boolean> => (await doc.call("hasFollowed")) !== false;
  if (await hasFollowed()) return "followed";
  await wake.settled(THOROUGH, LIMITS.loadMs);
  return (await scene.waitFor(FOLLOW_MS, hasFollowed)) ? "followed" : "moved";
}

export async function goto(scene: Scene, url: string, name: string, inApp: boolean): Promise<void> {
  // Leaving at once would cut off what the last click is saving.
  await scene.settle();
  const routed = inApp ? await route(scene, url) : "not tried";
  if (routed === "followed") return;
  scene.wake = undefined;
  const status = await (routed === "moved" ? reloadAt : navigate)(scene.tab, url);
  if (status >= 400)
    throw new ActionError(`${scene.tab.url} answered HTTP ${status}. Check paths.${name} in strings.yaml.`);
}
