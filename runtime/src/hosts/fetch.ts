import { HOP_BY_HOP } from "../http/fetched.js";
import type { Handler } from "../http/handler.js";
import { isWorker } from "../http/platform.js";
import type { RenderedReply } from "../http/reply.js";
import { type Connection, FetchIncoming } from "./fetch-incoming.js";
import { allowsContent, contentLength, isFraming, isStream, serverError } from "./framing.js";
import { ReplyStream } from "./reply-stream.js";

export type { Connection };

export async function handleFetch(
  handler: Handler,
  request: Request,
  env?: Connection,
  ctx?: object,
): Promise<Response> {
  const incoming = new FetchIncoming(handler, request, env, ctx);
  const reply = await handler.handle(incoming);
  try {
    return await toResponse(reply, incoming);
  } catch (error) {
    handler.report(error, incoming);
    if (isStream(reply.body)) void new ReplyStream(reply.body, incoming).stop();
    return toResponse(serverError(), incoming);
  }
}

async function toResponse(reply: RenderedReply, incoming: FetchIncoming): Promise<Response> {
  const { status } = reply;
  // Given text, Response would add a Content-Type of its own.
  const body = typeof reply.body === "string" ? new TextEncoder().encode(reply.body) : reply.body;
  const length = contentLength(reply, incoming.method, isStream(body) ? undefined : body?.byteLength);
  const headers = new Headers();
  // With such a header over HTTP/2, Hono's Node server would throw and end the process.
  const isHttp2 = incoming.connection?.incoming?.httpVersion === "2.0";
  for (const [name, value] of Object.entries(reply.headers)) {
    if (isFraming(name) || (isHttp2 && HOP_BY_HOP.test(name))) continue;
    for (const line of [value].flat()) headers.append(name, line);
  }
  if (length !== undefined) headers.set("content-length", length);

  const sendsContent = incoming.method !== "HEAD" && allowsContent(status);
  // Without `encodeBody`, workerd compresses the content as Content-Encoding says, though it is compressed already.
  const init = { status, headers, encodeBody: "manual" };
  if (!isStream(body)) {
    incoming.replied = true;
    return new Response(sendsContent ? (body as Uint8Array<ArrayBuffer> | undefined) : null, init);
  }
  const stream = new ReplyStream(body, incoming, length);
  if (!sendsContent) {
    incoming.leave();
    void stream.stop();
    return new Response(null, init);
  }
  // Bun would cut a stream that is quiet for ten seconds.
  if (incoming.connection?.requestIP) incoming.connection.timeout?.(incoming.raw, 0);
  const signal = incoming.signal();
  if (signal.aborted) void stream.stop();
  else signal.addEventListener("abort", () => void stream.stop());
  const first = isWorker() && headers.get("content-encoding") === "gzip" ? stream.next() : undefined;
  // A worker's copy of a fetched Response still says gzip, and counts on workerd to compress it again (RFC 1952 §2.3.1).
  if (first && (await first.catch(() => {}))?.[0] !== 0x1f) init.encodeBody = "automatic";
  return new Response(toReadable(stream, incoming, first), init);
}

/** Hosts tell of a client that left by cancelling the body, by aborting the request, or both. */
function toReadable(
  stream: ReplyStream,
  incoming: FetchIncoming,
  first: Promise<Uint8Array | undefined> | undefined,
): ReadableStream<Uint8Array> {
  const signal = incoming.signal();
  let cancelled = false;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const chunk = await (first ?? stream.next()).catch(() => {
          incoming.leave();
          // HTTP/1.0 has no chunks, so a connection that closes in good order is the end of the content.
          const node = incoming.connection?.incoming;
          if (node?.httpVersion === "1.0") node.socket?.resetAndDestroy?.();
          // The cause is logged; some hosts would show it to the client.
          throw new Error("The reply broke off.");
        });
        first = undefined;
        if (cancelled) return;
        if (chunk) return controller.enqueue(chunk);
        if (signal.aborted) throw signal.reason;
        incoming.replied = true;
        controller.close();
      },
      cancel() {
        cancelled = true;
        incoming.leave();
      },
    },
    { highWaterMark: 0 },
  );
}
