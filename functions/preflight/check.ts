import type { Preflight } from "../../core/listings.ts";

export type Check = Preflight["checks"][number];

export interface Reporter {
  pass(name: string, message: string): Check;
  info(name: string, message: string, fix?: string): Check;
  fail(name: string, message: string, fix: string): Check;
}

export function about(subject: string): Reporter {
  return {
    pass: (name, message) => ({ subject, name, status: "pass", message, fix: null }),
    info: (name, message, fix) => ({ subject, name, status: "info", message, fix: fix ?? null }),
    fail: (name, message, fix) => ({ subject, name, status: "fail", message, fix }),
  };
}
