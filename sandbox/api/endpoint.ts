import type { IncomingMessage, ServerResponse } from "node:http";
import { createSchema, createYoga } from "graphql-yoga";
import type { Caller } from "../accounts.ts";
import type { State } from "../state.ts";
import { intakeMutations, intakeQueries } from "./intake.ts";
import { payablesMutations } from "./payables.ts";
import type { Context, Operation } from "./rules.ts";
import { typeDefs } from "./schema.ts";
import { search } from "./search.ts";
import { sourcingMutations, sourcingQueries } from "./sourcing.ts";

type Resolver = (parent: unknown, args: never, context: Context) => unknown;
type Api = (request: IncomingMessage, response: ServerResponse, caller: Caller) => Promise<void>;

const queries: Record<string, Operation> = {
  viewer: (_args, { caller }) => caller,
  search,
  ...intakeQueries,
  ...sourcingQueries,
};
const mutations: Record<string, Operation> = { ...intakeMutations, ...sourcingMutations, ...payablesMutations };

/** Answers GraphQL over HTTP for a caller who has already been identified. */
export function createApi(state: State): Api {
  const yoga = createYoga<Context>({
    schema: createSchema<Context>({
      typeDefs,
      resolvers: { Query: resolvers(queries), Mutation: resolvers(mutations, recordEffect) },
    }),
    graphqlEndpoint: "/gql",
    graphiql: false,
    landingPage: false,
    logging: false,
    cors: false,
  });
  return async (request, response, caller) => {
    await yoga.handle(request, response, { state, caller });
  };
}

function resolvers(operations: Record<string, Operation>, onSuccess?: typeof recordEffect): Record<string, Resolver> {
  const entries = Object.entries(operations).map(([name, operation]): [string, Resolver] => [
    name,
    (_parent, args, context) => {
      const result = operation(args, context);
      onSuccess?.(name, args, context);
      return result;
    },
  ]);
  return Object.fromEntries(entries);
}

function recordEffect(operation: string, args: Record<string, unknown>, { state, caller }: Context): void {
  // GraphQL's arguments have no prototype; the clone is made of ordinary objects, which compare as expected.
  state.effects.push({ at: Date.now(), operation, by: caller.email, args: structuredClone(args) });
}
