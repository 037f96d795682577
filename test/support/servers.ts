import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** Starts any kind of server on a free loopback port. */
export async function listen(server, port = 0) {
  const sockets = new Set();
  server.on("connection", (socket) => sockets.add(socket.on("close", () => sockets.delete(socket))));
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    port: server.address().port,
    url: `http://127.0.0.1:${server.address().port}`,
    async close() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

export async function freePort() {
  const server = await listen(createServer());
  await server.close();
  return server.port;
}

/** A form with the built-in intake selectors. A click on Next is reported to the site. */
export const INTAKE_FORM = `<textarea data-test="intake-description"></textarea>
<button data-test="intake-next" onclick="report(document.querySelector('textarea').value)">Next</button>`;

/**
 * A tenant made of the given pages, by path: HTML, or a request handler. A page's `report(value)` adds to `reports`,
 * and has done so by the time it returns.
 */
export async function startSite(pages = { "/": INTAKE_FORM }) {
  const reports = [];
  const report = `function report(value) {
    const request = new XMLHttpRequest();
    request.open("POST", "/report", false);
    request.send(JSON.stringify(value));
  }`;
  const server = createServer(async (request, response) => {
    const path = request.url.split("?")[0];
    const page = pages[path];
    if (typeof page === "function") return page(request, response);
    if (path === "/report") reports.push(JSON.parse(await text(request)));
    response.writeHead(page === undefined && path !== "/report" ? 404 : 200, {
      "Content-Type": "text/html; charset=utf-8",
    });
    response.end(`<!doctype html><link rel="icon" href="data:,"><script>${report}</script>${page ?? "Nothing here"}`);
  });
  return { ...(await listen(server)), pages, reports };
}
