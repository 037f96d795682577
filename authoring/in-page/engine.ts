/** Playwright's selector engine, which is what replays a step. */

import { refOf } from "../../agent/page/in-page/refs.ts";
import { sight } from "../../agent/page/in-page/sight.ts";

interface Engine {
  parseSelector(selector: string): unknown;
  querySelectorAll(parsed: unknown, root: Node): Element[];
  utils: {
    getAriaRole(element: Element): string | null;
    getElementAccessibleNameText(element: Element, includeHidden: boolean): string;
  };
}

export type EngineLoader = () => new (window: Window, options: object) => Engine;

let load: EngineLoader | undefined;
let loaded: Engine | undefined;

export function useEngine(loader: EngineLoader): void {
  load = loader;
}

export function engine(): Engine {
  if (loaded) return loaded;
  if (!load) throw new Error("The script has not been started.");
  const Base = load();
  // These would leave listeners in the page for good.
  Object.assign(Base.prototype, { _setupGlobalListenersRemovalDetection() {}, _setupHitTargetInterceptors() {} });
  loaded = new Base(window, { browserName: "chromium", customEngines: [], testIdAttributeName: "" });
  return loaded;
}

export function matchesOf(selector: string): Element[] {
  try {
    return engine().querySelectorAll(engine().parseSelector(selector), document);
  } catch {
    return [];
  }
}

/** Whether a step would take this element, and see no other. */
export function findsOnly(selector: string, element: Element): boolean {
  const { seen } = sight(matchesOf(selector), { hidden: "file inputs" });
  return seen?.count === 1 && seen.ref === refOf(element);
}

export function roleOf(element: Element): string {
  return (engine().utils.getAriaRole(element) ?? "").replace(/^(generic|none|presentation|paragraph)$/, "");
}

export function accessibleName(element: Element): string {
  return engine().utils.getElementAccessibleNameText(element, false).replace(/\s+/g, " ").trim();
}
