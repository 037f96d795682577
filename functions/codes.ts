import { agentKeysOf } from "./access.ts";
import { atHost, type Gateway } from "./gateway.ts";
import { signInObject } from "./objects.ts";
import type { WaitingSignIn } from "./sign-in-object.ts";

/** Hands a code to the longest-waiting sign-in that `fits` and takes it. With none, the code is dropped. */
export async function deliverCode(
  gateway: Gateway,
  code: string,
  fits: (signIn: WaitingSignIn) => boolean,
): Promise<WaitingSignIn | undefined> {
  for (const signIn of (await signInObject(gateway.env).list()).filter(fits)) {
    const keys = agentKeysOf(gateway.config, signIn.host_id);
    if (await atHost(gateway, signIn.host_id, (host) => host.deliverCode(keys, signIn.run_id, code))) return signIn;
  }
  return undefined;
}
