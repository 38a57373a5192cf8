/**
 * A client may send thousands of requests on one HTTP/1 connection and read no reply. Node stops reading only once
 * replies pile up, by which time it has started every request that it has read.
 */
import type { ServerResponse } from "node:http";
import type { Socket } from "node:net";

/** How many requests may run while they wait behind the one whose reply is being sent. */
const MAX_AHEAD = 16;
/** How many more bytes are read once a request has to wait. Only a socket that is read can tell that its client left. */
const READ_AHEAD = 65_536;

const pipelines = new WeakMap<Socket, Pipeline>();

/** Undefined if the request may run now. Otherwise resolves in its turn, which never comes if the connection closes. */
export function waitForTurn(response: ServerResponse): Promise<void> | undefined {
  // Node gives a response its socket once the replies before it are out.
  if (response.socket !== null || response.req.httpVersionMajor !== 1) return undefined;
  const { socket } = response.req;
  if (!pipelines.has(socket)) pipelines.set(socket, new Pipeline(socket));
  return pipelines.get(socket)!.add(response);
}

class Pipeline {
  readonly #socket: Socket;
  readonly #running = new Set<ServerResponse>();
  readonly #waiting = new Map<ServerResponse, () => void>();
  #pauseAt = Infinity;

  constructor(socket: Socket) {
    this.#socket = socket;
    // Node resumes the socket after each request that it has parsed.
    socket.on("resume", () => this.#pauseIfFull());
  }

  add(response: ServerResponse): Promise<void> | undefined {
    response.once("socket", () => this.#advance(response));
    if (this.#running.size < MAX_AHEAD) return void this.#running.add(response);
    if (this.#waiting.size === 0) this.#pauseAt = this.#socket.bytesRead + READ_AHEAD;
    this.#pauseIfFull();
    return new Promise((start) => this.#waiting.set(response, start));
  }

  #pauseIfFull(): void {
    if (this.#socket.bytesRead >= this.#pauseAt) this.#socket.pause();
  }

  #advance(first: ServerResponse): void {
    // Under a host's asynchronous middleware, requests may arrive here out of order.
    const next = this.#running.delete(first) ? this.#waiting.keys().next().value : first;
    if (!next) return;
    if (next !== first) this.#running.add(next);
    this.#waiting.get(next)!();
    this.#waiting.delete(next);
    if (this.#waiting.size > 0) return;
    this.#pauseAt = Infinity;
    this.#socket.resume();
  }
}
