import type { IncomingMessage, ServerResponse } from "node:http";
import type { Readable } from "node:stream";
import type { Awaitable } from "../http/awaitable.js";
import { tooLarge } from "../http/errors.js";
import { RenderedReply } from "../http/reply.js";
import { isFraming } from "../hosts/framing.js";
import { NodeIncoming } from "../hosts/node-incoming.js";
import type { HeadWriter } from "../hosts/node-reply.js";

/** Where frameworks and their plugins keep content that they have read. */
export interface ContentHolder {
  readonly body?: unknown;
  readonly rawBody?: unknown;
}

/** A request that has passed through a framework, which may have read, unpacked or parsed its content. */
export class MountedIncoming extends NodeIncoming {
  readonly #payload: Readable;
  readonly #held: Uint8Array | undefined;
  /** The headers then describe what was sent, not what is left to read. */
  readonly #unpacked: boolean;

  constructor(
    request: IncomingMessage,
    response: ServerResponse,
    at: { mountPath: string; target: string },
    raw: ContentHolder,
    payload: Readable = request,
  ) {
    super(request, response, at.target);
    this.mountPath = at.mountPath;
    this.raw = raw;
    this.#payload = payload;
    // A body alone proves nothing: Express 4 sets an empty one on requests that it does not parse.
    const consumed = payload.readableDidRead;
    this.#held = consumed
      ? ([raw.rawBody, raw.body].find((value) => ArrayBuffer.isView(value)) as Uint8Array)
      : undefined;
    if (consumed && !this.#held && raw.body !== undefined) this.parsed = { value: raw.body };
    this.#unpacked = consumed || "receivedEncodedLength" in payload;
  }

  override header(name: string): string | undefined {
    if (this.#unpacked && name === "content-encoding") return undefined;
    return super.header(name);
  }

  override hasBody(): Awaitable<boolean> {
    return this.#held ? this.#held.length > 0 : this.parsed !== undefined || super.hasBody();
  }

  override bytes(limit: number): Promise<Uint8Array> {
    const held = this.#held;
    if (!held) return super.bytes(limit);
    return held.length > limit ? Promise.reject(tooLarge(limit)) : Promise.resolve(held);
  }

  override async *chunks(): AsyncGenerator<Uint8Array> {
    if (this.#held) yield this.#held;
    else yield* super.chunks();
  }

  protected override source(): Readable {
    return this.#payload;
  }
}

interface HeaderStore {
  getHeader(name: string): string | number | string[] | undefined;
}

/** A reply's headers, with the cookies and the Vary that the host's middleware has set. For the rest, the reply wins. */
export function mergedHeaders(reply: RenderedReply, host: HeaderStore): [string, string | string[]][] {
  return Object.entries(reply.headers)
    .filter(([name]) => !isFraming(name))
    .map(([name, value]) => {
      const earlier = name === "set-cookie" || name === "vary" ? host.getHeader(name) : undefined;
      if (earlier === undefined) return [name, value];
      if (name === "set-cookie") return [name, [earlier, value].flat().map(String)];
      const merged = new RenderedReply(200, { vary: String(earlier) });
      merged.vary(...String(value).split(/\s*,\s*/));
      return [name, merged.headers["vary"]!];
    });
}

export const writeSharedHead: HeadWriter = (response, reply, length) => {
  for (const [name, value] of mergedHeaders(reply, response)) response.setHeader(name, value);
  if (length !== undefined) response.setHeader("content-length", length);
  response.writeHead(reply.status);
};
