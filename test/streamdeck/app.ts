import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { WebSocketServer } from "ws";
import { cleanEnv } from "../support/guide.ts";
import { listen } from "../support/servers.ts";
import { until } from "../support/wait.ts";

export const UUID = "com.raindrop-demo.guide";
const DEVICE = { id: "deck", name: "Stream Deck", type: 0, size: { columns: 5, rows: 3 } };
const INFO = JSON.stringify({ application: { version: "6.9.0", language: "en" }, devices: [DEVICE] });

/** Runs the real build script into `folder`. */
export async function buildPlugin(folder) {
  const script = fileURLToPath(new URL("../../scripts/build-streamdeck.mjs", import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [script, folder]);
  return { stdout, folder: join(folder, `${UUID}.sdPlugin`), packed: join(folder, `${UUID}.streamDeckPlugin`) };
}

export function svgOf(image) {
  return Buffer.from(image.split(",")[1], "base64").toString();
}

/** A key image's lines, as "label: note". */
function wordsOf(image) {
  const lines = [...svgOf(image).matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);
  return `${lines.slice(0, -1).join(" ")}: ${lines.at(-1)}`;
}

/** A stand-in for the Stream Deck app: it starts the built plugin, stores its settings and relays for an inspector. */
export async function startApp(folder, global, onClose, env = {}) {
  const manifest = JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8"));
  const http = createServer();
  const server = await listen(http);
  const keys = new Map();
  const peers = { plugin: null, inspector: null };
  const send = (peer, message) => peers[peer]?.send(JSON.stringify(message));
  const about = (
    key,
    event,
    payload = { settings: key.settings, controller: "Keypad", coordinates: {}, ...key.place },
  ) => ({
    event,
    action: `${UUID}.${key.kind}`,
    context: key.context,
    device: DEVICE.id,
    payload,
  });

  const handle = (socket, { event, uuid, context, payload }) => {
    const key = keys.get(context ?? uuid);
    if (event === "registerPlugin") peers.plugin = socket;
    if (event === "getGlobalSettings") {
      send("plugin", { event: "didReceiveGlobalSettings", payload: { settings: app.global } });
    }
    if (event === "setGlobalSettings") app.global = payload;
    if (event === "setImage") key.images.push(payload.image);
    if (event === "showOk" || event === "showAlert") key.signs.push(event);
    if (event === "registerPropertyInspector") {
      peers.inspector = socket;
      send("plugin", about(key, "propertyInspectorDidAppear"));
    }
    if (event === "setSettings") {
      key.settings = payload;
      send("plugin", about(key, "didReceiveSettings"));
    }
    if (event === "sendToPlugin") send("plugin", about(key, event, payload));
    if (event === "sendToPropertyInspector") {
      app.views.push(payload);
      send("inspector", about(key, event, payload));
    }
  };
  new WebSocketServer({ server: http }).on("connection", (socket) =>
    socket.on("error", () => {}).on("message", (frame) => handle(socket, JSON.parse(frame.toString()))),
  );

  const flags = ["-port", `${server.port}`, "-pluginUUID", UUID, "-registerEvent", "registerPlugin", "-info", INFO];
  const child = spawn(process.execPath, [manifest.CodePath, ...flags], { cwd: folder, env: cleanEnv(env) });
  const exited = once(child, "exit");
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      printed += chunk;
    });
  }
  onClose(async () => {
    child.kill();
    await Promise.all([exited, server.close()]);
  });

  const app = {
    global,
    /** Everything sent to an inspector. */
    views: [],
    exited,
    quit: () => server.close(),
    /** All that the plugin printed or wrote to its log files. */
    logs() {
      const logs = join(folder, "logs");
      const files = existsSync(logs) ? readdirSync(logs) : [];
      return printed + files.map((file) => readFileSync(join(logs, file), "utf8")).join("");
    },
    /** Puts a key on the visible page. */
    add(kind, settings = {}, place = {}) {
      const key = {
        kind,
        place,
        context: `key-${keys.size}`,
        settings: { version: 1, ...settings },
        images: [],
        /** Each showOk and showAlert. */
        signs: [],
        history: () => key.images.map(wordsOf),
        shows: (words, ms) =>
          until(
            () => key.history().at(-1) === words,
            () => `"${words}" after ${key.history().join(" | ")} ${printed}`,
            ms,
          ),
        press: () => send("plugin", about(key, "keyDown")),
        appear: () => send("plugin", about(key, "willAppear")),
        disappear: () => send("plugin", about(key, "willDisappear")),
        inspect: () => send("plugin", about(key, "propertyInspectorDidAppear")),
        tellPlugin: (payload) => send("plugin", about(key, "sendToPlugin", payload)),
        /** What the app passes to the inspector's `connectElgatoStreamDeckSocket`. */
        inspectorArguments: () => [
          `${server.port}`,
          key.context,
          "registerPropertyInspector",
          INFO,
          JSON.stringify(about(key)),
        ],
      };
      keys.set(key.context, key);
      key.appear();
      return key;
    },
  };
  await until(
    () => peers.plugin,
    () => `the plugin to register. ${printed}`,
  );
  return app;
}
