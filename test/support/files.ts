import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { stringify } from "yaml";

/** Text and bytes are written as they are, and anything else as YAML. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isRaw ? content : stringify(content));
  }
  return folder;
}

/** `onClose` is given the way to remove it: pass vitest's `onTestFinished`. */
export function tempFolder(onClose, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "guide-test-"));
  onClose(() => rmSync(folder, { recursive: true, force: true, maxRetries: 20 }));
  return writeFiles(folder, files);
}
