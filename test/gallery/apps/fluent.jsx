import {
  Combobox,
  Dropdown,
  FluentProvider,
  Input,
  Option,
  SpinButton,
  Switch,
  webLightTheme,
} from "@fluentui/react-components";
import { keep, mount, TEAMS } from "./mount.jsx";

const options = TEAMS.map((team) => <Option key={team}>{team}</Option>);
const chosen =
  (name) =>
  (_event, { selectedOptions }) =>
    keep(name, selectedOptions);

mount(
  <FluentProvider theme={webLightTheme} style={{ display: "grid", gap: 12, width: 320 }}>
    <Input id="title" defaultValue="Old" onChange={(_event, { value }) => keep("title", value)} />
    <Dropdown id="team" placeholder="Team" onOptionSelect={chosen("team")}>
      {options}
    </Dropdown>
    <Dropdown
      id="teams"
      multiselect
      defaultSelectedOptions={["Legal"]}
      defaultValue="Legal"
      onOptionSelect={chosen("teams")}
    >
      {options}
    </Dropdown>
    <Combobox id="owner" onOptionSelect={chosen("owner")}>
      {options}
    </Combobox>
    <SpinButton
      id="count"
      defaultValue={1}
      onChange={(_event, { value, displayValue }) => keep("count", value ?? Number(displayValue))}
    />
    <Switch id="urgent" label="Urgent" onChange={(_event, { checked }) => keep("urgent", checked)} />
  </FluentProvider>,
);
