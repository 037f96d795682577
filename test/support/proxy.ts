import { connect, createServer } from "node:net";
import { listen } from "./servers.ts";

/** A loopback TCP proxy for a bad network. It keeps each direction's bytes in order, as TCP does. */
export async function startProxy(targetUrl) {
  const { hostname, port } = new URL(targetUrl);
  const links = new Set();
  const stalled = { up: false, down: false };
  const settings = { delayMs: 0, refusing: false };
  const bytes = { up: 0, down: 0 };

  const pipe = (from, to, direction) => {
    const queue = [];
    const flush = () => {
      while (!stalled[direction] && queue[0]?.ready) {
        const { chunk } = queue.shift();
        if (chunk) to.write(chunk);
        else to.end();
      }
    };
    const add = (chunk) => {
      const item = { chunk, ready: settings.delayMs === 0 };
      const release = () => {
        item.ready = true;
        flush();
      };
      bytes[direction] += chunk?.length ?? 0;
      queue.push(item);
      if (item.ready) flush();
      else setTimeout(release, settings.delayMs);
    };
    from
      .on("data", add)
      .on("error", () => {})
      .on("close", () => add(null));
    return flush;
  };

  const server = await listen(
    createServer({ noDelay: true }, (client) => {
      if (settings.refusing) return client.destroy();
      const upstream = connect({ host: hostname, port: Number(port), noDelay: true });
      const link = {
        sockets: [client, upstream],
        flushes: [pipe(client, upstream, "up"), pipe(upstream, client, "down")],
      };
      links.add(link);
      for (const socket of link.sockets)
        socket.on("close", () => link.sockets.every((each) => each.destroyed) && links.delete(link));
    }),
  );
  const cut = () => {
    for (const { sockets } of links) for (const socket of sockets) socket.destroy();
    links.clear();
  };
  return {
    url: server.url,
    /** What has been handed to the proxy so far. "Up" is towards the target. */
    bytes,
    /** Each way, so a round trip takes twice this. */
    delay: (ms) => Object.assign(settings, { delayMs: ms }),
    stall: (directions = { up: true, down: true }) => Object.assign(stalled, directions),
    cut,
    /** Cuts every connection, and turns new ones away. */
    outage() {
      settings.refusing = true;
      cut();
    },
    heal() {
      Object.assign(stalled, { up: false, down: false });
      Object.assign(settings, { delayMs: 0, refusing: false });
      for (const { flushes } of links) for (const flush of flushes) flush();
    },
    close() {
      cut();
      return server.close();
    },
  };
}
