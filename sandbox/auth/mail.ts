import { randomUUID } from "node:crypto";
import { MAIL_SENDER } from "../accounts.ts";
import type { Mail } from "../model.ts";

const CRLF = "\r\n";

/** The year and the six-digit colour are the decoys that real mail holds for whatever looks for the code. */
export function composeCodeMail(to: string, code: string): Mail {
  const now = new Date();
  const footer = `© ${now.getFullYear()} Practice tenant`;
  const text = [
    `Your sign-in code is ${code}`,
    "",
    "It works once. If you did not ask for it, ignore this mail.",
    footer,
  ];
  const html = [
    '<html><body style="font-family:sans-serif;color:#202938">',
    `<p>Your sign-in code is</p><p style="font-size:28px;font-weight:600;letter-spacing:4px">${code}</p>`,
    `<p>It works once. If you did not ask for it, ignore this mail.</p><p style="color:#667085">${footer}</p>`,
    "</body></html>",
  ];
  const boundary = `part-${randomUUID()}`;
  const part = (type: string, lines: string[]): string[] => [
    `--${boundary}`,
    `Content-Type: ${type}; charset=utf-8`,
    "Content-Transfer-Encoding: quoted-printable",
    "",
    ...lines.map(quotedPrintable),
  ];
  const raw = [
    `Message-ID: <${randomUUID()}@${MAIL_SENDER.split("@")[1]}>`,
    `Date: ${now.toUTCString().replace("GMT", "+0000")}`,
    `From: Practice tenant <${MAIL_SENDER}>`,
    `To: ${to}`,
    "Subject: Your sign-in code",
    "MIME-Version: 1.0",
    `Content-Type: multipart/alternative; boundary="${boundary}"`,
    "",
    ...part("text/plain", text),
    ...part("text/html", html),
    `--${boundary}--`,
    "",
  ].join(CRLF);
  return { from: MAIL_SENDER, to, raw, code };
}

/** Encodes one line, which must not end in a space. Soft breaks keep to 76 characters and never split an escape. */
function quotedPrintable(line: string): string {
  const escaped = line.replace(/[^ -<>-~]+/g, (run) =>
    Buffer.from(run).toString("hex").toUpperCase().replace(/../g, "=$&"),
  );
  return escaped.match(/.{1,75}(?<!=|=.)/g)?.join(`=${CRLF}`) ?? "";
}
