import * as M from "@mui/material";
import { DatePicker, DateTimePicker, LocalizationProvider } from "@mui/x-date-pickers";
import { AdapterDayjs } from "@mui/x-date-pickers/AdapterDayjs";
import dayjs from "dayjs";
import { useEffect, useState } from "react";
import { keep, mount, search, TEAMS, useKept } from "./mount.jsx";

const items = TEAMS.map((team) => (
  <M.MenuItem key={team} value={team}>
    {team}
  </M.MenuItem>
));
const input = (label) => (params) => <M.TextField {...params} label={label} />;

function Vendor() {
  const [text, setText] = useState("");
  const [options, setOptions] = useState([]);
  const [, setVendor] = useKept("vendor", null);
  useEffect(() => {
    const timer = setTimeout(() => search(text).then(setOptions), 250);
    return () => clearTimeout(timer);
  }, [text]);
  return (
    <M.Autocomplete
      id="vendor"
      options={options}
      filterOptions={(all) => all}
      renderInput={input("Vendor")}
      onInputChange={(_event, value) => setText(value)}
      onChange={(_event, value) => setVendor(value)}
    />
  );
}

function App() {
  const [title, setTitle] = useKept("title", "Old title");
  const [notes, setNotes] = useKept("notes", "Old notes");
  const [team, setTeam] = useKept("team", "IT");
  const [teams, setTeams] = useKept("teams", ["Legal"]);
  const [tags, setTags] = useKept("tags", ["Legal"]);
  const [due, setDue] = useKept("due", dayjs("2027-02-05"), (date) => date?.format("YYYY-MM-DD") ?? null);
  const [at, setAt] = useKept("at", null, (date) => date?.format("YYYY-MM-DD HH:mm") ?? null);
  const [urgent, setUrgent] = useKept("urgent", false);
  const [page, setPage] = useKept("page", 1);
  const [isOpen, setOpen] = useKept("isOpen", false);
  const [answers, setAnswers] = useKept("answers", []);
  const [owner, setOwner] = useKept("owner", "");
  return (
    <LocalizationProvider dateAdapter={AdapterDayjs}>
      <M.Stack spacing={2} sx={{ width: 420 }}>
        <M.TextField
          data-testid="title"
          label="Title"
          value={title}
          onChange={(event) => setTitle(event.target.value)}
        />
        <M.TextField
          data-testid="notes"
          label="Notes"
          multiline
          value={notes}
          onChange={(event) => setNotes(event.target.value)}
        />
        <M.TextField
          data-testid="team"
          label="Team"
          select
          value={team}
          onChange={(event) => setTeam(event.target.value)}
        >
          {items}
        </M.TextField>
        <M.Select data-testid="teams" multiple value={teams} onChange={(event) => setTeams(event.target.value)}>
          {items}
        </M.Select>
        <M.Select data-testid="fixed" value="IT">
          {items}
        </M.Select>
        <M.Autocomplete
          data-testid="tags"
          multiple
          options={TEAMS}
          value={tags}
          onChange={(_event, value) => setTags(value)}
          renderInput={input("Tags")}
        />
        <Vendor />
        <DatePicker label="Due" name="due" value={due} onChange={setDue} />
        <DateTimePicker label="Meeting" value={at} onChange={setAt} />
        <M.FormControlLabel
          label="Urgent"
          control={<M.Switch checked={urgent} onChange={(_event, value) => setUrgent(value)} />}
        />
        <M.Pagination count={9} page={page} onChange={(_event, to) => fetch("/slow").then(() => setPage(to))} />
        <M.Button onClick={() => keep("saved", { title, due: due?.format("YYYY-MM-DD") })}>Save</M.Button>
        <M.Button onClick={() => setAnswers([...answers, confirm("Withdraw it?")])}>Withdraw</M.Button>
        <M.Button onClick={() => setOpen(true)}>Assign</M.Button>
      </M.Stack>
      <M.Dialog open={isOpen} onClose={() => setOpen(false)}>
        <M.DialogContent sx={{ width: 300 }}>
          <M.Select data-testid="owner" fullWidth value={owner} onChange={(event) => setOwner(event.target.value)}>
            {items}
          </M.Select>
          <M.Button onClick={() => setOpen(false)}>Done</M.Button>
        </M.DialogContent>
      </M.Dialog>
    </LocalizationProvider>
  );
}

mount(<App />);
