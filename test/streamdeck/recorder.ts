import { createServer, request as forward } from "node:http";
import { text } from "node:stream/consumers";
import { listen } from "../support/servers.ts";

/** Passes requests on to the gateway, and keeps them. While `answerPost` is set, it answers each POST instead. */
export async function startRecorder(gatewayUrl, onClose) {
  const requests = [];
  const server = await listen(
    createServer(async (request, response) => {
      const { method, url: path, headers } = request;
      const body = await text(request);
      requests.push({ method, path, headers, body: body && JSON.parse(body) });
      if (method === "POST" && recorder.answerPost) return recorder.answerPost(response);
      forward(gatewayUrl + path, { method, headers, agent: false }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      )
        .on("error", () => response.destroy())
        .end(body);
    }),
  );
  onClose(() => server.close());
  const recorder = {
    ...server,
    requests,
    answerPost: null,
    posts: () => requests.filter(({ method }) => method === "POST"),
  };
  return recorder;
}
