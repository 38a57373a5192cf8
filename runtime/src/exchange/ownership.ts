/** A request owns each stream that a reply has held, and ends it when the reply is over, whether it was sent or not. */
import type { Awaitable } from "../http/awaitable.js";
import { RenderedReply } from "../http/reply.js";
import { BodyStream, isStream } from "../wire/replies/streams.js";
import type { Exchange } from "./exchange.js";

/** For a request that has a list here, the streams that have been told to end. */
export const endedStreams: WeakMap<Exchange, BodyStream[]> = new WeakMap();

/** Runs `cleanUp` when the reply is over, which for a streamed one is at the end of its stream. A failure is logged. */
export function defer(request: Exchange, cleanUp: () => Awaitable<unknown>): void {
  if (!request.isOver) (request.cleanUps ??= []).push(cleanUp);
  else new Promise((resolve) => resolve(cleanUp())).catch((error: unknown) => request.report(error));
}

/** Takes over a reply's stream. It is not ended when middleware gives another body, as that one may read from it. */
export function own(request: Exchange, reply: RenderedReply): RenderedReply {
  const { body } = reply;
  if (typeof body !== "object" || !isStream(body)) return reply;
  const stream = body instanceof BodyStream ? body : new BodyStream(body);
  defer(request, () => {
    endedStreams.get(request)?.push(stream);
    // A generator that waits cannot be ended but through the signal that it waits on.
    if (stream.isWaiting) request.abort();
    return stream.drop();
  });
  // A reply that the user made may be used again.
  return stream === body ? reply : new RenderedReply(reply.status, reply.headers, stream);
}

/** For the reply that goes to the host, which reads its stream to the end or ends it. */
export function handOver(request: Exchange, given: RenderedReply): RenderedReply {
  const reply = own(request, given);
  const end = (): void => {
    request.isOver = true;
    for (const cleanUp of request.cleanUps?.splice(0) ?? []) defer(request, cleanUp);
  };
  if (reply.body instanceof BodyStream) reply.body.onEnd = end;
  else end();
  return reply;
}
