/** Lists whose rows come from the server, late, with ids that differ on each load. */
import * as M from "@mui/material";
import { App as Ant, Button, Dropdown, Popconfirm, Table } from "antd";
import { useEffect, useId, useState } from "react";
import { mount, useKept } from "./mount.jsx";

function MuiOrders({ rows }) {
  const [approved, setApproved] = useKept("approved", []);
  const [asked, ask] = useState(null);
  const prefix = useId() + Math.random();
  const approve = () => fetch("/slow").then(() => [setApproved([...approved, asked]), ask(null)]);
  return (
    <>
      <M.List id="mui">
        {rows.map((name, index) => (
          <M.ListItem key={name} id={prefix + index}>
            <M.ListItemText primary={name} secondary={`Due in ${rows.length + index} days`} />
            {approved.includes(name) ? (
              <M.Chip label="Approved" />
            ) : (
              <M.Button onClick={() => ask(name)}>Approve</M.Button>
            )}
          </M.ListItem>
        ))}
      </M.List>
      <M.Dialog open={asked !== null}>
        <M.DialogTitle>Are you sure?</M.DialogTitle>
        <M.Button onClick={approve}>Approve</M.Button>
      </M.Dialog>
    </>
  );
}

function AntOrders({ rows }) {
  const [done, setDone] = useKept("done", []);
  const { message } = Ant.useApp();
  const finish = (what) => [setDone([...done, what]), message.success(`Saved at ${new Date().toISOString()}`)];
  const actions = (_value, { name }) => (
    <>
      <Dropdown menu={{ items: [{ key: "hold", label: "Put on hold" }], onClick: () => finish(`held ${name}`) }}>
        <Button>More</Button>
      </Dropdown>
      <Popconfirm title="Delete it?" onConfirm={() => finish(`deleted ${name}`)}>
        <Button>Delete</Button>
      </Popconfirm>
    </>
  );
  const columns = [{ title: "Item", dataIndex: "name" }, { render: actions }];
  return <Table size="small" rowKey="name" dataSource={rows.map((name) => ({ name }))} columns={columns} />;
}

function App() {
  const [rows, setRows] = useState([]);
  useEffect(() => void fetch("/rows").then(async (reply) => setRows(await reply.json())), []);
  return <Ant>{location.search === "?ant" ? <AntOrders rows={rows} /> : <MuiOrders rows={rows} />}</Ant>;
}

mount(<App />);
