import { type IncomingMessage, type RequestListener, type ServerResponse, STATUS_CODES } from "node:http";
import { Server as NetServer, type Socket } from "node:net";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { problemReply } from "./framing.js";
import { cut } from "./node-messages.js";
import { TIME_IS_UP } from "./node-reply.js";
import { Sessions } from "./node-sessions.js";

/** While closing, how long a quiet connection stays open for a request that is already on its way. */
const QUIET_TIME = 250;
/** After the grace time, how long HTTP/2 has to tell its clients how their streams ended. */
const LAST_FRAMES = 100;
/** The port closes once no connection has come for `quiet` milliseconds, or else after `longest`. */
const LAST_CONNECTIONS = { quiet: 25, longest: 500 };
/** More than the system queues: 511 by Node's default. */
const MAX_QUEUED = 4096;

const UNREADABLE: Readonly<Record<string, [status: number, detail: string]>> = {
  ERR_HTTP_REQUEST_TIMEOUT: [408, "The request did not arrive within the server's time limit."],
  HPE_HEADER_OVERFLOW: [431, "The request's target and headers are larger than the server's limit."],
  HPE_CHUNK_EXTENSIONS_OVERFLOW: [413, "The chunk extensions are larger than the server's limit."],
  HPE_INVALID_METHOD: [400, "The request is not valid HTTP, or has a method that Node.js does not know."],
  HPE_INVALID_EOF_STATE: [400, "The request ended before it was complete."],
};

/** A server's open connections, known well enough to close them without losing a request. */
export class Connections {
  readonly #server: NetServer & { closeIdleConnections?(): void };
  readonly #sessions: Sessions;
  /** With the response to the newest request on each. */
  readonly #open = new Map<Socket, ServerResponse | undefined>();
  /** Those that have been given `Connection: close`. */
  readonly #told = new WeakSet<Socket>();
  #accepted = 0;
  #lastAcceptedAt = -Infinity;
  /** Set while the port is about to close: the requests that start once it has. */
  #held: (() => void)[] | undefined;
  #closing = false;

  constructor(server: NetServer) {
    this.#server = server;
    this.#sessions = new Sessions(server);
    const add = (socket: Socket): void => {
      this.#accepted++;
      this.#lastAcceptedAt = performance.now();
      this.#open.set(socket, undefined);
      socket.once("close", () => this.#open.delete(socket));
    };
    server.on("connection", add).on("secureConnection", add);
    if (server.listenerCount("clientError") > 0) return;
    server.on("clientError", (error: Error, socket: Socket) => this.#refuse(error, socket));
  }

  /** Gives a request to `listener`, unless it is behind the last reply and so must not be processed (RFC 9112 §9.6). */
  handle(request: IncomingMessage, response: ServerResponse, listener: RequestListener): void {
    const { socket, httpVersionMajor } = request;
    if (httpVersionMajor === 2) {
      this.#sessions.track(response);
    } else {
      if (this.#closing) {
        if (this.#told.has(socket)) return;
        this.#tell(socket, response);
      }
      this.#open.set(socket, response);
    }
    if (this.#held) this.#held.push(() => listener(request, response));
    else listener(request, response);
  }

  async close(timeIsUp: Promise<void>): Promise<void> {
    const server = this.#server;
    const held: (() => void)[] = (this.#held = []);
    await this.#acceptWaiting();
    this.#held = undefined;
    this.#closing = true;
    // The HTTP server's own `close` would also cut idle connections at once, and replies that are still being sent.
    const closed = new Promise((resolve) => NetServer.prototype.close.call(server, resolve));
    for (const [socket, response] of this.#open) if (response && !response.headersSent) this.#tell(socket, response);
    this.#sessions.close();
    for (const start of held) start();
    // Timers run before waiting input is read, so each look comes a turn later.
    const sweep = setInterval(() => setImmediate(() => this.#closeQuiet()), QUIET_TIME);
    void timeIsUp.then(() => this.#closeAll());
    await closed;
    clearInterval(sweep);
    // Stops the server's timer, and lets the last connections tell their requests that they closed.
    server.close();
    await Promise.all([...this.#open.keys()].map((socket) => new Promise((resolve) => socket.once("close", resolve))));
  }

  /**
   * Closing the port resets the connections in its queue, of which Node takes one on each turn. No request starts
   * meanwhile: each reply would bring its client's next connection, and the queue would never be empty.
   */
  async #acceptWaiting(): Promise<void> {
    const { quiet, longest } = LAST_CONNECTIONS;
    const giveUpAt = performance.now() + longest;
    const most = this.#accepted + MAX_QUEUED;
    await nextTurn();
    while (this.#accepted < most) {
      const seen = this.#accepted;
      await nextTurn();
      if (this.#accepted > seen) continue;
      if (performance.now() > Math.min(this.#lastAcceptedAt + quiet, giveUpAt)) return;
      await sleep(1);
    }
  }

  #tell(socket: Socket, response: ServerResponse): void {
    this.#told.add(socket);
    response.shouldKeepAlive = false;
  }

  #closeQuiet(): void {
    const sockets = [...this.#open.keys()];
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    // Node takes a connection for idle as soon as its reply has ended, even if most of it is still unsent.
    if (sockets.every((socket) => socket.writableLength === 0)) this.#server.closeIdleConnections?.();
  }

  async #closeAll(): Promise<void> {
    const responses = [...this.#open.values(), ...this.#sessions.responses];
    for (const response of responses) response?.emit(TIME_IS_UP);
    await nextTurn();
    for (const response of responses) if (response && !response.writableEnded) cut(response);
    // HTTP/2 sends the end of a stream over several turns: its last data, then its trailers or its reset.
    if (this.#sessions.responses.size > 0) await sleep(LAST_FRAMES);
    for (const socket of this.#open.keys()) socket.destroy();
  }

  /** Answers what Node's parser gave up on with a problem document, as any other error is answered. */
  #refuse({ code = "" }: NodeJS.ErrnoException, socket: Socket): void {
    const isParseError = code.startsWith("HPE_");
    if (isParseError && socket.writableEnded) return;
    const response = this.#open.get(socket);
    if (isParseError && response && !response.writableFinished && response.req.complete) {
      // The fault lies behind a sound request, which still gets its reply.
      if (!this.#told.has(socket)) response.once("finish", () => socket.destroySoon());
      return this.#tell(socket, response);
    }
    const isAnswered = response?.headersSent && !(response.writableFinished && response.req.complete);
    if (!socket.writable || isAnswered || (response?.socket === null && !response.writableFinished))
      return void socket.destroy();
    const [status, detail] = UNREADABLE[code] ?? [400, "The request is not valid HTTP."];
    const title = STATUS_CODES[status] ?? "";
    const body = String(problemReply(status, title, detail).body);
    const head = `HTTP/1.1 ${status} ${title}\r\ncontent-type: application/problem+json\r\nconnection: close`;
    socket.end(`${head}\r\ncontent-length: ${body.length}\r\n\r\n${body}`);
    // A parser that failed reads no more requests, so the client may finish sending, and then read the answer.
    if (isParseError) setTimeout(() => socket.destroy(), 1000).unref();
    else socket.destroy();
  }
}
