import { type ReactNode, useState } from "react";
import { EVENT_TYPES } from "../../model.ts";
import { gql } from "../api.ts";
import { useSubmission } from "../hooks.ts";
import { Field, Pill, Problem } from "../ui.tsx";
import type { TabProps } from "./event.tsx";

const SAVE = `mutation SaveEvent($id: ID!, $input: UpdateSourcingEventInput!) {
  updateSourcingEvent(id: $id, input: $input) { id }
}`;

interface Form {
  name: string;
  type: string;
  notes: string;
  sealed: boolean;
}

export function DetailsTab({ event, isSupplier, onChanged }: TabProps): ReactNode {
  const [form, setForm] = useState<Form>({
    name: event.name,
    type: event.type,
    notes: event.notes,
    sealed: event.sealed,
  });
  // Every edit makes a new form object, so the badge also stays away if one is made while a save is under way.
  const [savedForm, setSavedForm] = useState<Form>();
  const edit = (change: Partial<Form>): void => setForm((before) => ({ ...before, ...change }));
  const { submit, error } = useSubmission(async () => {
    setSavedForm(undefined);
    await gql(SAVE, { id: event.id, input: form });
    setSavedForm(form);
    onChanged({ name: form.name });
  });
  return (
    <form className="card" onSubmit={submit}>
      <fieldset className="stack" disabled={isSupplier}>
        <div className="row">
          <Field label="Event name" data-test="event-name" value={form.name} onValue={(name) => edit({ name })} />
          <label className="field">
            <span>Type</span>
            <select data-test="event-type" value={form.type} onChange={({ target }) => edit({ type: target.value })}>
              {EVENT_TYPES.map((type) => (
                <option key={type} value={type}>
                  {type}
                </option>
              ))}
            </select>
          </label>
        </div>
        <label className="field">
          <span>Notes</span>
          <textarea
            data-test="event-notes"
            rows={4}
            value={form.notes}
            onChange={({ target }) => edit({ notes: target.value })}
          />
        </label>
        <label className="check">
          <input
            type="checkbox"
            data-test="event-sealed"
            checked={form.sealed}
            onChange={({ target }) => edit({ sealed: target.checked })}
          />
          Sealed bids
        </label>
      </fieldset>
      <Problem message={error} />
      {!isSupplier && (
        <div className="actions">
          {savedForm === form && (
            <Pill status="approved" data-test="event-saved">
              Saved
            </Pill>
          )}
          <button type="submit" data-test="event-save" disabled={!form.name.trim()}>
            Save
          </button>
        </div>
      )}
    </form>
  );
}
