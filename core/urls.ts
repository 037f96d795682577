export const HEALTH_PATH = "/healthz";
/** On that route's answer, it says which run of `guide deploy` is being served. */
export const DEPLOY_HEADER = "x-deploy-id";

/** The origin of an http or https URL; undefined for anything else, `blob:` URLs of that origin included. */
export function originOf(url: string): string | undefined {
  if (!URL.canParse(url)) return undefined;
  const { protocol, origin } = new URL(url);
  return protocol === "http:" || protocol === "https:" ? origin : undefined;
}

export function isLoopback(hostname: string): boolean {
  return /^(localhost\.?|.+\.localhost|(::ffff:)?127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(hostname);
}

/** A URL fit for a message: queries and fragments can hold sign-in tickets. */
export function withoutQuery(url: string): string {
  return url.replace(/[?#].*$/s, "");
}

export function httpUrl(host: string, port: number): string {
  return `http://${host.includes(":") && !host.startsWith("[") ? `[${host}]` : host}:${port}`;
}

/** Appends a path to a base URL that may itself have one. */
export function joinUrl(base: string, path: string): string {
  return `${base.replace(/\/+$/, "")}/${path.replace(/^\//, "")}`;
}

export function executePath(actionId: string): string {
  return `/actions/${encodeURIComponent(actionId)}/execute`;
}
