/** The files of `files/` in the configuration folder, as the gateway and the agent speak of them. */
import * as z from "zod";
import { unknownName } from "./validate.ts";

export const FILES_PATH = "/agent/files";
export const OUTSIDE_FILES = "A file must be inside files/ in the configuration folder. Give its name there.";
export const SHA256 = /^[\da-f]{64}$/;

/** Whether a name stays inside `files/`, and every laptop can keep a file under it. Folders are parted by slashes. */
export function isFileName(name: string): boolean {
  const unfit = /^$|^\.|[. ]$|[\p{Cc}<>:"|?*\\]|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu;
  return name.split("/").every((part) => !unfit.test(part));
}

/** By name. A file is fetched by the hash of its content, so no request ever holds a path. */
export const fileListSchema = z.record(
  z.string().refine(isFileName),
  z.object({ sha256: z.string().regex(SHA256), size: z.number() }),
);
export type FileList = z.infer<typeof fileListSchema>;

/** The laptop's copy of a file. Its path ends in `name`, which is what a page sees. */
export interface LocalFile {
  name: string;
  path: string;
}

/** The names in the rendered value of a step's `file`. A param that was left out names none. */
export function fileNamesIn(value: unknown): string[] {
  const names = [value].flat(2).map((name) => String(name ?? "").normalize("NFC"));
  return names.filter((name) => name !== "");
}

/** Why these can't be attached, if so. */
export function fileFault(names: string[], known: string[]): string | undefined {
  if (names.length === 0) return "No file is named. Give the name of one in files/.";
  const missing = names.find((name) => !known.includes(name));
  if (missing === undefined) return undefined;
  if (!isFileName(missing)) return OUTSIDE_FILES;
  return `${unknownName("file", missing, known)} Files come from files/ in the configuration folder.`;
}
