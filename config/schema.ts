import ipaddr from "ipaddr.js";
import * as z from "zod";
import { codePatternProblem } from "../core/code-pattern.ts";
import { isData } from "../core/data.ts";
import { isTimeZone } from "../core/dates.ts";
import * as field from "../core/fields.ts";
import type { FileList } from "../core/files.ts";
import { mailboxHostProblem } from "../core/mail-server.ts";
import type { Playbook } from "../core/playbooks.ts";
import type { StepFile } from "../core/steps.ts";
import type { BrowserHost, StringTable } from "../core/tunnel.ts";
import { originOf } from "../core/urls.ts";

const word = field.text(z.string().trim().min(1));

function isPlainUrl(value: string): boolean {
  return originOf(value) !== undefined && !new URL(value).username && !new URL(value).password;
}

const URL_RULE = "Give a whole http or https URL with no user name or password, such as https://tenant.example.";
const url = z.string().trim().refine(isPlainUrl, URL_RULE);

const variableName = field.text(
  z
    .string()
    .trim()
    .regex(/^[A-Z_][A-Z\d_]{0,63}$/, "Give a variable's name in capitals, such as BUYER_API_KEY, not its value."),
);

/** Text that `problemOf` has nothing to say about. */
function checkedBy(problemOf: (text: string) => string | undefined): z.ZodType<string> {
  return field.text(
    z.string().superRefine((text, context) => {
      const message = problemOf(text);
      if (message) context.addIssue({ code: "custom", message });
    }),
  );
}

const httpToken = field.text(z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/, "Give a name with no spaces or colons."));

function isAddressOrRange(value: string): boolean {
  const [address = ""] = value.split("/");
  const isAddress = ipaddr.IPv4.isValidFourPartDecimal(address) || ipaddr.IPv6.isValid(address);
  return isAddress && (value === address || ipaddr.isValidCIDR(value));
}

const sender = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^([^\s@*<>]*@)?[^\s@*<>:/]+$/, "Give an address or a domain, such as tenant.example.");

export const SETTINGS = {
  raindrop_base_url: url.transform((value) => new URL(value).href.replace(/\/*([?#].*)?$/, "")),
  raindrop_graphql_url: url.transform((value) => new URL(value).href.replace(/\/+$/, "")).optional(),
  default_browser_host_id: field.identifier.optional(),
  login_origins: field.list(z.array(url.transform((value) => new URL(value).origin))).default([]),
  mfa_senders: field.list(z.array(sender)).default([]),
  mfa_code_pattern: checkedBy(codePatternProblem).optional(),
  allowed_ips: field
    .list(z.array(field.text(z.string().refine(isAddressOrRange, "Give an address, or a range such as 192.0.2.0/24."))))
    .default([]),
  pace: field.pace.default("instant"),
  double_press_ms: field.number(z.number().int().min(0).max(60_000)).default(500),
  sign_in_timeout_ms: field.number(z.number().int().min(1_000).max(600_000)).optional(),
  time_zone: z.string().trim().refine(isTimeZone, "Give a zone's name, such as America/Chicago or UTC.").optional(),
  hidden_actions: field.list(z.array(field.identifier)).optional(),
  worker_name: field
    .text(
      z
        .string()
        .trim()
        .regex(/^[a-z\d_][a-z\d_-]{0,62}$/, "Use up to 63 small letters, digits and dashes, such as acme-demos."),
    )
    .optional(),
  custom_domain: z
    .string()
    .trim()
    .toLowerCase()
    .transform((value) => value.replace(/^https:\/\/|\/$/g, ""))
    .refine(
      (value) => /^([a-z\d-]+\.)+[a-z][a-z\d-]+$/.test(value),
      "Give a host name alone, such as demo.acme.example.",
    )
    .optional(),
};

export const settingsSchema = field.section({ version: field.formatVersion, ...SETTINGS });

const port = field.number(z.number().int().min(1).max(65_535));

/** Cloudflare's names for the parts of the world. */
const region = field.choice("wnam", "enam", "sam", "weur", "eeur", "apac", "apac-ne", "apac-se", "oc", "afr", "me");
export type Region = z.infer<typeof region>;
export type Host = BrowserHost & { region?: Region };

export const hostSchema = field
  .section({
    id: field.identifier.optional(),
    kind: field.choice("cdp", "headless").default("cdp"),
    host: field
      .text(z.string().regex(/^([\w.-]+|\[?[\da-f]*:[\da-f]*:[\da-f:]*\]?)$/i, "Give a host name or address alone."))
      .default("127.0.0.1"),
    port: port.optional(),
    cdp_port: port.optional(),
    browser: field.choice("chromium", "firefox", "webkit").default("chromium"),
    region: region.optional(),
  })
  .refine((host) => !host.port || !host.cdp_port || host.port === host.cdp_port, {
    path: ["cdp_port"],
    message: "port and cdp_port are the same setting. Keep one.",
  })
  .refine((host) => host.kind === "headless" || host.browser === "chromium", {
    path: ["browser"],
    message: "Only a host with kind: headless can be this browser.",
  })
  .transform(
    ({ kind, host, port, cdp_port, browser, region }): Host => ({
      ...(kind === "cdp" ? { kind, host, port: port ?? cdp_port ?? 9222 } : { kind, browser }),
      ...(region && { region }),
    }),
  );

export const personaSchema = field
  .section({
    id: field.identifier.optional(),
    role: word.optional(),
    email: field
      .text(
        z
          .string()
          .trim()
          .regex(/^[^\s@]+@[^\s@]+$/, "Give an email address."),
      )
      .optional(),
    shown_as: word.optional(),
    login_method: field.choice("mfa_email", "password", "manual", "none").default("mfa_email"),
    sign_in: field.identifier.optional(),
    password_env: variableName.optional(),
    totp_env: variableName.optional(),
    mailbox: field.section({ host: checkedBy(mailboxHostProblem), user: word, password_env: variableName }).optional(),
    browser_host_id: field.identifier.optional(),
    api_auth: field
      .section({ secret: variableName, header: httpToken.optional(), cookie: httpToken.optional() })
      .refine((auth) => !auth.header || !auth.cookie, "Give header or cookie, not both.")
      .optional(),
  })
  .refine((persona) => persona.login_method === "none" || persona.email, {
    path: ["email"],
    message: "Required to sign in. For a persona that only uses the API, set login_method: none.",
  })
  .refine((persona) => persona.login_method !== "password" || persona.password_env, {
    path: ["password_env"],
    message: "Required: name the variable that holds the password on the agent's machine.",
  })
  .refine(({ sign_in, login_method }) => !sign_in || (login_method !== "manual" && login_method !== "none"), {
    path: ["sign_in"],
    message: "With this login_method no steps are run. Take one of the two out.",
  })
  .refine(({ totp_env, sign_in }) => !totp_env || sign_in, {
    path: ["totp_env"],
    message: "The built-in form has no use for this. Give the persona a sign_in file that types {{ persona.totp }}.",
  })
  .transform(({ id: _id, ...persona }) => persona);
export type Persona = z.infer<typeof personaSchema>;
export type ApiAuth = NonNullable<Persona["api_auth"]>;

const scope = z.array(field.identifier).optional();
const instant = z.iso.datetime({ offset: true });

const keySchema = field.section({
  name: field.identifier,
  hash: z.string().regex(/^sha256:[\da-f]{64}$/, "Not a key's hash. Make keys with `guide key create`."),
  agent: field.identifier.optional(),
  actions: scope,
  hosts: scope,
  personas: scope,
  url: field.boolean().optional(),
  created_at: instant.optional(),
  expires_at: instant.optional(),
});
export type Key = z.infer<typeof keySchema>;

export const keysSchema = field.section({ version: field.formatVersion, keys: z.array(keySchema).default([]) });

function byDomain<T>(entry: z.ZodType<T>): z.ZodType<Record<string, Record<string, T>>> {
  const name = z.string().regex(/^[\w-]+$/, "Use letters, digits, dashes and underscores, as in NEXT_BUTTON.");
  return z.record(name, z.record(name, entry)).default({});
}

const selector = z
  .string({ error: "Give a selector, in quotes: a bare # starts a comment." })
  .trim()
  .min(1)
  .regex(/^(?![‘’“”])(?!.*=[‘“])/, "These are curly quotes. Retype them as ' or \".");

const path = field.text(
  z.string().regex(/^(\/(?![/\\])|https?:\/\/)/, "Give a path on the tenant, starting with one slash."),
);

const textOrList = z.preprocess(
  (value, context) => {
    if (isData(value) || value === null)
      context.addIssue({ code: "custom", message: "Give text, in quotes, or a list." });
    return value;
  },
  z.union([field.text(), z.array(field.text())]),
);

export const stringsSchema: z.ZodType<StringTable> = field.section({
  version: field.formatVersion,
  selectors: byDomain(field.oneOrMore(selector)),
  labels: byDomain(field.text()),
  paths: byDomain(path),
  texts: byDomain(textOrList),
  graphql: byDomain(z.string()),
});

type Written = z.infer<typeof settingsSchema>;
type WithNoDefault = "time_zone" | "mfa_code_pattern" | "hidden_actions" | "worker_name" | "custom_domain";
export type Settings = Required<Omit<Written, "version" | WithNoDefault>> & Pick<Written, WithNoDefault>;

/** Everything that is compiled into the Worker. It holds key hashes and the names of secrets, never their values. */
export interface Config {
  settings: Settings;
  hosts: Record<string, Host>;
  personas: Record<string, Persona>;
  keys: Key[];
  strings: StringTable;
  step_files: Record<string, StepFile>;
  playbooks?: Record<string, Playbook>;
  /** By name. Left out where `sign-in/` is empty. */
  sign_in_files?: Record<string, StepFile>;
  /** Left out where `files/` is empty. */
  files?: FileList;
}
