import { type ChildProcess, spawn } from "node:child_process";
import { mkdirSync } from "node:fs";
import { type Environment, readEnv } from "../../core/env.ts";
import { BrowserError, reasonOf } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import { poll, within } from "../../core/timing.ts";
import { httpUrl } from "../../core/urls.ts";
import { CdpSocket } from "./cdp-socket.ts";
import { discoverSocket, getJson, LOOPBACK, socketOfProfile } from "./discover.ts";
import { findBrowser } from "./find-browser.ts";
import { quietProfiles } from "./quiet-profile.ts";

const QUIT_MS = 3_000;

export interface LaunchOptions {
  profile: string;
  /** 0 picks a free one, and needs a new profile. */
  port: number;
  url: string;
  env: Environment;
  headless?: boolean;
  /** Whether it should outlive this process. */
  lasting?: boolean;
  extraArguments?: string[];
}

export interface LaunchedChrome {
  endpoint: string;
  hasWindow: boolean;
  process: ChildProcess;
  quit(): Promise<void>;
}

function hasDisplay(env: Environment): boolean {
  return process.platform !== "linux" || Boolean(readEnv(env, "DISPLAY") ?? readEnv(env, "WAYLAND_DISPLAY"));
}

export function isListening(endpoint: string): Promise<boolean> {
  return getJson(endpoint, "/json/version").then(
    () => true,
    () => false,
  );
}

/** Chrome ignores the debugging port on its default profile, so it is always given one of its own. */
export async function launchChrome(options: LaunchOptions): Promise<LaunchedChrome> {
  const { profile, port, url, env, lasting = false } = options;
  const found = await findBrowser(env);
  const hasWindow = !options.headless && !found.isShell && hasDisplay(env);
  mkdirSync(profile, { recursive: true, mode: 0o700 });
  if (hasWindow) quietProfiles(profile);
  const flags = [
    `--remote-debugging-port=${port}`,
    `--user-data-dir=${profile}`,
    "--no-first-run",
    "--no-default-browser-check",
    ...(hasWindow ? [] : ["--headless", "--window-size=1280,900"]),
    // Chrome won't start as root with its sandbox on, and the shell is shipped without one.
    ...(process.getuid?.() === 0 || found.isShell ? ["--no-sandbox"] : []),
    // A throw-away profile has nothing to update or sync, and no use for the system's keychain.
    ...(lasting ? [] : ["--disable-background-networking", "--disable-component-update", "--disable-sync"]),
    ...(lasting ? [] : ["--disable-quic", "--password-store=basic", "--use-mock-keychain"]),
    ...(options.extraArguments ?? []),
  ];
  const child = spawn(found.path, [...flags, url], { stdio: "ignore", detached: lasting, env: found.env });
  if (lasting) child.unref();
  let fault: string | undefined;
  const exited = new Promise<true>((resolve) => {
    const end = (reason: string): void => {
      fault = reason;
      resolve(true);
    };
    child.once("error", (error) => end(reasonOf(error))).once("exit", (code) => end(`it exited with code ${code}`));
  });

  const endpoint = await poll(2 * LIMITS.loadMs, async () => {
    const actual = port || Number(new URL(socketOfProfile(profile) ?? httpUrl(LOOPBACK, 0)).port);
    if (actual && (await isListening(httpUrl(LOOPBACK, actual)))) return httpUrl(LOOPBACK, actual);
    return fault === undefined ? undefined : "";
  });
  if (!endpoint) {
    child.kill();
    const fix = `Close any window that is using the profile ${profile}, and try again.`;
    throw new BrowserError(`${found.path} did not open its debugging port (${fault ?? "it took too long"}). ${fix}`);
  }

  const askToClose = async (): Promise<void> => {
    await (await CdpSocket.open(await discoverSocket(endpoint, env))).call("Browser.close");
  };
  const quit = async (): Promise<void> => {
    if (fault === undefined) askToClose().catch(() => child.kill());
    if (!(await within(QUIT_MS, exited))) child.kill("SIGKILL");
    await exited;
  };
  return { endpoint, hasWindow, process: child, quit };
}
