import { agentKeysOf } from "./access.ts";
import { type Gateway, hostObject, signInObject } from "./gateway.ts";
import type { WaitingSignIn } from "./sign-in-object.ts";

/** Hands a code to the longest-waiting sign-in that `fits` and takes it. With none, the code is dropped. */
export async function deliverCode(
  { config, env }: Gateway,
  code: string,
  fits: (signIn: WaitingSignIn) => boolean,
): Promise<WaitingSignIn | undefined> {
  for (const signIn of (await signInObject(env).list()).filter(fits)) {
    const host = hostObject(env, signIn.host_id);
    if (await host.deliverCode(agentKeysOf(config, signIn.host_id), signIn.run_id, code)) return signIn;
  }
  return undefined;
}
