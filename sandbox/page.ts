import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { type Handler, HttpError, type Routes } from "./http.ts";
import type { PageSettings } from "./model.ts";

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">
<path fill="#3563e9" d="M12 2c5 6 7.5 9.5 7.5 13a7.5 7.5 0 0 1-15 0C4.5 11.5 7 8 12 2z"/></svg>`;

/** Sends the web app's one document; the app picks the screen from the address. */
export function sendPage(response: ServerResponse, settings: PageSettings): void {
  response.writeHead(200, { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" });
  response.end(`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Procurement · Practice tenant</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
<link rel="stylesheet" href="/assets/style.css">
<script id="settings" type="application/json">${JSON.stringify(settings)}</script>
<script type="module" src="/assets/main.js"></script>
</head>
<body><div id="root"></div></body>
</html>`);
}

export function assetRoutes(): Routes {
  return {
    "GET /assets/main.js": asset("main.js", "text/javascript"),
    "GET /assets/style.css": asset("style.css", "text/css"),
  };
}

/** Reads the file at its first use, so that the API works without a build. */
function asset(name: string, type: string): Handler {
  let file: { body: Buffer; etag: string } | undefined;
  return async (request, response) => {
    file ??= await readBuilt(name);
    const headers = { "content-type": `${type}; charset=utf-8`, "cache-control": "no-cache", etag: file.etag };
    if (request.headers["if-none-match"] === file.etag) response.writeHead(304, headers).end();
    else response.writeHead(200, headers).end(file.body);
  };
}

async function readBuilt(name: string): Promise<{ body: Buffer; etag: string }> {
  try {
    const body = await readFile(createRequire(import.meta.url).resolve(`#dist/sandbox/${name}`));
    return { body, etag: `"${createHash("sha256").update(body).digest("base64url")}"` };
  } catch {
    throw new HttpError(500, `dist/sandbox/${name} could not be read. Run "npm run build".`);
  }
}
