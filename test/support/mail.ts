/** A raw message from the tenant. `headers` are whole lines, and go first. */
export const mail = (
  body,
  {
    subject = "Sign in",
    type = "text/plain",
    encoding = "8bit",
    from = "Tenant <no-reply@tenant.example>",
    to = "Buyer <Buyer@demo.example>",
    headers = [],
  } = {},
) =>
  [
    ...headers,
    `From: ${from}`,
    `To: ${to}`,
    `Subject: ${subject}`,
    "MIME-Version: 1.0",
    `Content-Type: ${type}; charset=utf-8`,
    `Content-Transfer-Encoding: ${encoding}`,
    "",
    body,
  ].join("\r\n");
