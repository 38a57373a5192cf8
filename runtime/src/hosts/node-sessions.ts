import type { ServerResponse } from "node:http";
import type { Http2Session } from "node:http2";
import type { Server } from "node:net";

/** A server's HTTP/2 connections, each of which carries many replies at once. */
export class Sessions {
  readonly responses: Set<ServerResponse> = new Set();
  readonly #open = new Set<Http2Session>();
  #closing = false;

  constructor(server: Server) {
    server.on("session", (session: Http2Session) => {
      this.#open.add(session);
      session.once("close", () => this.#open.delete(session));
      if (this.#closing) session.close();
    });
  }

  admit(response: ServerResponse): void {
    this.responses.add(response);
    response.once("close", () => this.responses.delete(response));
  }

  /** Sends GOAWAY: open streams finish, and the client knows that it may send later ones elsewhere (RFC 9113 §6.8). */
  close(): void {
    this.#closing = true;
    for (const session of this.#open) session.close();
  }
}
