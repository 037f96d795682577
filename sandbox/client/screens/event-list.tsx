import type { ReactNode } from "react";
import type { SourcingEvent } from "../../model.ts";
import { money } from "../format.ts";
import { useQuery } from "../hooks.ts";
import { Link } from "../router.tsx";
import { Figure, Heading, Pending, Pill, Table } from "../ui.tsx";

const EVENTS = "query Events { events: sourcingEvents { id name type status bids { id supplierId amount } } }";

interface Listing {
  events: Pick<SourcingEvent, "id" | "name" | "type" | "status" | "bids">[];
}

export function EventList(): ReactNode {
  const { data, error } = useQuery<Listing>(EVENTS);
  if (!data) return <Pending error={error} />;
  return (
    <>
      <Heading eyebrow="Sourcing" title="Sourcing events" />
      <EventTable title="Latest events" events={data.events} />
    </>
  );
}

export function SupplierHome({ company }: { company: string }): ReactNode {
  const { data, error } = useQuery<Listing>(EVENTS);
  if (!data) return <Pending error={error} />;
  const { events } = data;
  return (
    <section className="stack" data-test="supplier-home">
      <Heading eyebrow="Supplier portal" title={`Welcome, ${company}`} />
      <div className="figures">
        <Figure name="Recent invitations" value={events.length} />
        <Figure name="Awaiting your bid" value={events.filter(({ bids }) => bids.length === 0).length} />
        <Figure name="Bids placed" value={events.flatMap(({ bids }) => bids).length} />
      </div>
      <EventTable title="Your invitations" events={events} />
    </section>
  );
}

function EventTable({ title, events }: Listing & { title: string }): ReactNode {
  return (
    <section className="card" data-test="event-list">
      <h2>{title}</h2>
      <Table columns={["Event", "Number", "Type", "Bids", "Lowest bid", "Status"]}>
        {events.map(({ id, name, type, status, bids }) => (
          <tr key={id} data-test="event-row">
            <td>
              <Link to={`/sourcing/${id}`}>{name}</Link>
            </td>
            <td className="number">{id}</td>
            <td>{type}</td>
            <td>{bids.length}</td>
            <td>{money(bids.toSorted((a, b) => a.amount - b.amount)[0]?.amount)}</td>
            <td>
              <Pill status={status} />
            </td>
          </tr>
        ))}
      </Table>
    </section>
  );
}
