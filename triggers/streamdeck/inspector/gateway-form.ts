import type { InspectorMessage, View } from "../messages.ts";
import { byId } from "./dom.ts";

/** The URL and key that all keys share. Returns the way to show how they are working. */
export function gatewayForm(tell: (message: InspectorMessage) => void): (view: View) => void {
  const section = byId("gateway", HTMLDetailsElement);
  const status = byId("status", HTMLElement);
  const url = byId("url", HTMLInputElement);
  const key = byId("key", HTMLInputElement);
  let savedUrl = "";

  byId("connection", HTMLFormElement).addEventListener("submit", (event) => {
    event.preventDefault();
    tell({ type: "connect", url: url.value, key: key.value });
    key.value = "";
  });

  return (view): void => {
    if (view.url !== savedUrl) url.value = view.url;
    savedUrl = view.url;
    key.placeholder = view.hasKey ? "Saved. Paste another to replace it." : "From guide key create";
    status.textContent = view.message;
    status.dataset.state = view.state;
    if (view.state === "problem") section.open = true;
  };
}
