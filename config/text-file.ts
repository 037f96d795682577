import { readFileSync } from "node:fs";
import { ConfigError, reasonOf, systemCode } from "../core/errors.ts";

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

/** UTF-8 or UTF-16, with any line ending. A legacy code page can't be told from another, so it is refused. */
function decodeText(bytes: Uint8Array, name: string): string {
  const encoding = encodingOf(bytes);
  const tidy = (text: string): string =>
    text
      .replace(/^\uFEFF+/, "")
      .replace(/\r+\n|\r/g, "\n")
      .normalize("NFC");
  const refuse = (text: string, mark: string): ConfigError => {
    const line = text.slice(0, Math.max(0, text.indexOf(mark))).split("\n").length;
    return new ConfigError(`${name}:${line}: This file is neither UTF-8 nor UTF-16. Save it again as UTF-8.`);
  };
  let text: string;
  try {
    text = tidy(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    throw refuse(tidy(new TextDecoder(encoding).decode(bytes)), "\uFFFD");
  }
  if (text.includes("\0")) throw refuse(text, "\0");
  return text;
}

/** Undefined if there is no such file. */
export function readTextFile(path: string): string | undefined {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    if (systemCode(error) === "ENOENT") return undefined;
    throw new ConfigError(`${path} can't be read: ${reasonOf(error)}`);
  }
  return decodeText(bytes, path);
}
