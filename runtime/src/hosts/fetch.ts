import type { Handler } from "../http/handler.js";
import type { Incoming } from "../http/incoming.js";
import type { RenderedReply } from "../http/reply.js";
import { allowsContent, contentLength, isFraming, isStream, serverError } from "./framing.js";
import { alreadyRead, cutShort, HostIncoming } from "./host-incoming.js";
import { ReplyStream } from "./reply-stream.js";

/** The client's address, or the second argument that Bun, Deno or Hono's Node server gives a fetch handler. */
export type Connection = { address?: string | undefined } | object;

interface KnownConnections {
  address?: unknown;
  requestIP?(request: Request): { address: string } | null;
  remoteAddr?: { hostname?: string };
  incoming?: { socket?: { remoteAddress?: string } };
}

class FetchIncoming extends HostIncoming implements Incoming {
  readonly method: string;
  readonly target: string;
  readonly mountPath = "";
  readonly raw: Request;
  readonly parsed = undefined;
  readonly #origin: string;
  readonly #connection: KnownConnections | undefined;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;

  constructor(request: Request, connection: Connection | undefined) {
    super();
    const { url } = request;
    // Bun gives a bare path where a request has no Host.
    const [, origin, target = ""] = /^([a-z][^/?#]*\/\/[^/?#]*)?([^#]*)/i.exec(url) ?? [];
    this.method = request.method;
    this.target = target.startsWith("/") ? target : `/${target}`;
    this.raw = request;
    this.#origin = origin ?? "http://localhost";
    this.#connection = connection;
  }

  header(name: string): string | undefined {
    try {
      return this.raw.headers.get(name) ?? undefined;
    } catch {
      // A description may declare a name that no header can have.
      return undefined;
    }
  }

  headerEntries(): Iterable<[string, string]> {
    return this.raw.headers;
  }

  origin(): string {
    return this.#origin;
  }

  address(): string | undefined {
    const connection = this.#connection;
    if (typeof connection?.address === "string") return connection.address;
    return (
      connection?.requestIP?.(this.raw)?.address ??
      connection?.remoteAddr?.hostname ??
      connection?.incoming?.socket?.remoteAddress
    );
  }

  protected length(): number | undefined {
    if (!this.raw.body) return 0;
    return Number(this.header("content-length")) || undefined;
  }

  protected async pull(): Promise<Uint8Array | undefined> {
    const { body, bodyUsed } = this.raw;
    if (!body) return undefined;
    if (!this.#reader && (bodyUsed || body.locked)) throw alreadyRead();
    this.#reader ??= body.getReader();
    try {
      for (;;) {
        const { done, value } = await this.#reader.read();
        if (done || value.length > 0) return value;
      }
    } catch (error) {
      throw cutShort(error);
    }
  }

  protected watch(closed: () => void): void {
    const { signal } = this.raw;
    if (signal.aborted) closed();
    else signal.addEventListener("abort", closed);
  }
}

export async function handleFetch(handler: Handler, request: Request, connection?: Connection): Promise<Response> {
  const incoming = new FetchIncoming(request, connection);
  const reply = await handler.handle(incoming);
  try {
    return toResponse(reply, handler, incoming);
  } catch (error) {
    handler.report(error, incoming);
    if (isStream(reply.body)) void new ReplyStream(reply.body, handler, incoming).stop();
    return toResponse(serverError(), handler, incoming);
  }
}

function toResponse(reply: RenderedReply, handler: Handler, incoming: FetchIncoming): Response {
  const { status } = reply;
  // Given text, Response would add a Content-Type of its own.
  const body = typeof reply.body === "string" ? new TextEncoder().encode(reply.body) : reply.body;
  const length = contentLength(reply, incoming.method, isStream(body) ? undefined : body?.byteLength);
  const headers = new Headers();
  for (const [name, value] of Object.entries(reply.headers)) {
    if (!isFraming(name)) for (const line of [value].flat()) headers.append(name, line);
  }
  if (length !== undefined) headers.set("content-length", length);

  const sendsContent = incoming.method !== "HEAD" && allowsContent(status);
  if (!isStream(body)) {
    incoming.replied = true;
    return new Response(sendsContent ? (body as Uint8Array<ArrayBuffer> | undefined) : null, { status, headers });
  }
  const stream = new ReplyStream(body, handler, incoming, length);
  if (sendsContent) return new Response(toReadable(stream, incoming), { status, headers });
  incoming.leave();
  void stream.stop();
  return new Response(null, { status, headers });
}

/** Hosts tell of a client that left by cancelling the body, by aborting the request, or both. */
function toReadable(stream: ReplyStream, incoming: FetchIncoming): ReadableStream<Uint8Array> {
  const signal = incoming.signal();
  if (signal.aborted) void stream.stop();
  else signal.addEventListener("abort", () => void stream.stop());
  let cancelled = false;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const chunk = await stream.next().catch(() => {
          incoming.leave();
          // The cause is logged; some hosts would show it to the client.
          throw new Error("The reply broke off.");
        });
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
