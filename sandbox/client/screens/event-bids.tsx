import { type ReactNode, useState } from "react";
import type { Bid } from "../../model.ts";
import { gql } from "../api.ts";
import { money } from "../format.ts";
import { useSubmission } from "../hooks.ts";
import { Field, Pill, Problem, Table } from "../ui.tsx";
import type { TabProps } from "./event.tsx";

const PLACE = `mutation PlaceBid($eventId: ID!, $supplierId: ID!, $amount: Float!) {
  bid: createBid(eventId: $eventId, supplierId: $supplierId, amount: $amount) { id supplierId amount }
}`;

export function BidsTab({ event, isSupplier }: TabProps): ReactNode {
  const [bids, setBids] = useState(event.bids);
  const [amount, setAmount] = useState("");
  const { submit, busy, error } = useSubmission(async () => {
    // The only supplier that a supplier is shown is itself.
    const variables = { eventId: event.id, supplierId: event.suppliers[0]?.id, amount: Number(amount) };
    const { bid } = await gql<{ bid: Bid }>(PLACE, variables);
    setBids((before) => [...before, bid]);
    setAmount("");
  });
  const names = new Map(event.suppliers.map(({ id, name }) => [id, name]));
  const lowest = Math.min(...bids.map((bid) => bid.amount));
  return (
    <section className="card">
      {isSupplier && (
        <form className="row" onSubmit={submit}>
          <Field label="Your bid (USD)" data-test="bid-amount" inputMode="decimal" value={amount} onValue={setAmount} />
          <button type="submit" data-test="place-bid" disabled={busy || !(Number(amount) > 0)}>
            Place bid
          </button>
        </form>
      )}
      <Problem message={error} />
      {bids.length === 0 ? (
        <p className="empty">No bids yet.</p>
      ) : (
        <Table columns={["Supplier", "Number", "Amount", isSupplier ? "Among your bids" : "Comparison"]}>
          {bids.map((bid) => (
            <tr key={bid.id} data-test="bid-row" className={bid.amount === lowest ? "lowest" : undefined}>
              <td>
                <strong data-test="bid-supplier">{names.get(bid.supplierId)}</strong>
              </td>
              <td className="number">{bid.id}</td>
              <td>{money(bid.amount)}</td>
              <td>
                {bid.amount === lowest ? <Pill status="approved">Lowest</Pill> : `+${money(bid.amount - lowest)}`}
              </td>
            </tr>
          ))}
        </Table>
      )}
    </section>
  );
}
