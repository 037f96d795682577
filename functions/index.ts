/** The Worker. `guide compile`, `serve` and `deploy` add an entry that calls `createWorker` with the configuration. */
import type { Config } from "../config/schema.ts";
import { createApp } from "./app.ts";
import { createSetup, type Env } from "./gateway.ts";
import { handleMail } from "./mail/handler.ts";

export { FeedObject } from "./feed/feed-object.ts";
export { HostObject } from "./host/host-object.ts";
export { IdempotencyObject } from "./idempotency-object.ts";
export { SignInObject } from "./sign-in-object.ts";

export function createWorker(config: Config, deployId?: string): ExportedHandler<Env> {
  const setup = createSetup(config, deployId);
  const app = createApp(setup);
  return {
    fetch: (request, env, context) => app.fetch(request, env, context),
    email: (message, env) => handleMail({ ...setup, env }, message),
  };
}
