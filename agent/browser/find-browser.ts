import { existsSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Environment, readEnv, readSetting, variableFor } from "../../core/env.ts";
import { BrowserError } from "../../core/errors.ts";

export interface FoundBrowser {
  path: string;
  /** The npm-shipped headless shell, which has no window and no tab strip. */
  isShell: boolean;
  /** Its whole environment, if not ours. */
  env?: NodeJS.ProcessEnv;
}

/** Where Chrome, Edge and Chromium install themselves, in that order of preference. */
export function browserPaths(platform: NodeJS.Platform, env: Environment): string[] {
  const each = (names: string[], roots: string[]): string[] =>
    names.flatMap((name) => roots.map((root) => join(root, name)));
  if (platform === "darwin") {
    const apps = ["Google Chrome", "Microsoft Edge", "Chromium"].map((name) => `${name}.app/Contents/MacOS/${name}`);
    return each(apps, ["/Applications", join(homedir(), "Applications")]);
  }
  if (platform === "win32") {
    const roots = ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"].flatMap((name) => readEnv(env, name) ?? []);
    const programs = [
      "Google/Chrome/Application/chrome",
      "Microsoft/Edge/Application/msedge",
      "Chromium/Application/chrome",
    ];
    return each(
      programs.map((program) => `${program}.exe`),
      roots,
    );
  }
  const commands = ["google-chrome-stable", "google-chrome", "microsoft-edge", "chromium", "chromium-browser"];
  return each(commands, readEnv(env, "PATH")?.split(delimiter) ?? []);
}

/** The shell comes with the libraries and fonts that a bare server lacks. */
async function headlessShell(): Promise<FoundBrowser | undefined> {
  const shell = await import("@sparticuz/chromium").catch(() => undefined);
  if (!shell || process.platform !== "linux" || process.arch !== "x64") return undefined;
  const path = await shell.default.executablePath();
  const entry = fileURLToPath(import.meta.resolve("@sparticuz/chromium"));
  const archive = ["../bin", "../../bin"].map((bin) => join(dirname(entry), bin, "al2023.tar.br")).find(existsSync);
  const libraries = archive ? join(await shell.inflate(archive), "lib") : undefined;
  const fonts = existsSync("/etc/fonts") ? {} : { FONTCONFIG_PATH: join(tmpdir(), "fonts") };
  return { path, isShell: true, env: { ...process.env, ...fonts, LD_LIBRARY_PATH: libraries } };
}

export async function findBrowser(env: Environment): Promise<FoundBrowser> {
  const chosen = readSetting(env, "browser_path");
  const variable = variableFor("browser_path");
  if (chosen && !existsSync(chosen)) throw new BrowserError(`There is no ${chosen}. Correct ${variable}.`);
  const path = chosen ?? browserPaths(process.platform, env).find(existsSync);
  const found = path ? { path, isShell: false } : await headlessShell();
  if (!found) throw new BrowserError(`No Chrome, Edge or Chromium was found. Install one, or set ${variable}.`);
  return found;
}
