export const TLS_PORT = 993;

export interface Server {
  host: string;
  port: number;
}

export function serverOf(host: string): Server | undefined {
  const [, name, bracketed, port = TLS_PORT] = /^(?:([\w.-]+)|\[([\da-f:.]+)\])(?::(\d{1,5}))?$/i.exec(host) ?? [];
  const address = name ?? bracketed;
  return address && Number(port) > 0 && Number(port) < 2 ** 16 ? { host: address, port: Number(port) } : undefined;
}

/** What is wrong with a mailbox's `host` and how to mend it; undefined if nothing is. */
export function mailboxHostProblem(host: string): string | undefined {
  return serverOf(host) ? undefined : "Give the IMAP server's name, such as imap.example.com or imap.example.com:143.";
}
