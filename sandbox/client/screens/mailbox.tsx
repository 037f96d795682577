import { type ReactNode, useEffect, useState } from "react";
import type { Mail } from "../../model.ts";
import { call } from "../api.ts";
import { messageOf, useRenderDelay } from "../hooks.ts";
import { Heading, Pending, Table } from "../ui.tsx";

const REFRESH_MS = 2000;

export function Mailbox(): ReactNode {
  const ready = useRenderDelay();
  const [mails, setMails] = useState<Mail[]>();
  const [error, setError] = useState("");
  useEffect(() => {
    function refresh(): void {
      call<Mail[]>("/auth/mail").then(setMails, (reason) => setError(messageOf(reason)));
    }
    refresh();
    const timer = setInterval(refresh, REFRESH_MS);
    return () => clearInterval(timer);
  }, []);
  if (!ready || !mails) return <Pending error={error} />;
  return (
    <>
      <Heading eyebrow="Mailbox" title="Practice inbox" />
      <section className="card" data-test="mailbox">
        <h2>Latest sign-in mail</h2>
        {mails.length === 0 ? (
          <p className="empty">Nothing yet. Codes appear here as they are sent.</p>
        ) : (
          <Table columns={["To", "From", "Sent", "Code"]}>
            {mails.map(({ from, to, raw, code }) => (
              <tr key={raw} data-test="mail-row">
                <td>{to}</td>
                <td>{from}</td>
                <td className="number">{sentAt(raw)}</td>
                <td>
                  <code data-test="mail-code">{code}</code>
                </td>
              </tr>
            ))}
          </Table>
        )}
      </section>
    </>
  );
}

function sentAt(raw: string): string {
  const date = /^Date: (.+)$/m.exec(raw)?.[1];
  return date ? new Date(date).toLocaleTimeString() : "";
}
