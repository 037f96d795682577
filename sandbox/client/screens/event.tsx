import type { ReactNode } from "react";
import type { SourcingEvent } from "../../model.ts";
import { useQuery } from "../hooks.ts";
import { navigate } from "../router.tsx";
import { Heading, NotFound, Pending, Pill } from "../ui.tsx";
import { BidsTab } from "./event-bids.tsx";
import { DetailsTab } from "./event-details.tsx";
import { SuppliersTab } from "./event-suppliers.tsx";

const TABS = [
  { name: "Details", suffix: "", Content: DetailsTab },
  { name: "Suppliers", suffix: "/suppliers", Content: SuppliersTab },
  { name: "Bids", suffix: "/bids", Content: BidsTab },
] as const;
const SUMMARY = "query EventSummary($id: ID!) { event: sourcingEvent(id: $id) { name status } }";
const EVENT = `query Event($id: ID!) {
  event: sourcingEvent(id: $id) {
    id name type status notes sealed suppliers { id name notes } bids { id supplierId amount }
  }
}`;

export type EventSummary = Pick<SourcingEvent, "name" | "status">;

export interface TabProps {
  /** As it was when the tab opened. */
  event: SourcingEvent;
  isSupplier: boolean;
  /** Reports a saved change that the heading shows. */
  onChanged(change: Partial<EventSummary>): void;
}

export function EventScreen({ id, part, isSupplier }: { id: string; part?: string; isSupplier: boolean }): ReactNode {
  const { data, setData } = useQuery<{ event: EventSummary | null }>(SUMMARY, id);
  const current = TABS.find(({ suffix }) => suffix === `/${part}`) ?? TABS[0];
  function onChanged(change: Partial<EventSummary>): void {
    setData((before) => (before?.event ? { event: { ...before.event, ...change } } : before));
  }
  return (
    <>
      {data?.event && (
        <>
          <Heading eyebrow={`Sourcing · ${id}`} title={<span data-test="event-title">{data.event.name}</span>}>
            <Pill status={data.event.status} />
          </Heading>
          <div className="tabs" role="tablist">
            {TABS.map(({ name, suffix }) => (
              <button
                key={name}
                type="button"
                role="tab"
                aria-selected={name === current.name}
                onClick={() => navigate(`/sourcing/${id}${suffix}`)}
              >
                {name}
              </button>
            ))}
          </div>
        </>
      )}
      <Panel key={current.name} id={id} Content={current.Content} isSupplier={isSupplier} onChanged={onChanged} />
    </>
  );
}

/** Loads the event afresh each time a tab opens, so that changes made through the API show. */
function Panel({
  id,
  Content,
  ...props
}: Omit<TabProps, "event"> & { id: string; Content(props: TabProps): ReactNode }): ReactNode {
  const { data, error } = useQuery<{ event: SourcingEvent | null }>(EVENT, id);
  if (!data) return <Pending error={error} />;
  if (!data.event) return <NotFound what={`Event ${id}`} />;
  return (
    <div role="tabpanel">
      <Content event={data.event} {...props} />
    </div>
  );
}
