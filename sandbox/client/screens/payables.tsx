import { type ReactNode, useState } from "react";
import type { MatchReport, PayablesDocument } from "../../model.ts";
import { gql } from "../api.ts";
import { label, money } from "../format.ts";
import { useRenderDelay, useSubmission } from "../hooks.ts";
import { Field, Heading, Pending, Problem } from "../ui.tsx";

const NAMES = { order: "Purchase order", receipt: "Goods receipt", invoice: "Invoice" };
const MATCH = `mutation Match($order: ID!, $receipt: ID!, $invoice: ID!) {
  report: runMatch(order: $order, receipt: $receipt, invoice: $invoice) {
    outcome differences documents { number kind supplier item quantity unitPrice }
  }
}`;

export function Payables(): ReactNode {
  const ready = useRenderDelay();
  const [order, setOrder] = useState("");
  const [receipt, setReceipt] = useState("");
  const [invoice, setInvoice] = useState("");
  const [report, setReport] = useState<MatchReport>();
  const numbers = { order: order.trim(), receipt: receipt.trim(), invoice: invoice.trim() };
  const { submit, busy, error } = useSubmission(async () => {
    setReport(undefined);
    setReport((await gql<{ report: MatchReport }>(MATCH, numbers)).report);
  });
  if (!ready) return <Pending />;
  return (
    <>
      <Heading eyebrow="Payables" title="Three-way match" />
      <form className="card" onSubmit={submit}>
        <div className="row">
          <Field label={NAMES.order} data-test="match-order" value={order} onValue={setOrder} />
          <Field label={NAMES.receipt} data-test="match-receipt" value={receipt} onValue={setReceipt} />
          <Field label={NAMES.invoice} data-test="match-invoice" value={invoice} onValue={setInvoice} />
          <button type="submit" data-test="match-run" disabled={busy || Object.values(numbers).includes("")}>
            Run match
          </button>
        </div>
        <small>PO-1001, GR-1001 and INV-1001 agree. The three numbered 1002 do not.</small>
        <Problem message={error} data-test="match-error" />
      </form>
      {report && <Report report={report} />}
    </>
  );
}

function Report({ report: { outcome, differences, documents } }: { report: MatchReport }): ReactNode {
  return (
    <>
      <p className={`verdict ${outcome === "matched" ? "approved" : "rejected"}`} data-test="match-result">
        {outcome === "matched"
          ? "Matched: ready to pay"
          : `Mismatch: ${differences.map(label).join(", ").toLowerCase()}`}
      </p>
      <div className="figures" data-test="match-comparison">
        {documents.map((document) => (
          <DocumentCard key={document.kind} document={document} differences={differences} />
        ))}
      </div>
    </>
  );
}

function DocumentCard({ document, differences }: { document: PayablesDocument; differences: string[] }): ReactNode {
  const { supplier, item, quantity, unitPrice } = document;
  const lines = { supplier, item, quantity, unitPrice: money(unitPrice), total: money(quantity * unitPrice) };
  return (
    <section className="card">
      <div>
        <p className="eyebrow">{NAMES[document.kind]}</p>
        <h2>{document.number}</h2>
      </div>
      <dl className="lines">
        {Object.entries(lines).map(([name, value]) => (
          <div key={name} className={differences.includes(name) ? "rejected" : undefined}>
            <dt>{label(name)}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
