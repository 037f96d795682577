/** A network with a proxy and a certificate authority of its own, in front of a gateway that wants a User-Agent. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { createServer as createTlsServer } from "node:tls";
import { tempFolder } from "./files.ts";
import { listen } from "./servers.ts";

function splice(one, other) {
  for (const [from, to] of [
    [one, other],
    [other, one],
  ]) {
    from.on("error", () => {}).on("close", () => to.destroy());
    from.pipe(to);
  }
}

/**
 * The proxy takes each of `names`, and 127.0.0.1, to whatever `gatewayFor(name)` gives, and refuses any other host.
 * With a `login`, it asks for that.
 */
export async function startCompany(gatewayFor, onClose, { names = [], login = undefined } = {}) {
  const folder = tempFolder(onClose);
  const [key, caFile] = ["key.pem", "company ca.pem"].map((name) => join(folder, name));
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=company";
  const subjects = `subjectAltName=${["IP:127.0.0.1", ...names.map((name) => `DNS:${name}`)]}`;
  execFileSync("openssl", [...request.split(" "), "-addext", subjects, "-keyout", key, "-out", caFile], {
    stdio: "ignore",
  });
  const [asked, agents] = [[], new Set()];
  const tls = await listen(
    createTlsServer({ key: readFileSync(key), cert: readFileSync(caFile) }, (socket) =>
      socket
        .on("error", () => {})
        .once("data", (head) => {
          const agent = /^user-agent: (.+)\r$/im.exec(head)?.[1];
          agents.add(agent);
          const gateway = agent && gatewayFor(socket.servername);
          if (!gateway) return socket.end("HTTP/1.1 403 Forbidden\r\nContent-Length: 16\r\n\r\nerror code: 1010");
          const upstream = connect(new URL(gateway).port, "127.0.0.1");
          upstream.write(head);
          splice(socket, upstream);
        }),
    ),
  );
  const http = createServer((incoming, response) => response.writeHead(403).end(String(asked.push(incoming.url))));
  http.on("connect", ({ url, headers }, socket) => {
    socket.on("error", () => {});
    if (login && headers["proxy-authorization"] !== `Basic ${btoa(login)}`) {
      return socket.end("HTTP/1.1 407 Proxy Authentication Required\r\nContent-Length: 0\r\n\r\n");
    }
    if (!["127.0.0.1", ...names].includes(url.split(":")[0])) return socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    asked.push(url);
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    splice(socket, connect(tls.port, "127.0.0.1"));
  });
  const proxy = await listen(http);
  onClose(() => Promise.all([tls.close(), proxy.close()]));
  return { url: `https://127.0.0.1:${tls.port}`, proxy: proxy.url, caFile, asked, agents };
}
