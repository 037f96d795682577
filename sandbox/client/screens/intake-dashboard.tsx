import { type ReactNode, useState } from "react";
import type { IntakeRequest } from "../../model.ts";
import { gql } from "../api.ts";
import { label, money, plain } from "../format.ts";
import { useQuery, useSubmission } from "../hooks.ts";
import { Link, navigate } from "../router.tsx";
import { Figure, Heading, Pending, Pill, Problem, Table } from "../ui.tsx";
import { Steps } from "./intake-wizard.tsx";

const TITLE_LENGTH = 80;
const DASHBOARD = "query Dashboard { requestCounts { status count } intakeRequests { id title status metadata } }";
const CREATE = `mutation StartRequest($input: CreateIntakeRequestInput!) {
  createIntakeRequest(input: $input) { id }
}`;

interface Dashboard {
  requestCounts: { status: string; count: number }[];
  intakeRequests: Pick<IntakeRequest, "id" | "title" | "status" | "metadata">[];
}

export function IntakeDashboard(): ReactNode {
  const { data, error } = useQuery<Dashboard>(DASHBOARD);
  if (!data) return <Pending error={error} />;
  return (
    <>
      <Heading eyebrow="Intake" title="What do you need to buy?" />
      <DescribeStep />
      <section className="stack" data-test="intake-dashboard">
        <div className="figures">
          {data.requestCounts.map(({ status, count }) => (
            <Figure key={status} name={label(status)} value={count} />
          ))}
        </div>
        <div className="card">
          <h2>Latest requests</h2>
          <Table columns={["Request", "Number", "Category", "Budget", "Status"]}>
            {data.intakeRequests.map(({ id, title, status, metadata }) => (
              <tr key={id} data-test="request-row">
                <td>
                  <Link to={`/intake/${id}`}>{title}</Link>
                </td>
                <td className="number">{id}</td>
                <td>{plain(metadata.category)}</td>
                <td>{money(metadata.budget)}</td>
                <td>
                  <Pill status={status} />
                </td>
              </tr>
            ))}
          </Table>
        </div>
      </section>
    </>
  );
}

function DescribeStep(): ReactNode {
  const [description, setDescription] = useState("");
  const { submit, busy, error } = useSubmission(async () => {
    const input = { title: suggestTitle(description), description };
    const data = await gql<{ createIntakeRequest: { id: string } }>(CREATE, { input });
    navigate(`/intake/${data.createIntakeRequest.id}/details`);
  });
  return (
    <form className="card" onSubmit={submit}>
      <Steps current="Describe" />
      <textarea
        data-test="intake-description"
        aria-label="Description"
        placeholder="Describe what you need"
        rows={3}
        value={description}
        onChange={(event) => setDescription(event.target.value)}
      />
      <Problem message={error} />
      <div className="actions">
        <small>Plain words are enough. The details come next.</small>
        <button type="submit" data-test="intake-next" disabled={busy || !description.trim()}>
          Next
        </button>
      </div>
    </form>
  );
}

function suggestTitle(description: string): string {
  const characters = [...description.trim().replace(/\s+/g, " ")];
  return characters.slice(0, TITLE_LENGTH).join("") + (characters.length > TITLE_LENGTH ? "…" : "");
}
