import WebSocket from "ws";
import { until } from "./wait.ts";

/**
 * An agent that speaks version 1 of the tunnel and has no browser. `answer` gives each task's outcome, or nothing to
 * stay silent; `hello` adds to its greeting. If it `reconnects`, it does so after any close but 4001, as version 1 does.
 */
export async function fakeAgent(rig, answer, { host = "desktop", hello = {}, reconnects = false } = {}) {
  let [socket, isGreeted, isClosed] = [null, false, false];
  const say = (message) => socket.send(JSON.stringify(message));
  const heartbeat = setInterval(() => socket.readyState === WebSocket.OPEN && socket.send("ping"), 2_000);
  const agent = {
    tasks: [],
    welcomes: [],
    say,
    close() {
      isClosed = true;
      clearInterval(heartbeat);
      socket.terminate();
    },
  };
  const hear = (frame) => {
    const message = String(frame) === "pong" ? {} : JSON.parse(frame);
    const { type, id, task } = message;
    if (type === "welcome") {
      agent.welcomes.push(message);
      say({ type: "hello", protocol: 1, version: "1.0.0", instance: "fake", age_ms: 0, holding: [], ...hello });
    }
    isGreeted ||= type === "clock";
    if (type !== "task") return;
    agent.tasks.push(task);
    const outcome = answer(task, id);
    if (outcome) say({ type: "result", id, outcome, duration_ms: 1 });
  };
  const dial = () => {
    socket = new WebSocket(`${rig.url}/agent/tunnel`, { headers: { Authorization: `Bearer ${rig.keys[host]}` } });
    socket.on("message", hear).on("close", (code) => reconnects && !isClosed && code !== 4001 && dial());
  };
  dial();
  rig.onClose(agent.close);
  await until(() => isGreeted);
  return agent;
}
