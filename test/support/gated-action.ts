import { INTAKE_FORM } from "./servers.ts";

/**
 * A rig's options for the action `gated`, whose progress the test controls. It reports "first", waits until the test
 * calls `open`, and then reports its `label`.
 */
export function gatedRig(extra = {}) {
  const gate = { isOpen: false };
  const page = `${INTAKE_FORM}
    <button id="first" onclick="report('first'); watch()">First</button>
    <button id="second" hidden
      onclick="this.hidden = true; report(document.querySelector('textarea').value)">Second</button>
    <script>async function watch() {
      while ((await (await fetch("/gate")).text()) !== "open") await new Promise((done) => setTimeout(done, 20));
      second.hidden = false;
    }</script>`;
  const steps = [
    { fill: "INTAKE.DESCRIPTION_FIELD", with: "{{ params.label }}" },
    { click: "T.FIRST" },
    { click: "T.SECOND", timeout_ms: 25_000 },
  ];
  const params = { label: { default: "second" } };
  const options = {
    ...extra,
    pages: {
      "/": page,
      "/intake": page,
      "/gate": (_request, response) => response.end(gate.isOpen ? "open" : "shut"),
      ...extra.pages,
    },
    files: {
      "strings.yaml": { selectors: { T: { FIRST: "#first", SECOND: "#second" } } },
      "actions/gated.yaml": { params, steps },
      "actions/hasty.yaml": { params, steps, timeout_ms: 1_500 },
      ...extra.files,
    },
  };
  return { options, open: () => Object.assign(gate, { isOpen: true }) };
}
