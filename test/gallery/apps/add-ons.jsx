import "choices.js/public/assets/styles/choices.css";
import "slim-select/styles";
import AutoNumeric from "autonumeric";
import Choices from "choices.js";
import SlimSelect from "slim-select";
import { keep, mount, TEAMS } from "./mount.jsx";

const options = TEAMS.map((label) => <option key={label}>{label}</option>);

function slim(select) {
  const afterChange = (chosen) => keep("teams", chosen.map(({ value }) => value).sort());
  new SlimSelect({ select, events: { afterChange } });
}

function choices(select) {
  const [name, box] = [select.parentElement.id, new Choices(select)];
  select.addEventListener("change", () => keep(name, box.getValue(true)));
}

function money(input) {
  const field = new AutoNumeric(input, 5, { currencySymbol: "$" });
  input.addEventListener("blur", () => keep("amount", field.getNumber()));
}

mount(
  <div style={{ display: "grid", gap: 12, width: 300 }}>
    <div id="teams">
      <select multiple defaultValue={["Finance"]} ref={slim}>
        {options}
      </select>
    </div>
    <div id="team">
      <select ref={choices}>{options}</select>
    </div>
    <div id="owners">
      <select multiple ref={choices}>
        {options}
      </select>
    </div>
    <input id="amount" ref={money} />
    <button type="button">Save</button>
  </div>,
);
