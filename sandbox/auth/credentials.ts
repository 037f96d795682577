import { randomInt } from "node:crypto";
import { type Account, findAccount } from "../accounts.ts";
import { HttpError } from "../http.ts";
import type { Mail } from "../model.ts";
import type { State } from "../state.ts";
import { composeCodeMail } from "./mail.ts";

export type MailListener = (mail: Mail) => unknown;

export interface Credentials {
  /** Says what to ask for next, and mails a code if that is one. A new code replaces the account's earlier one. */
  start(email: string): "code" | "password";
  /** Checks a password or spends a code, and returns the account's address. */
  verify(email: string, secret: string): string;
}

export function createCredentials(state: State, onMail?: MailListener): Credentials {
  const codes = new Map<string, string>();

  async function deliver(mail: Mail): Promise<void> {
    state.mail.push(mail);
    try {
      await onMail?.(mail);
    } catch {
      // As with real mail, the visitor never hears of a failed delivery. The practice inbox still has the code.
    }
  }

  return {
    start(email): "code" | "password" {
      const account = webAccount(email);
      if (account.password) return "password";
      const code = String(randomInt(1_000_000)).padStart(6, "0");
      codes.set(account.email, code);
      void deliver(composeCodeMail(account.email, code));
      return "code";
    },
    verify(email, secret): string {
      const account = webAccount(email);
      if (account.password) {
        if (secret !== account.password) throw new HttpError(401, "That password is not correct.");
      } else if (secret.trim() !== codes.get(account.email)) {
        throw new HttpError(401, "That code is not correct, or has been used.");
      }
      codes.delete(account.email);
      return account.email;
    },
  };
}

function webAccount(email: string): Account {
  const account = findAccount("email", email.trim().toLowerCase());
  if (!account || account.role === "service") throw new HttpError(401, "No account can sign in with that address.");
  return account;
}
