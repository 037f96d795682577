import { createServer } from "node:http";
import { createCredentials, type MailListener } from "./auth/credentials.ts";
import { createSessions } from "./auth/sessions.ts";
import { LOOPBACK, listen, serve, shutDown } from "./http.ts";
import { loginRoutes, tenantRoutes } from "./routes.ts";
import { type State, seedState } from "./state.ts";

export interface SandboxOptions {
  /** 0, the default, takes a free port. The sandbox listens on loopback only. */
  port?: number;
  /** Called with each sign-in mail. It is not awaited, and its failure is ignored. */
  onMail?: MailListener;
  /** Sends signed-out visitors to the sign-in page instead of admitting them as guests. */
  requireSignIn?: boolean;
  /** Puts sign-in on a second origin with its own session, as single sign-on does. */
  separateLoginOrigin?: boolean;
  /** How late each screen's content renders. */
  renderDelayMs?: number;
}

export interface Sandbox {
  url: string;
  graphqlUrl: string;
  /** The origin that sign-in lives on. */
  loginUrl: string;
  state: State;
  /** Puts the seed data back into the same `state` object. Sessions survive. */
  reset(): void;
  /** Stops listening and drops open connections. */
  close(): Promise<void>;
}

export async function startSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  const { port = 0, onMail, requireSignIn = false, separateLoginOrigin = false, renderDelayMs = 120 } = options;
  const tenant = createServer();
  const login = separateLoginOrigin ? createServer() : undefined;
  const url = `http://${LOOPBACK}:${await listen(tenant, port)}`;
  // Cookies ignore ports, so only another host name gives the sign-in site cookies of its own.
  const loginUrl = login ? `http://localhost:${await listen(login, 0)}` : url;

  const state = seedState();
  const services = {
    state,
    sessions: createSessions(state),
    credentials: createCredentials(state, onMail),
    settings: { tenantUrl: url, loginUrl, requireSignIn, renderDelayMs },
  };
  serve(tenant, url, tenantRoutes(services));
  if (login) serve(login, loginUrl, loginRoutes(services));

  return {
    url,
    graphqlUrl: `${url}/gql`,
    loginUrl,
    state,
    reset(): void {
      Object.assign(state, seedState(), { sessions: state.sessions });
    },
    async close(): Promise<void> {
      await Promise.all([shutDown(tenant), login && shutDown(login)]);
    },
  };
}
