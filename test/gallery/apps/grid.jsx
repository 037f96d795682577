import { AllCommunityModule, ModuleRegistry } from "ag-grid-community";
import { AgGridReact } from "ag-grid-react";
import { keep, mount, SUPPLIERS, TEAMS } from "./mount.jsx";

ModuleRegistry.registerModules([AllCommunityModule]);
const rows = SUPPLIERS.map((name) => ({ name, amount: 10, team: "IT" }));
const columns = [
  { field: "name", filter: true, floatingFilter: true },
  { field: "amount", editable: true },
  { field: "team", editable: true, cellEditor: "agSelectCellEditor", cellEditorParams: { values: TEAMS } },
];

mount(
  <div id="grid" style={{ height: 500, width: 700 }}>
    <AgGridReact
      rowData={rows}
      columnDefs={columns}
      onRowClicked={({ data }) => keep("clicked", data.name)}
      onCellValueChanged={({ data }) => keep("edited", { ...data })}
    />
  </div>,
);
