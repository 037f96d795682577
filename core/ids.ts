export function newId(): string {
  return crypto.randomUUID();
}

/** A UUID whose first group is a hash of the run log that keeps it, so that a look-up needn't ask every host. */
export function newRunId(logName: string): string {
  return runIdPrefix(logName) + newId().slice(8);
}

/** FNV-1a. Stored ids depend on it: never change it. */
export function runIdPrefix(logName: string): string {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(logName)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export async function sha256(text: string): Promise<string> {
  return hex(new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text))));
}

/** 192 random bits, so a fast unsalted hash is enough to store it. */
export function newKey(): string {
  return `rdk_${hex(crypto.getRandomValues(new Uint8Array(24)))}`;
}

/** Whether pasted text could be a key at all, and so can go in a header. */
export function couldBeKey(text: string): boolean {
  return /^[!-~]+$/.test(text);
}

export async function hashKey(key: string): Promise<string> {
  return `sha256:${await sha256(key)}`;
}
