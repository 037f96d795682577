import Select from "react-select";
import AsyncSelect from "react-select/async";
import { keep, mount, search, TEAMS } from "./mount.jsx";

const optionsOf = (labels) => labels.map((label) => ({ label, value: label.toLowerCase() }));
const teams = optionsOf(TEAMS);
const chosen = (name) => (value) =>
  keep(
    name,
    [value].flat().map(({ label }) => label),
  );

mount(
  <div style={{ display: "grid", gap: 12, width: 320 }}>
    <Select id="team" options={teams} onChange={chosen("team")} />
    <Select id="plain" isSearchable={false} options={teams} onChange={chosen("plain")} />
    <Select inputId="teams" isMulti defaultValue={[teams[0], teams[3]]} options={teams} onChange={chosen("teams")} />
    <AsyncSelect id="vendor" loadOptions={(text) => search(text).then(optionsOf)} onChange={chosen("vendor")} />
  </div>,
);
