import { type ReactNode, useState } from "react";
import type { Supplier } from "../../model.ts";
import { gql } from "../api.ts";
import { plain } from "../format.ts";
import { useSubmission } from "../hooks.ts";
import { Field, Pill, Problem, Table } from "../ui.tsx";
import type { TabProps } from "./event.tsx";

const ADD = `mutation InviteSupplier($eventId: ID!, $name: String!) {
  supplier: addEventSupplier(eventId: $eventId, name: $name) { id name notes }
}`;

export function SuppliersTab({ event, isSupplier, onChanged }: TabProps): ReactNode {
  const [suppliers, setSuppliers] = useState(event.suppliers);
  const [name, setName] = useState("");
  const { submit, error } = useSubmission(async () => {
    setName("");
    const { supplier } = await gql<{ supplier: Supplier }>(ADD, { eventId: event.id, name: name.trim() });
    setSuppliers((before) => [...before, supplier]);
    onChanged({ status: "open" });
  });
  return (
    <section className="card">
      {!isSupplier && (
        <form className="row" onSubmit={submit}>
          <Field
            label="Invite a supplier"
            data-test="supplier-search"
            placeholder="Company name"
            value={name}
            onValue={setName}
          />
          <button type="submit" data-test="add-supplier" disabled={!name.trim()}>
            Add
          </button>
        </form>
      )}
      <Problem message={error} />
      {suppliers.length === 0 ? (
        <p className="empty">Nobody has been invited yet.</p>
      ) : (
        <Table columns={["Supplier", "Number", "Notes", "Status"]}>
          {suppliers.map((supplier) => (
            <tr key={supplier.id} data-test="supplier-row">
              <td>
                <strong data-test="supplier-name">{supplier.name}</strong>
              </td>
              <td className="number">{supplier.id}</td>
              <td>{plain(supplier.notes)}</td>
              <td>
                <Pill status="open">Invited</Pill>
              </td>
            </tr>
          ))}
        </Table>
      )}
    </section>
  );
}
