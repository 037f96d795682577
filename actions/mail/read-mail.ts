import PostalMime, { type Address } from "postal-mime";
import { TO_LABEL } from "../../strings/mail.ts";
import { extractCode } from "./extract-code.ts";
import { plainText, visibleText } from "./text.ts";

export type RawMail = ReadableStream<Uint8Array> | Uint8Array | string;

export interface ParsedMail {
  from: string;
  /** The envelope's sender, if a server on the way has written it down. */
  returnPath: string | undefined;
  /** NaN if it has no date. */
  sentAt: number;
  /** In lower case, surest first: whom it names, whom it named before it was forwarded, and whose inbox it reached. */
  recipients: string[][];
  /** Each subject and body, as text. */
  parts: string[];
}

export interface Mail {
  from: string;
  /** Everyone it was addressed to, in lower case, before any forwarding too. */
  recipients: string[];
  code: string | undefined;
}

const MOST_TEXT = 100_000;
const HEADER_LINE = /^\*?([^\n:@*]{1,20})\*?:(.{0,200})$/;
const ADDRESS = /(?<![\w.+'-])\w[\w.+'-]*@[\w.-]+\w/g;

function addressesIn(list: Address[]): string[] {
  return list.flatMap((entry) => entry.group ?? [entry]).flatMap(({ address }) => address ?? []);
}

/** A mail forwarded inline has its headers in the body. In any language, the recipients come after the sender. */
function quotedRecipients(part: string): string[] {
  if (!part.includes("@")) return [];
  let isAfterSender = false;
  return plainText(`\n${part}`)
    .split("\n")
    .flatMap((line) => {
      const [, label, value = ""] = HEADER_LINE.exec(line) ?? [];
      const addresses = value.match(ADDRESS) ?? [];
      const isRecipient = isAfterSender || TO_LABEL.test(label?.trim().toLowerCase() ?? "");
      isAfterSender = label !== undefined && (isAfterSender || addresses.length > 0);
      return isRecipient ? addresses : [];
    });
}

export async function parseMail(raw: RawMail): Promise<ParsedMail> {
  const outer = await PostalMime.parse(raw, { forceRfc822Attachments: true });
  const attached = outer.attachments.filter(({ mimeType }) => mimeType === "message/rfc822").slice(0, 3);
  const messages = [outer, ...(await Promise.all(attached.map(({ content }) => PostalMime.parse(content))))];
  const parts = messages.flatMap(({ subject = "", text = "", html = "" }) => [
    subject.slice(0, MOST_TEXT),
    text.slice(0, MOST_TEXT),
    visibleText(html.slice(0, MOST_TEXT)),
  ]);
  const [named = [], ...namedBefore] = messages.map(({ to = [], cc = [] }) => addressesIn([...to, ...cc]));
  const recipients = [
    named,
    [...namedBefore.flat(), ...parts.flatMap(quotedRecipients)],
    messages.flatMap(({ deliveredTo }) => deliveredTo ?? []),
  ];
  return {
    from: addressesIn(outer.from ? [outer.from] : [])[0] ?? "",
    returnPath: outer.headers.some(({ key }) => key === "return-path") ? (outer.returnPath ?? "") : undefined,
    sentAt: Date.parse(outer.date ?? ""),
    recipients: recipients.map((addresses) => addresses.map((address) => address.toLowerCase())),
    parts,
  };
}

/** What a mail says, with no judgement of whether to believe it. */
export async function readMail(raw: RawMail, pattern?: string): Promise<Mail> {
  const { from, recipients, parts } = await parseMail(raw);
  return { from, recipients: recipients.flat(), code: extractCode(parts, pattern) };
}
