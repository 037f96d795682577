/** Boxes and switches whose real control is not what a person sees. */
import { ONCE, testCases } from "../support/cases.ts";

const UNSEEN = "position: absolute; width: 1px; height: 1px; padding: 0; border: 0; clip-path: inset(50%)";
const ticked = (html) => ({
  ...ONCE,
  html: `<div id="row">${html}</div>`,
  steps: [{ check: "#row" }],
  state: { on: true },
});

testCases({
  "a switch that is drawn by its label":
    ticked(`<button id="toggle" role="switch" aria-checked="false" style="${UNSEEN}"
    onclick="this.ariaChecked = state.on = true"></button><label for="toggle">Urgent</label>`),
  "a switch that is drawn round its input, in a wider row":
    ticked(`<span onclick="this.firstChild.checked = state.on = true"
    ><input type="checkbox" style="${UNSEEN}">Urgent</span>`),
  "a checkbox inside another role": ticked(`<span role="checkbox" aria-checked="false"
    ><input type="checkbox" onchange="state.on = this.checked"></span>`),
});
