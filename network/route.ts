/** How the agent, the commands and the plugin reach the gateway, from whatever network the laptop is on. */
import { type ClientRequest, request as http, type RequestOptions } from "node:http";
import { request as https } from "node:https";
import type { SecureContext } from "node:tls";
import { HttpsProxyAgent } from "https-proxy-agent";
import { getProxyForUrl } from "proxy-from-env";
import { type Environment, variableFor } from "../core/env.ts";
import { ConfigError, messageOf, systemCode } from "../core/errors.ts";
import { isLoopback, originOf } from "../core/urls.ts";
import { USER_AGENT } from "../core/version.ts";
import { isUntrusted, trustFor } from "./trust.ts";

const PROXY_MS = 10_000;

export interface Route {
  headers: Record<string, string>;
  /** False for a connection of its own: one that was kept may have died unnoticed. */
  agent: HttpsProxyAgent<string> | false;
  secureContext: SecureContext | undefined;
}

export interface Way {
  /** Names the CA file. */
  env?: Environment;
  /** In place of what HTTPS_PROXY, HTTP_PROXY and NO_PROXY give. */
  proxy?: string;
}

function proxyFor(url: URL, named: string | undefined): string | undefined {
  // A local `guide serve` is never meant to go through the company's proxy.
  if (url.protocol === "http:" && isLoopback(url.hostname)) return undefined;
  const given = named || getProxyForUrl(url.href);
  const proxy = given && !given.includes("://") ? `http://${given}` : given;
  if (!proxy || originOf(proxy)) return proxy || undefined;
  // It may hold a password, so it is not quoted.
  throw new ConfigError("The proxy's address is wrong. Give an http or https one, such as http://proxy.example:8080.");
}

/** Options for a request or a WebSocket. Cloudflare challenges one that has no User-Agent. */
export function routeTo(
  address: string,
  key: string | undefined,
  { env = process.env, proxy: named }: Way = {},
): Route {
  const url = new URL(address);
  const proxy = proxyFor(url, named);
  const secureContext = [address, proxy].some((each) => /^https:/i.test(each ?? "")) ? trustFor(env) : undefined;
  return {
    headers: { "User-Agent": USER_AGENT, ...(key && { Authorization: `Bearer ${key}` }) },
    agent: proxy ? new HttpsProxyAgent(proxy, { timeout: PROXY_MS, secureContext }) : false,
    secureContext,
  };
}

/** Follows no redirect. */
export function requestBy(route: Route, url: string, options: RequestOptions = {}): ClientRequest {
  const headers = { ...options.headers, ...route.headers };
  return (/^https:/i.test(url) ? https : http)(url, { ...route, ...options, headers });
}

export function describeNetworkError(error: unknown): string {
  const code = systemCode(error);
  if (!isUntrusted(error)) return code ?? messageOf(error);
  return `${code}; for a company's own certificate authority, set ${variableFor("ca_file")} to its file`;
}
