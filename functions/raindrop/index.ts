import type { Raindrop } from "../../actions/raindrop.ts";
import type { Strings } from "../../strings/index.ts";
import type { Client } from "./client.ts";
import { intakeOperations } from "./intake.ts";
import { notFound } from "./record.ts";
import { sourcingOperations } from "./sourcing.ts";

export function createRaindrop(client: Client, strings: Strings): Raindrop {
  return {
    intake: intakeOperations(client, strings),
    sourcing: sourcingOperations(client, strings),
    async request(document, variables) {
      const data = await client.request(document, variables);
      if (Object.values(data).every((record) => record === null)) throw notFound(document, variables);
      return data;
    },
  };
}
