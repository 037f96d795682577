import "@shoelace-style/shoelace/dist/themes/light.css";
import "@shoelace-style/shoelace/dist/components/checkbox/checkbox.js";
import "@shoelace-style/shoelace/dist/components/input/input.js";
import "@shoelace-style/shoelace/dist/components/option/option.js";
import "@shoelace-style/shoelace/dist/components/select/select.js";
import { keep, mount, TEAMS } from "./mount.jsx";

const options = TEAMS.map((label, index) => (
  <sl-option key={label} value={String(index)}>
    {label}
  </sl-option>
));

document.addEventListener("sl-change", ({ target }) =>
  keep(target.parentElement.id, "checked" in target ? target.checked : target.value),
);

// Each is named by a wrapper, so that its control is a shadow root or two further down.
mount(
  <div style={{ display: "grid", gap: 12, width: 420 }}>
    <div id="team">
      <sl-select label="Team" value="1">
        {options}
      </sl-select>
    </div>
    <div id="teams">
      <sl-select label="Teams" multiple value="0">
        {options}
      </sl-select>
    </div>
    <div id="title">
      <sl-input label="Title" value="Old" />
    </div>
    <div id="sealed">
      <sl-checkbox>Sealed</sl-checkbox>
    </div>
  </div>,
);
