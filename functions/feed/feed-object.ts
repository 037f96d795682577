import { DurableObject } from "cloudflare:workers";
import { FEED_OUTDATED, type FeedMessage, type HostState } from "../../core/feed.ts";
import { PING, PONG } from "../../core/tunnel.ts";
import { API_LOG, type Env } from "../gateway.ts";
import { hostObject, signInObject } from "../objects.ts";
import type { WaitingSignIn } from "../sign-in-object.ts";
import { migrate } from "../storage.ts";
import { changesFor, codesFor, hostStateOf, snapshotFor } from "./messages.ts";
import { type Bulletin, type HostNews, type Summons, WATCHER_HEADER, type Watcher } from "./news.ts";

const MIGRATIONS = [
  `CREATE TABLE hosts (name TEXT PRIMARY KEY, agent_version TEXT, ran_at INTEGER NOT NULL, news TEXT NOT NULL);
   CREATE TABLE watchers (hash TEXT PRIMARY KEY, epoch TEXT NOT NULL, watcher TEXT NOT NULL);`,
];

/** How long a feed that has been announced may take to open. */
const OPENING_MS = 10_000;
/** A trigger that has not pinged for this long has gone without closing. */
const SILENT_MS = 120_000;
const MOST_FEEDS_A_KEY = 50;

interface Attachment {
  hash: string;
  epoch: string;
  openedAt: number;
}

/** One for the whole gateway: the triggers' sockets, and the last that each host said of itself. */
export class FeedObject extends DurableObject<Env> {
  readonly #sql = migrate(this.ctx.storage, MIGRATIONS);
  #openingUntil = 0;

  constructor(state: DurableObjectState, env: Env) {
    super(state, env);
    state.setWebSocketAutoResponse(new WebSocketRequestResponsePair(PING, PONG));
  }

  /** Call before opening the socket. Hosts say nothing while nobody listens, so these are asked to speak up. */
  async expect(watcher: Watcher, summonses: Summons[]): Promise<void> {
    this.#openingUntil = Date.now() + OPENING_MS;
    this.#outdate(watcher.epoch);
    this.#sql.exec("DELETE FROM watchers WHERE epoch <> ?", watcher.epoch);
    this.#sql.exec(
      "INSERT OR REPLACE INTO watchers VALUES (?, ?, ?)",
      watcher.hash,
      watcher.epoch,
      JSON.stringify(watcher),
    );
    // A host that an open feed covers has been speaking all along.
    const heard = new Set(this.#openFeeds().flatMap((feed) => [...feed.watcher.hosts, API_LOG]));
    const silent = summonses.filter(({ context }) => !heard.has(context.name));
    await Promise.all(silent.map((summons) => hostObject(this.env, summons.context).speakUp(summons)));
  }

  override async fetch(request: Request): Promise<Response> {
    const waiting = await signInObject(this.env).list();
    const watcher = this.#watcher(request.headers.get(WATCHER_HEADER) ?? "");
    if (!watcher) return new Response(null, { status: 503 });
    const { hash, epoch } = watcher;
    const own = this.ctx.getWebSockets(hash).sort((a, b) => attachmentOf(b).openedAt - attachmentOf(a).openedAt);
    for (const oldest of own.slice(MOST_FEEDS_A_KEY - 1)) close(oldest);
    const { 0: client, 1: server } = new WebSocketPair();
    this.ctx.acceptWebSocket(server, [hash]);
    server.serializeAttachment({ hash, epoch, openedAt: Date.now() } satisfies Attachment);
    server.send(JSON.stringify(snapshotFor(watcher, this.#newsOf([...watcher.hosts, API_LOG]), waiting)));
    return new Response(null, { status: 101, webSocket: client });
  }

  /** Whether anyone is listening. */
  tell(bulletin: Bulletin): boolean {
    const { ended, epoch, ...news } = bulletin;
    const [before] = this.#newsOf([news.name]);
    if (epoch !== undefined) this.#outdate(epoch);
    this.#sql.exec(
      `INSERT INTO hosts VALUES (?1, ?2, ?3, ?4)
       ON CONFLICT DO UPDATE SET agent_version = ?2, ran_at = max(ran_at, ?3), news = ?4`,
      news.name,
      news.agentVersion,
      ended.length + news.open.length > 0 ? Date.now() : 0,
      JSON.stringify(news),
    );
    const isTheirs = ({ hosts }: Watcher): boolean => news.name === API_LOG || hosts.includes(news.name);
    return (
      this.#send((watcher) => (isTheirs(watcher) ? changesFor(watcher, before, bulletin) : [])) ||
      Date.now() < this.#openingUntil
    );
  }

  tellCodes(waiting: WaitingSignIn[]): void {
    this.#send((watcher) => [{ type: "codes", codes: codesFor(watcher, waiting) }]);
  }

  hostStates(ids: string[]): HostState[] {
    const rows = this.#sql.exec<{ name: string; agentVersion: string }>(
      "SELECT name, agent_version AS agentVersion FROM hosts WHERE agent_version IS NOT NULL",
    );
    const online = new Map(rows.toArray().map((row) => [row.name, row]));
    return ids.map((id) => hostStateOf(id, online.get(id)));
  }

  /** Those of the hosts that have run anything, the latest first. */
  latestToRun(ids: string[], most: number): string[] {
    const query = `SELECT name FROM hosts WHERE ran_at > 0 AND name IN (SELECT value FROM json_each(?))
      ORDER BY ran_at DESC LIMIT ?`;
    return this.#sql
      .exec<{ name: string }>(query, JSON.stringify(ids), most)
      .toArray()
      .map(({ name }) => name);
  }

  /** A trigger has nothing to say but `ping`, which the runtime answers. */
  override webSocketMessage(): void {}

  override webSocketClose(socket: WebSocket): void {
    close(socket);
  }

  #watcher(hash: string): Watcher | undefined {
    const [row] = this.#sql.exec<{ watcher: string }>("SELECT watcher FROM watchers WHERE hash = ?", hash);
    return row && JSON.parse(row.watcher);
  }

  #newsOf(names: string[]): HostNews[] {
    const query = "SELECT news FROM hosts WHERE name IN (SELECT value FROM json_each(?))";
    return this.#sql
      .exec<{ news: string }>(query, JSON.stringify(names))
      .toArray()
      .map(({ news }) => JSON.parse(news));
  }

  /** A socket outlasts a deploy, and its key may not have. */
  #outdate(epoch: string): void {
    for (const socket of this.ctx.getWebSockets()) if (attachmentOf(socket).epoch !== epoch) close(socket);
  }

  /** Closes those whose key has expired, or whose trigger has fallen silent. */
  #openFeeds(): { socket: WebSocket; watcher: Watcher }[] {
    return this.ctx.getWebSockets().flatMap((socket) => {
      const { hash, epoch, openedAt } = attachmentOf(socket);
      const watcher = socket.readyState === WebSocket.OPEN ? this.#watcher(hash) : undefined;
      const heardAt = this.ctx.getWebSocketAutoResponseTimestamp(socket)?.getTime() ?? openedAt;
      const endsAt = Math.min(watcher?.expiresAt ?? Number.POSITIVE_INFINITY, heardAt + SILENT_MS);
      if (watcher?.epoch === epoch && Date.now() < endsAt) return { socket, watcher };
      close(socket);
      return [];
    });
  }

  /** Whether any feed is open. */
  #send(messagesFor: (watcher: Watcher) => FeedMessage[]): boolean {
    const feeds = this.#openFeeds();
    for (const { socket, watcher } of feeds)
      for (const message of messagesFor(watcher)) socket.send(JSON.stringify(message));
    return feeds.length > 0;
  }
}

function attachmentOf(socket: WebSocket): Attachment {
  return socket.deserializeAttachment();
}

function close(socket: WebSocket): void {
  if (socket.readyState === WebSocket.CLOSED || attachmentOf(socket).epoch === "") return;
  // A closed socket can stay listed and look open.
  socket.serializeAttachment({ ...attachmentOf(socket), epoch: "" } satisfies Attachment);
  socket.close(FEED_OUTDATED);
}
