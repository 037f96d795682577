/** What the phone keeps between visits. Where storage is blocked, it lasts as long as the page. */
const SLOT = "raindrop-demo-remote";
const VERSION = 1;

export interface Memory {
  key?: string;
  /** Unset until one is picked. */
  host?: string;
  persona?: string;
  view?: string;
}

function load(): Memory {
  const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
  try {
    const stored: Record<string, unknown> = JSON.parse(localStorage.getItem(SLOT) ?? "{}");
    if (stored.version !== VERSION) return {};
    return { key: text(stored.key), host: text(stored.host), persona: text(stored.persona), view: text(stored.view) };
  } catch {
    return {};
  }
}

let memory = load();

export function recall(): Readonly<Memory> {
  return memory;
}

export function remember(change: Memory): void {
  memory = { ...memory, ...change };
  try {
    if (memory.key === undefined) localStorage.removeItem(SLOT);
    else localStorage.setItem(SLOT, JSON.stringify({ version: VERSION, ...memory }));
  } catch {
    // Storage is blocked or full.
  }
}

export function forget(): void {
  remember({ key: undefined, host: undefined, persona: undefined, view: undefined });
}
