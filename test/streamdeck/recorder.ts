import { createServer, request as forward } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { listen } from "../support/servers.ts";

/**
 * Passes requests on to the gateway, and keeps them. While `answerPost` is set, it answers each POST instead.
 * `blocksFeed` makes it a proxy that lets no WebSocket through, and `isOld` a gateway from before playbooks.
 */
export async function startRecorder(gatewayUrl, onClose) {
  const requests = [];
  const http = createServer(async (request, response) => {
    const { method, url: path, headers } = request;
    const body = await text(request);
    requests.push({ method, path, headers, body: body && JSON.parse(body) });
    if (method === "POST" && recorder.answerPost) return recorder.answerPost(response);
    const routed = recorder.isOld && path.startsWith("/playbook") ? "/no-such-route" : path;
    forward(gatewayUrl + routed, { method, headers, agent: false }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    )
      .on("error", () => response.destroy())
      .end(body);
  });
  http.on("upgrade", ({ method, url: path, headers }, socket) => {
    requests.push({ method, path, headers });
    socket.on("error", () => {});
    if (recorder.isOld || recorder.blocksFeed) return socket.end("HTTP/1.1 404 Not Found\r\n\r\n");
    const { hostname, port } = new URL(gatewayUrl);
    const upstream = connect({ host: hostname, port: Number(port), noDelay: true }).on("error", () => {});
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
    upstream.write(`GET ${path} HTTP/1.1\r\n${lines.join("")}\r\n`);
    socket.on("close", () => upstream.destroy()).pipe(upstream);
    upstream.on("close", () => socket.destroy()).pipe(socket);
  });
  const server = await listen(http);
  onClose(() => server.close());
  const recorder = {
    ...server,
    requests,
    answerPost: null,
    blocksFeed: false,
    isOld: false,
    posts: () => requests.filter(({ method }) => method === "POST"),
  };
  return recorder;
}
