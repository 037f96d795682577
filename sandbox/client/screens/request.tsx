import { type ReactNode, useState } from "react";
import type { IntakeRequest } from "../../model.ts";
import { gql } from "../api.ts";
import { useQuery, useSubmission } from "../hooks.ts";
import { Link } from "../router.tsx";
import { Field, Heading, NotFound, Pending, Pill, Problem } from "../ui.tsx";
import { DetailsStep, ReviewStep } from "./intake-wizard.tsx";
import { RequestFacts } from "./request-facts.tsx";

const FIELDS = "id title description status metadata createdBy attachments { name size sha256 }";
const REQUEST = `query Request($id: ID!) { request: intakeRequest(id: $id) { ${FIELDS} } }`;
const APPROVE = `mutation Approve($id: ID!, $note: String) {
  request: approveRequest(id: $id, note: $note) { ${FIELDS} }
}`;

interface Loaded {
  request: IntakeRequest | null;
}

/** Only a draft has wizard steps; at their addresses any other request shows its summary. */
export function RequestScreen({ id, step }: { id: string; step?: string }): ReactNode {
  const { data, error, setData } = useQuery<Loaded>(REQUEST, id);
  if (!data) return <Pending error={error} />;
  const { request } = data;
  if (!request) return <NotFound what={`Request ${id}`} />;
  const { status } = request;
  if (status === "draft" && step === "details") return <DetailsStep request={request} />;
  if (status === "draft" && step === "review") return <ReviewStep request={request} />;
  return (
    <>
      <Heading eyebrow={`Intake · ${id}`} title={<span data-test="request-title">{request.title}</span>}>
        <Pill status={status} data-test="request-status" />
      </Heading>
      <section className="card">
        <h2>Summary</h2>
        <RequestFacts request={request} />
        {status === "draft" && (
          <div className="actions">
            <Link to={`/intake/${id}/details`} className="button">
              Continue this draft
            </Link>
          </div>
        )}
      </section>
      {status === "submitted" && <Approval id={id} onApproved={setData} />}
      {status === "approved" && (
        <p className="verdict approved" data-test="approved">
          Approved
        </p>
      )}
    </>
  );
}

function Approval({ id, onApproved }: { id: string; onApproved(data: Loaded): void }): ReactNode {
  const [note, setNote] = useState("");
  const { submit, busy, error } = useSubmission(async () => onApproved(await gql<Loaded>(APPROVE, { id, note })));
  return (
    <form className="card" onSubmit={submit}>
      <h2>Approval</h2>
      <div className="row">
        <Field label="Note (optional)" data-test="approval-note" value={note} onValue={setNote} />
        <button type="submit" data-test="approve" disabled={busy}>
          Approve
        </button>
      </div>
      <Problem message={error} />
    </form>
  );
}
