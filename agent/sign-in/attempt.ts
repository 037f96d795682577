import type { SignIn } from "../../core/tunnel.ts";
import type { Tab } from "../browser/tab.ts";
import type { RunControl } from "../run-control.ts";
import type { Stillness } from "./stillness.ts";
import type { Witness } from "./witness.ts";

export type SignInResult = "already" | "restored" | "signed_in";

/** What one run has for becoming a persona. */
export interface Attempt {
  persona: SignIn;
  control: RunControl;
  stillness: Stillness;
  home: string;
  login: string;
  /** The press is for nothing but being this persona, so the server is asked even where there is no doubt. */
  insists: boolean;
  /** How much of the sign-in's time is left. */
  leftMs(): number;
  /** Every tab that is on the tenant or signing in to it. */
  tabs(): Promise<Tab[]>;
  witnessOf(tab: Tab): Witness;
  /** Signs in, starting signed out at the login page. Gives the tab that then shows the persona. */
  enter(witness: Witness): Promise<Witness>;
}
