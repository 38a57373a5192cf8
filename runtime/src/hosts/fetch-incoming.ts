import type { Handler } from "../http/handler.js";
import type { Incoming } from "../http/incoming.js";
import { isWorker } from "../http/platform.js";
import { alreadyRead, cutShort, HostIncoming } from "./host-incoming.js";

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

export class FetchIncoming extends HostIncoming implements Incoming {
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
  try {
    return (
      connection?.requestIP?.(request)?.address ??
      connection?.remoteAddr?.hostname ??
      connection?.incoming?.socket?.remoteAddress
    );
  } catch {
    // Deno throws for a request that is over.
    return undefined;
  }
}
