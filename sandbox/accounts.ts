export type Role = "buyer" | "supplier" | "service";

/** Whom a call is made as. A guest's `email` is "guest". */
export interface Caller {
  email: string;
  role: Role;
  /** The company a supplier account acts for. */
  company?: string;
}

/** An account with a password signs in with it, a service account not at all, and any other with an emailed code. */
export interface Account extends Caller {
  apiKey: string;
  password?: string;
}

export const ACCOUNTS = {
  buyer: { email: "buyer@demo.example", role: "buyer", apiKey: "sandbox-buyer-key" },
  supplier: {
    email: "supplier@demo.example",
    role: "supplier",
    apiKey: "sandbox-supplier-key",
    company: "Demo Supplier A",
  },
  manager: { email: "manager@demo.example", role: "buyer", apiKey: "sandbox-manager-key" },
  approver: {
    email: "approver@demo.example",
    role: "buyer",
    apiKey: "sandbox-approver-key",
    password: "sandbox-password",
  },
  service: { email: "service@demo.example", role: "service", apiKey: "sandbox-service-key" },
} as const satisfies Record<string, Account>;

export const MAIL_SENDER = "no-reply@sandbox.example";

export const GUEST: Caller = { email: "guest", role: "buyer" };

export function findAccount(field: "email" | "apiKey", value: string | undefined): Account | undefined {
  return Object.values(ACCOUNTS).find((account) => account[field] === value);
}
