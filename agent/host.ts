import type { Environment } from "../core/env.ts";
import type { Tenant } from "../core/tunnel.ts";
import type { HostBrowser, Tab } from "./browser/tab.ts";
import type { Files } from "./files/files.ts";
import type { RunControl } from "./run-control.ts";
import type { CodeInbox } from "./sign-in/code-inbox.ts";
import type { Personas } from "./sign-in/personas.ts";

/** What the agent has to work with, once the gateway has said which host it is. */
export interface Host {
  id: string;
  tenant: Tenant;
  browser: HostBrowser;
  /** Somebody is at that browser, which a headless one can't say. */
  isAttended: boolean;
  personas: Personas;
  files: Files;
  env: Environment;
}

export interface Run {
  control: RunControl;
  inbox: CodeInbox;
  /** Called when an action fails on a tab. Never for a sign-in, whose screen may show a code. */
  failedOn(tab: Tab): void;
}
