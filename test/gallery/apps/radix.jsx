import { Checkbox, DropdownMenu, unstable_OneTimePasswordField as Otp, Select } from "radix-ui";
import { keep, mount, SUPPLIERS, TEAMS } from "./mount.jsx";

function Picker({ name, labels }) {
  return (
    <Select.Root onValueChange={(value) => keep(name, value)}>
      <Select.Trigger id={name}>
        <Select.Value placeholder="Choose" />
      </Select.Trigger>
      <Select.Portal>
        <Select.Content style={{ background: "white" }}>
          <Select.Viewport>
            {labels.map((label) => (
              <Select.Item key={label} value={label}>
                <Select.ItemText>{label}</Select.ItemText>
              </Select.Item>
            ))}
          </Select.Viewport>
        </Select.Content>
      </Select.Portal>
    </Select.Root>
  );
}

mount(
  <form onSubmit={(event) => event.preventDefault()}>
    <Picker name="team" labels={TEAMS} />
    <Picker name="supplier" labels={SUPPLIERS.slice(0, 80)} />
    <Checkbox.Root id="sealed" onCheckedChange={(value) => keep("sealed", value)}>
      Sealed
    </Checkbox.Root>
    <DropdownMenu.Root>
      <DropdownMenu.Trigger>Actions</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content>
          <DropdownMenu.Item onSelect={() => keep("action", "approve")}>Approve</DropdownMenu.Item>
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
    <Otp.Root id="code" onValueChange={(value) => keep("code", value)}>
      {[1, 2, 3, 4, 5, 6].map((place) => (
        <Otp.Input key={place} />
      ))}
      <Otp.HiddenInput />
    </Otp.Root>
  </form>,
);
