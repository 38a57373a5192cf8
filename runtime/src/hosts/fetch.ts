import { HOP_BY_HOP } from "../http/fetched.js";
import type { Handler } from "../http/handler.js";
import type { Incoming } from "../http/incoming.js";
import { isWorker } from "../http/platform.js";
import type { RenderedReply } from "../http/reply.js";
import { allowsContent, contentLength, isFraming, isStream, serverError } from "./framing.js";
import { alreadyRead, cutShort, HostIncoming } from "./host-incoming.js";
import { ReplyStream } from "./reply-stream.js";

/** The client's address, or the second argument that a platform gives a fetch handler, such as a worker's `env`. */
export type Connection = { address?: string | undefined } | object;

interface KnownConnections {
  address?: unknown;
  /** Bun's server. */
  requestIP?(request: Request): { address: string } | null;
  timeout?(request: Request, seconds: number): void;
  /** Deno's. */
  remoteAddr?: { hostname?: string };
  /** Those of Hono's Node server. */
  incoming?: { aborted?: boolean; httpVersion?: string; socket?: { remoteAddress?: string; resetAndDestroy?(): void } };
}

/** A worker's `ctx`, or what stands in for it. */
interface Context {
  waitUntil?(work: Promise<unknown>): void;
}

class FetchIncoming extends HostIncoming implements Incoming {
  readonly method: string;
  readonly target: string;
  readonly mountPath = "";
  readonly raw: Request;
  readonly parsed = undefined;
  readonly env: Connection | undefined;
  readonly ctx: Context | undefined;
  /** Undefined for a worker's `env`, whose bindings may have any name. */
  readonly connection: KnownConnections | undefined;
  readonly #origin: string;
  readonly #address: string | undefined;
  #received = 0;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;

  constructor(handler: Handler, request: Request, env: Connection | undefined, ctx: Context | undefined) {
    super(handler);
    const { url } = request;
    // Bun gives a bare path where a request has no Host.
    const [, origin, target = ""] = /^([a-z][^/?#]*\/\/[^/?#]*)?([^#]*)/i.exec(url) ?? [];
    this.method = request.method;
    this.target = target.startsWith("/") ? target : `/${target}`;
    this.raw = request;
    this.env = env;
    this.ctx = ctx;
    this.connection = isWorker() && (ctx || Object.keys(env ?? {}).length > 1) ? undefined : (env ?? undefined);
    this.#origin = origin ?? "http://localhost";
    // Taken at once, as hosts forget it when the client leaves.
    this.#address = addressOf(request, this.connection);
  }

  header(name: string): string | undefined {
    try {
      const value = this.raw.headers.get(name) ?? undefined;
      // workerd joins Cookie lines as it does any others.
      return name === "cookie" && isWorker() ? value?.replace(/, (?=[^\s=,;"]+=)/g, "; ") : value;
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
    return this.#address;
  }

  override waitUntil(settled: Promise<unknown>): void {
    super.waitUntil(settled);
    this.ctx?.waitUntil?.(settled);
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
        if (done && this.#wasReset()) break;
        this.#received += value?.length ?? 0;
        if (done || value.length > 0) return value;
      }
    } catch (error) {
      throw cutShort(error);
    }
    throw cutShort();
  }

  /** Node and Deno end the content of an HTTP/2 stream that was reset as if it were whole. */
  #wasReset(): boolean {
    const { connection = {} } = this;
    return connection.incoming?.aborted ?? ("remoteAddr" in connection && this.#received < (this.length() ?? 0));
  }

  protected watch(closed: () => void): void {
    const { signal } = this.raw;
    if (signal.aborted) closed();
    else signal.addEventListener("abort", closed);
  }
}

function addressOf(request: Request, connection: KnownConnections | undefined): string | undefined {
  if (typeof connection?.address === "string") return connection.address;
  // Cloudflare sets this header, whatever the client sent. Anywhere else, it is the client's own word.
  if (isWorker()) return request.headers.get("cf-connecting-ip") ?? undefined;
  return (
    connection?.requestIP?.(request)?.address ??
    connection?.remoteAddr?.hostname ??
    connection?.incoming?.socket?.remoteAddress
  );
}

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
  // Without `encodeBody`, workerd packs the content as Content-Encoding says, though it is packed already.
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
  // A worker's copy of a fetched Response still says gzip, and counts on workerd to pack it again (RFC 1952 §2.3.1).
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
