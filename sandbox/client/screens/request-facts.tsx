import type { ReactNode } from "react";
import type { IntakeRequest } from "../../model.ts";
import { label, money, plain } from "../format.ts";

export function RequestFacts({ request }: { request: IntakeRequest }): ReactNode {
  return (
    <>
      <blockquote data-test="request-description">{request.description}</blockquote>
      <dl className="facts">
        <div>
          <dt>Requested by</dt>
          <dd>{request.createdBy}</dd>
        </div>
        {Object.entries(request.metadata).map(([name, value]) => (
          <div key={name}>
            <dt>{label(name)}</dt>
            <dd>{name === "budget" && typeof value === "number" ? money(value) : plain(value)}</dd>
          </div>
        ))}
        {request.attachments && (
          <div>
            <dt>Attachments</dt>
            <dd data-test="request-attachments">{request.attachments.map(({ name }) => name).join(", ")}</dd>
          </div>
        )}
      </dl>
    </>
  );
}
