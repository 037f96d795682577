import WebSocket from "ws";
import { until } from "./wait.ts";

/**
 * An agent that speaks version 1 of the tunnel and has no browser. `answer` gives each task's outcome, or nothing to
 * stay silent; `hello` adds to its greeting.
 */
export async function fakeAgent(rig, answer, { host = "desktop", hello = {} } = {}) {
  const socket = new WebSocket(`${rig.url}/agent/tunnel`, { headers: { Authorization: `Bearer ${rig.keys[host]}` } });
  const say = (message) => socket.send(JSON.stringify(message));
  const heartbeat = setInterval(() => socket.readyState === WebSocket.OPEN && socket.send("ping"), 2_000);
  const agent = {
    tasks: [],
    say,
    close() {
      clearInterval(heartbeat);
      socket.terminate();
    },
  };
  let isGreeted = false;
  socket.on("message", (frame) => {
    const { type, id, task } = String(frame) === "pong" ? {} : JSON.parse(frame);
    if (type === "welcome")
      say({ type: "hello", protocol: 1, version: "1.0.0", instance: "fake", age_ms: 0, holding: [], ...hello });
    isGreeted ||= type === "clock";
    if (type !== "task") return;
    agent.tasks.push(task);
    const outcome = answer(task);
    if (outcome) say({ type: "result", id, outcome, duration_ms: 1 });
  });
  rig.onClose(agent.close);
  await until(() => isGreeted);
  return agent;
}
