/** The phone remote's files. They need no key, and are the same for every configuration. */
import { Hono } from "hono";
import built from "#dist/remote.json" with { type: "json" };
import type { App } from "../http/guards.ts";

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "manifest-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join("; ");

const FILES: [path: string, type: string, body: string | Uint8Array][] = [
  ["/remote", "text/html; charset=utf-8", built.page],
  ["/remote/app.js", "text/javascript; charset=utf-8", built.script],
  ["/remote/app.css", "text/css; charset=utf-8", built.style],
  ["/remote/manifest.webmanifest", "application/manifest+json", built.manifest],
  ["/remote/icon.svg", "image/svg+xml", built.iconSvg],
  ["/remote/icon.png", "image/png", Uint8Array.from(atob(built.iconPngBase64), (byte) => byte.charCodeAt(0))],
];

export const remoteRoutes = new Hono<App>();

for (const [path, type, body] of FILES) {
  const headers = { "Content-Type": type, "Content-Security-Policy": POLICY, "X-Frame-Options": "DENY" };
  remoteRoutes.get(path, () => new Response(body, { headers }));
}
