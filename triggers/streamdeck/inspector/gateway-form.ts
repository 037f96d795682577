import type { InspectorMessage, View } from "../messages.ts";
import { byId } from "./dom.ts";

/** The way to the gateway, which all keys share. Returns the way to show how they are working. */
export function gatewayForm(tell: (message: InspectorMessage) => void): (view: View) => void {
  const section = byId("gateway", HTMLDetailsElement);
  const status = byId("status", HTMLElement);
  const url = byId("url", HTMLInputElement);
  const key = byId("key", HTMLInputElement);
  const proxy = byId("proxy", HTMLInputElement);
  const caFile = byId("ca-file", HTMLInputElement);
  let saved: View | undefined;

  byId("connection", HTMLFormElement).addEventListener("submit", (event) => {
    event.preventDefault();
    tell({ type: "connect", url: url.value, key: key.value, proxy: proxy.value, caFile: caFile.value });
    key.value = "";
  });

  return (view): void => {
    // What is being typed is left alone, unless the saved value has changed.
    const fields = { url, proxy, caFile };
    for (const name of ["url", "proxy", "caFile"] as const) {
      if (view[name] !== (saved?.[name] ?? "")) fields[name].value = view[name];
    }
    saved = view;
    key.placeholder = view.hasKey ? "Saved. Paste another to replace it." : "From guide key create";
    status.textContent = view.message;
    status.dataset.state = view.state;
    if (view.state === "problem") section.open = true;
  };
}
