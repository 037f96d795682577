import PostalMime, { type Address } from "postal-mime";
import { extractCode, visibleText } from "./extract-code.ts";

export interface Mail {
  from: string;
  /** Everyone it was addressed to, in lower case, before any forwarding too. */
  recipients: string[];
  code: string | undefined;
}

const MOST_TEXT = 100_000;

function addressesIn(list: Address[]): string[] {
  return list.flatMap((entry) => entry.group ?? [entry]).flatMap(({ address }) => address ?? []);
}

export async function readMail(raw: ReadableStream<Uint8Array> | string): Promise<Mail> {
  const outer = await PostalMime.parse(raw, { forceRfc822Attachments: true });
  const attached = outer.attachments.filter(({ mimeType }) => mimeType === "message/rfc822").slice(0, 3);
  const messages = [outer, ...(await Promise.all(attached.map(({ content }) => PostalMime.parse(content))))];
  const parts = messages.flatMap(({ subject = "", text = "", html = "" }) => [
    subject,
    text.slice(0, MOST_TEXT),
    visibleText(html.slice(0, MOST_TEXT)),
  ]);
  // A mail forwarded inline keeps its first recipient on a "To:" line of the body.
  const quoted = parts.flatMap((part) => Array.from(part.matchAll(/^[> ]*To:.{0,200}$/gm), ([line]) => line));
  const recipients = [
    ...messages.flatMap(({ to = [], cc = [], deliveredTo }) => [...addressesIn([...to, ...cc]), deliveredTo ?? ""]),
    ...quoted.flatMap((line) => line.match(/[\w.+-]+@[\w.-]+\w/g) ?? []),
  ];
  return {
    from: addressesIn(outer.from ? [outer.from] : [])[0] ?? "",
    recipients: recipients.map((address) => address.toLowerCase()),
    code: extractCode(parts),
  };
}

/** A listed domain covers its subdomains. */
export function isListedSender(address: string, senders: string[]): boolean {
  const sender = address.trim().toLowerCase();
  const domain = sender.slice(sender.lastIndexOf("@") + 1);
  return senders.some((listed) =>
    listed.indexOf("@") > 0 ? listed === sender : `.${domain}`.endsWith(`.${listed.replace("@", "")}`),
  );
}
