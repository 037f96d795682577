/** The property inspector. It speaks only to the Stream Deck app, and gets its lists from the plugin process. */
import * as z from "zod";
import { parseJson } from "../../../core/data.ts";
import { type InspectorMessage, viewSchema } from "../messages.ts";
import { keySettingsSchema, kindOf } from "../settings.ts";
import { byId } from "./dom.ts";
import { gatewayForm } from "./gateway-form.ts";
import { keyForm } from "./key-form.ts";

const actionInfoSchema = z.object({ action: z.string(), payload: z.object({ settings: z.unknown() }) });
const viewEventSchema = z.object({ event: z.literal("sendToPropertyInspector"), payload: viewSchema });

function connect(port: string, uuid: string, registerEvent: string, _info: string, actionInfo: string): void {
  const { action, payload } = actionInfoSchema.parse(parseJson(actionInfo));
  const settings = keySettingsSchema.safeParse(payload.settings).data ?? keySettingsSchema.parse({});
  const socket = new WebSocket(`ws://127.0.0.1:${port}`);
  const send = (event: string, body: unknown): void =>
    socket.send(JSON.stringify({ event, action, context: uuid, payload: body }));
  const tell = (message: InspectorMessage): void => send("sendToPlugin", message);

  socket.addEventListener("open", () => {
    const showGateway = gatewayForm(tell);
    const showKey = keyForm(kindOf(action) ?? "run", settings, (changed) => send("setSettings", changed));
    socket.addEventListener("message", ({ data }) => {
      const view = viewEventSchema.safeParse(parseJson(String(data))).data?.payload;
      if (!view) return;
      showGateway(view);
      showKey(view);
      byId("failure", HTMLElement).textContent = view.lastFailure && `The last press failed: ${view.lastFailure}`;
      const warnings = view.lastWarnings;
      byId("warnings", HTMLElement).textContent = warnings && `The last press worked, but look: ${warnings}`;
    });
    socket.send(JSON.stringify({ event: registerEvent, uuid }));
    tell({ type: "refresh" });
  });
}

// The app calls this by name once the page has loaded.
Object.assign(window, { connectElgatoStreamDeckSocket: connect });
