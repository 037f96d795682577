import { setDefaultResultOrder } from "node:dns";
import { setDefaultAutoSelectFamilyAttemptTimeout } from "node:net";

/**
 * Node gives up on each of a host's addresses after 250 ms, but for the last. This allows for a slow link that also
 * loses a packet. IPv4 goes first, since it is IPv6 that networks leave unanswered.
 */
const ADDRESS_MS = 2_000;

/** For every connection that this process makes from now on. */
export function allowSlowLinks(): void {
  setDefaultResultOrder("ipv4first");
  setDefaultAutoSelectFamilyAttemptTimeout(ADDRESS_MS);
}
