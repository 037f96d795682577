import { type ReactNode, useState } from "react";
import type { IntakeRequest } from "../../model.ts";
import { gql } from "../api.ts";
import { fromTypedDate, toTypedDate } from "../format.ts";
import { useSubmission } from "../hooks.ts";
import { Link, navigate } from "../router.tsx";
import { Field, Heading, Problem } from "../ui.tsx";
import { AttachmentPicker, sendAttachments } from "./attachments.tsx";
import { RequestFacts } from "./request-facts.tsx";

const STEPS = ["Describe", "Details", "Review"] as const;
const CATEGORIES = ["Maintenance", "Facilities", "IT", "Logistics", "Services"];
const UPDATE = `mutation SaveDetails($id: ID!, $input: UpdateIntakeRequestInput!) {
  updateIntakeRequest(id: $id, input: $input) { id }
}`;
const SUBMIT = 'mutation SubmitRequest($id: ID!) { updateRequestStatus(id: $id, status: "submitted") { id } }';

export function Steps({ current }: { current: (typeof STEPS)[number] }): ReactNode {
  return (
    <ol className="steps">
      {STEPS.map((step) => (
        <li key={step} aria-current={step === current ? "step" : undefined}>
          {step}
        </li>
      ))}
    </ol>
  );
}

export function DetailsStep({ request }: { request: IntakeRequest }): ReactNode {
  const { id, metadata } = request;
  const [title, setTitle] = useState(request.title);
  const [category, setCategory] = useState(String(metadata.category ?? CATEGORIES[0]));
  const [budget, setBudget] = useState(String(metadata.budget ?? ""));
  const [neededBy, setNeededBy] = useState(String(metadata.neededBy ?? ""));
  const [due, setDue] = useState(toTypedDate(metadata.dueDate));
  const [files, setFiles] = useState<File[]>([]);
  const attached = [...new Set([...(request.attachments ?? []), ...files].map(({ name }) => name))];
  const { submit, busy, error } = useSubmission(async () => {
    const dueDate = due.trim() ? fromTypedDate(due) : metadata.dueDate && null;
    const input = { title, metadata: { category, budget: budget ? Number(budget) : null, neededBy, dueDate } };
    await sendAttachments(id, files);
    await gql(UPDATE, { id, input });
    navigate(`/intake/${id}/review`);
  });
  return (
    <>
      <Heading eyebrow={`Intake · ${id}`} title="Add the details" />
      <form className="card" data-test="intake-details" onSubmit={submit}>
        <Steps current="Details" />
        <blockquote data-test="request-description">{request.description}</blockquote>
        <Field label="Title" data-test="intake-title" value={title} onValue={setTitle} />
        <div className="row">
          <label className="field">
            <span>Category</span>
            <select data-test="intake-category" value={category} onChange={(event) => setCategory(event.target.value)}>
              {[...new Set([...CATEGORIES, category])].map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </label>
          <Field
            label="Budget (USD)"
            data-test="intake-budget"
            type="number"
            min={0}
            step="any"
            value={budget}
            onValue={setBudget}
          />
          <Field label="Needed by" data-test="intake-needed-by" type="date" value={neededBy} onValue={setNeededBy} />
          <Field label="Due date" data-test="intake-due-date" placeholder="MM/DD/YYYY" value={due} onValue={setDue} />
        </div>
        <AttachmentPicker names={attached} onAdd={(added) => setFiles((earlier) => [...earlier, ...added])} />
        <Problem message={error} />
        <div className="actions">
          <button type="submit" data-test="intake-continue" disabled={busy || !title.trim()}>
            Review
          </button>
        </div>
      </form>
    </>
  );
}

export function ReviewStep({ request }: { request: IntakeRequest }): ReactNode {
  const { id } = request;
  const { submit, busy, error } = useSubmission(async () => {
    await gql(SUBMIT, { id });
    navigate(`/intake/${id}`);
  });
  return (
    <>
      <Heading eyebrow={`Intake · ${id}`} title="Review and submit" />
      <form className="card" data-test="intake-review" onSubmit={submit}>
        <Steps current="Review" />
        <h2>{request.title}</h2>
        <RequestFacts request={request} />
        <Problem message={error} />
        <div className="actions">
          <Link to={`/intake/${id}/details`} className="button quiet">
            Back
          </Link>
          <button type="submit" data-test="intake-submit" disabled={busy}>
            Submit for approval
          </button>
        </div>
      </form>
    </>
  );
}
