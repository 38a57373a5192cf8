import type { IncomingMessage, ServerResponse } from "node:http";
import type { Http2ServerRequest, Http2ServerResponse, ServerHttp2Stream } from "node:http2";
import type { Socket } from "node:net";

export type NodeRequest = IncomingMessage | Http2ServerRequest;
export type NodeResponse = ServerResponse | Http2ServerResponse;

/** The HTTP/2 stream of a request. It stands where HTTP/1 has the socket: it closes when the client leaves. */
export function streamOf(request: NodeRequest): ServerHttp2Stream | undefined {
  return request.httpVersionMajor === 2 ? (request as Http2ServerRequest).stream : undefined;
}

/** Ends a reply so that no client takes what it has for the whole. */
export function cut(response: ServerResponse): void {
  const { req: request, socket } = response;
  const stream = streamOf(request);
  // Without an error the stream is reset with NO_ERROR, which clients take for its end.
  if (stream) return void stream.destroy(new Error("The reply broke off."));
  // HTTP/1.0 has no chunks, so a connection that closes in good order is the end of the content.
  if (socket && request.httpVersion === "1.0") reset(socket);
  response.destroy();
}

function reset(socket: Socket & { _parent?: Socket | null }): void {
  try {
    // Only TCP can be reset, so under TLS it is the socket beneath.
    (socket._parent ?? socket).resetAndDestroy();
  } catch {
    // A Unix socket can only be closed.
  }
}

/**
 * Resolves once all that the client sent until now has arrived. Node's client cancels an upload by ending it and then
 * resetting its stream, so without a stated length the end alone proves nothing.
 */
export function roundTrip({ session }: ServerHttp2Stream): Promise<void> {
  return new Promise((resolve) => (session && !session.destroyed ? session.ping(() => resolve()) : resolve()));
}
