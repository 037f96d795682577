import { GuideError, isGuideError } from "../../core/errors.ts";
import { newId } from "../../core/ids.ts";
import { backoffDelay } from "../../core/retry.ts";
import { abortable, deferred, sleep, stopwatch, within } from "../../core/timing.ts";
import { type AgentMessage, CLOSE, type GatewayMessage, PROTOCOL_VERSION, type Welcome } from "../../core/tunnel.ts";
import { VERSION } from "../../core/version.ts";
import { describeNetworkError } from "../../network/route.ts";
import { Connection } from "./connection.ts";
import { type Dialled, dial, type Pairing } from "./dial.ts";
import { laptopTimeZone } from "./time-zone.ts";

/** An attempt with no answer by now may be in a black hole, so another starts beside it. */
const OVERLAP_MS = 2_000;
const SHORT_OUTAGE_MS = 120_000;
const EAGER = { firstMs: 100, maxMs: 1_500 };
const PATIENT = { firstMs: 100, maxMs: 10_000 };

export interface TunnelEvents {
  welcomed(welcome: Welcome): void;
  message(message: GatewayMessage, connection: Connection): void;
  /** The ids of the tasks that are running, and the results that have no `ack`. */
  holding(): { running: string[]; results: (AgentMessage & { type: "result" })[] };
  status(text: string): void;
}

/** Keeps one connection to the gateway open, for as long as it is welcome. */
export class Tunnel {
  readonly #pairing: Pairing;
  readonly #events: TunnelEvents;
  readonly #instance = newId();
  readonly #age = stopwatch();
  #connection: Connection | undefined;

  constructor(pairing: Pairing, events: TunnelEvents) {
    this.#pairing = pairing;
    this.#events = events;
  }

  /** Dropped if there is no connection. */
  send(message: AgentMessage): void {
    this.#connection?.send(message);
  }

  /** Resolves when the signal aborts. Rejects when the key is refused, or another agent takes over. */
  async run(signal: AbortSignal): Promise<void> {
    try {
      for (;;) {
        const code = await abortable(this.#open(await this.#connect(signal)).closed, signal);
        if (code === CLOSE.replaced) {
          throw new GuideError("HOST_BUSY", "Another agent took over this host, so this one has stopped.");
        }
        if (code === CLOSE.outdated) {
          this.#events.status("has a new configuration; reconnecting");
          continue;
        }
        this.#events.status("connection lost; reconnecting");
        await sleep(backoffDelay(0, EAGER), signal);
      }
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      this.#connection?.close();
    }
  }

  #open({ socket, welcome }: Dialled): Connection {
    this.#events.welcomed(welcome);
    const { running, results } = this.#events.holding();
    const hello: AgentMessage = {
      type: "hello",
      protocol: PROTOCOL_VERSION,
      version: VERSION,
      instance: this.#instance,
      age_ms: this.#age(),
      holding: [...running, ...results.map(({ id }) => id)],
      time_zone: laptopTimeZone(),
    };
    const connection: Connection = new Connection(socket, hello, (message) =>
      this.#events.message(message, connection),
    );
    for (const result of results) connection.send(result);
    void connection.greeted.then(
      () => connection.isOpen && this.#events.status(`connected as host "${welcome.host_id}"`),
    );
    this.#connection = connection;
    return connection;
  }

  async #connect(signal: AbortSignal): Promise<Dialled> {
    const outage = stopwatch();
    const first = deferred<Dialled | GuideError>();
    let result: Dialled | GuideError | undefined;
    const finish = (end: Dialled | GuideError): void => {
      if (!isGuideError(end) && (result || signal.aborted)) end.socket.terminate();
      else result ??= end;
      if (result) first.resolve(result);
    };
    for (let failures = 0; !result; failures++) {
      const attempt = dial(this.#pairing).then(finish, (error: unknown) => {
        if (isGuideError(error)) finish(error);
        else if (!result) this.#events.status(`can't be reached (${describeNetworkError(error)}); trying again`);
      });
      const pause = backoffDelay(failures, outage() < SHORT_OUTAGE_MS ? EAGER : PATIENT);
      const failed = attempt.then(() => sleep(result ? 0 : pause));
      await abortable(within(Math.max(OVERLAP_MS, pause), Promise.race([first.promise, failed])), signal);
    }
    if (isGuideError(result)) throw result;
    return result;
  }
}
