/** Finds the WebSocket of a Chrome that is open for debugging. */
import { readFileSync } from "node:fs";
import { get } from "node:http";
import { homedir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { isData, parseJson } from "../../core/data.ts";
import { type Environment, readEnv } from "../../core/env.ts";
import { httpUrl } from "../../core/urls.ts";

const ANSWER_MS = 2_000;
const PORT_FILE = "DevToolsActivePort";
const BROWSER_PATH = "/devtools/browser";
export const LOOPBACK = "127.0.0.1";

/** Undefined if the answer isn't JSON; rejects if there is none. With an agent of its own, it never uses a proxy. */
export function getJson(endpoint: string, path: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const url = new URL(path, endpoint.replace(/^ws/, "http"));
    const request = get(url, { agent: false, signal: AbortSignal.timeout(ANSWER_MS) }, (response) =>
      text(response).then(parseJson).then(resolve, reject),
    );
    request.on("error", reject);
  });
}

/** Whether this is the switch at chrome://inspect/#remote-debugging, which answers but has no /json routes. */
export function isSwitch(endpoint: string): Promise<boolean> {
  return getJson(endpoint, "/json/version").then(
    (version) => !isData(version),
    () => false,
  );
}

function usualProfiles(env: Environment): string[] {
  const under = (root: string, names: string[]): string[] => names.map((name) => join(root, name));
  if (process.platform === "darwin") {
    return under(join(homedir(), "Library/Application Support"), ["Google/Chrome", "Microsoft Edge", "Chromium"]);
  }
  if (process.platform === "win32") {
    const names = ["Google/Chrome/User Data", "Microsoft/Edge/User Data", "Chromium/User Data"];
    return under(readEnv(env, "LOCALAPPDATA") ?? homedir(), names);
  }
  const root = readEnv(env, "XDG_CONFIG_HOME") ?? join(homedir(), ".config");
  return under(root, ["google-chrome", "microsoft-edge", "chromium"]);
}

/** The WebSocket that a profile's browser last opened. */
export function socketOfProfile(profile: string): string | undefined {
  try {
    const [port, path] = readFileSync(join(profile, PORT_FILE), "utf8").split(/\r?\n/);
    return port && path ? httpUrl(LOOPBACK, Number(port)).replace("http", "ws") + path : undefined;
  } catch {
    return undefined;
  }
}

/** `endpoint` is an http URL, a ws URL, or a profile's folder. Rejects if nothing listens there. */
export async function discoverSocket(endpoint: string, env: Environment): Promise<string> {
  if (/^wss?:/.test(endpoint)) return endpoint;
  if (!/^http:/.test(endpoint)) {
    const socket = socketOfProfile(endpoint);
    if (!socket) throw new Error(`it has no ${PORT_FILE} file`);
    return socket;
  }
  const { host, port } = new URL(endpoint);
  const version = await getJson(endpoint, "/json/version");
  const announced = isData(version) ? version.webSocketDebuggerUrl : undefined;
  // The switch at chrome://inspect/#remote-debugging serves no /json routes, and leaves its path in the profile.
  const known =
    typeof announced === "string" ? [announced] : usualProfiles(env).flatMap((each) => socketOfProfile(each) ?? []);
  const socket = known.map((url) => new URL(url)).find((url) => announced || url.port === port);
  return `ws://${host}${socket?.pathname ?? BROWSER_PATH}`;
}
