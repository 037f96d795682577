/** An object's part of `/preflight`. */
import { toGuideError } from "../../core/envelope.ts";
import type { Preflight } from "../../core/listings.ts";
import type { Env } from "../gateway.ts";
import type { ApiAccess } from "../press.ts";
import { checkApi } from "./api-checks.ts";
import { about, type Check } from "./check.ts";
import { checkHost, type Examinee } from "./host-checks.ts";
import type { Plan } from "./plan.ts";

/** The plan comes as JSON and the report goes as JSON, since text costs the Worker next to nothing to pass on. */
export interface Examination {
  /** What the Worker has seen for itself. */
  checks: Check[];
  plan: string;
  hosts: Examinee[];
  api: ApiAccess[];
}

export async function examine(env: Env, examination: Examination): Promise<string> {
  const plan: Plan = JSON.parse(examination.plan);
  const hosts = await Promise.all(
    examination.hosts.map((host) =>
      checkHost(env, plan, host).catch((error: unknown) => [
        about(`host ${host.context.name}`).fail("gateway", toGuideError(error).message, "Run this again later."),
      ]),
    ),
  );
  // Afterwards, or reading the schema would count towards the hosts' round trips.
  const checks = [...examination.checks, ...hosts.flat(), ...(await checkApi(examination.api, plan.documents))];
  return JSON.stringify({ ok: checks.every(({ status }) => status !== "fail"), checks } satisfies Preflight);
}
