import type { ServerResponse } from "node:http";
import type { Http2Server, Http2Session, ServerOptions } from "node:http2";
import type { Server } from "node:net";

/** Node's default is no limit, so one connection that reads nothing could make the server hold any number of replies. */
const MAX_STREAMS = 250;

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
      if (this.#closing) session.close();
    });
  }

  track(response: ServerResponse): void {
    this.responses.add(response);
    response.once("close", () => this.responses.delete(response));
  }

  /** Sends GOAWAY: open streams finish, and the client knows that it may send later ones elsewhere (RFC 9113 §6.8). */
  close(): void {
    this.#closing = true;
    for (const session of this.#open) session.close();
  }
}

/** Node does not say whether a server has a limit of its own, except under this private key. */
function limitStreams(server: Http2Server): void {
  const key = Object.getOwnPropertySymbols(server).find(({ description }) => description === "options");
  const options = key && (Reflect.get(server, key) as ServerOptions | undefined);
  if (options && options.settings?.maxConcurrentStreams === undefined) {
    server.updateSettings({ maxConcurrentStreams: MAX_STREAMS });
  }
}
