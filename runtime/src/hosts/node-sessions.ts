import type { ServerResponse } from "node:http";
import type { Http2Server, Http2Session, ServerOptions } from "node:http2";
import type { Server } from "node:net";

/** Node's default is no limit, so one connection that reads nothing could make the server hold any number of replies. */
const MAX_STREAMS = 250;

const HIGHEST_STREAM_ID = 2 ** 31 - 1;
/** How long a client has to confirm that it has seen the first GOAWAY. */
const NOTICE_TIME = 250;

/** A server's HTTP/2 connections, each of which carries many replies at once. */
export class Sessions {
  readonly responses: Set<ServerResponse> = new Set();
  readonly #open = new Set<Http2Session>();
  #closing = false;

  constructor(server: Server) {
    if ("updateSettings" in server) limitStreams(server as Http2Server);
    server.on("session", (session: Http2Session) => {
      this.#open.add(session);
      session.once("close", () => this.#open.delete(session));
      if (this.#closing) closeInTwoSteps(session);
    });
  }

  track(response: ServerResponse): void {
    this.responses.add(response);
    response.once("close", () => this.responses.delete(response));
  }

  /** Sends GOAWAY: open streams finish, and the client knows that it may send later ones elsewhere (RFC 9113 §6.8). */
  close(): void {
    this.#closing = true;
    for (const session of this.#open) closeInTwoSteps(session);
  }
}

/**
 * RFC 9113 §6.8: the first GOAWAY refuses nothing, and the last follows once the requests on their way have arrived.
 * Node corrupts its heap if it reads a request between `close` and the sending of that frame.
 */
function closeInTwoSteps(session: Http2Session): void {
  if (session.closed || session.destroyed) return;
  session.goaway(0, HIGHEST_STREAM_ID);
  const close = (): void => session.close();
  setTimeout(close, NOTICE_TIME).unref();
  // A ping may overtake the GOAWAY, and its answer a request, so it takes a second one.
  session.ping(() => session.destroyed || session.ping(() => setImmediate(close)));
}

/** Node does not say whether a server has a limit of its own, except under this private key. */
function limitStreams(server: Http2Server): void {
  const key = Object.getOwnPropertySymbols(server).find(({ description }) => description === "options");
  const options = key && (Reflect.get(server, key) as ServerOptions | undefined);
  if (options && options.settings?.maxConcurrentStreams === undefined) {
    server.updateSettings({ maxConcurrentStreams: MAX_STREAMS });
  }
}
