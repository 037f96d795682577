import { useState } from "react";
import { createRoot } from "react-dom/client";

const state = {};

/** React state that the test can read, as `window.state[name]`. */
export function useKept(name, initial, show = (value) => value) {
  const [value, set] = useState(initial);
  state[name] = show(value);
  return [value, set];
}

export function keep(name, value) {
  state[name] = value;
}

/** `window.state` appears once the app is on screen. */
export function ready() {
  window.state = state;
}

export function mount(app) {
  createRoot(document.getElementById("root")).render(
    <>
      {app}
      <span ref={ready} />
    </>,
  );
}

export const TEAMS = ["Finance", "IT", "Legal ops", "Legal"];
export const SUPPLIERS = Array.from({ length: 300 }, (_, index) => `Supplier ${index + 1}`);

/** What a server would answer, 300 ms later. */
export async function search(text) {
  await fetch("/slow");
  return ["Acme Corp", "Acme", "Globex"].filter((name) => text && name.toLowerCase().includes(text.toLowerCase()));
}
