import { joinUrl } from "../core/urls.ts";
import type { Caller } from "./client.ts";

/** The key is in the fragment, which a browser never sends to a server. */
export function remoteLink({ url, key }: Caller): string {
  return `${joinUrl(url, "/remote")}#key=${encodeURIComponent(key)}`;
}
