import { Buffer } from "node:buffer";
import type { Readable } from "node:stream";
import type { Awaitable } from "../http/awaitable.js";
import { tooLarge } from "../http/errors.js";
import type { Handler } from "../http/handler.js";
import { RenderedReply } from "../http/reply.js";
import { NodeIncoming } from "../hosts/node-incoming.js";
import type { NodeRequest, NodeResponse } from "../hosts/node-messages.js";
import { type HeaderList, type HeadWriter, writeHeaderList } from "../hosts/node-reply.js";

/** Where frameworks and their plugins keep content that they have read. */
export interface ContentHolder {
  readonly body?: unknown;
  readonly rawBody?: unknown;
}

const BYTES_ARE_GONE =
  "The host's body parser has read the content and kept no bytes. Mount the app before the parser, or have it keep " +
  "them: express.json({ verify: (req, res, bytes) => { req.rawBody = bytes; } }).";

const peers = new WeakMap<NodeRequest, string | undefined>();

/** For a request that has just arrived: its client may be gone by the time that the framework's middleware is done. */
export function rememberPeer(request: NodeRequest): void {
  peers.set(request, request.socket?.remoteAddress);
}

/** A request that has passed through a framework, which may have read, decompressed or parsed its content. */
export class MountedIncoming extends NodeIncoming {
  readonly #payload: Readable;
  readonly #held: Uint8Array | undefined;
  /** The headers then describe what was sent, not what is left to read. */
  readonly #decompressed: boolean;

  constructor(
    handler: Handler,
    request: NodeRequest,
    response: NodeResponse,
    at: { mountPath: string; target: string },
    raw: ContentHolder,
    payload: Readable = request,
  ) {
    super(handler, request, response, at.target);
    this.peer ??= peers.get(request);
    this.mountPath = at.mountPath;
    this.raw = raw;
    this.#payload = payload;
    // A body alone proves nothing: Express 4 sets an empty one on requests that it does not parse.
    const consumed = payload.readableDidRead;
    this.#held = consumed
      ? ([raw.rawBody, raw.body].find((value) => ArrayBuffer.isView(value)) as Uint8Array)
      : undefined;
    if (consumed && !this.#held && raw.body !== undefined)
      this.parsed = { value: raw.body, size: () => parsedSize(request, raw.body) };
    this.#decompressed = consumed || "receivedEncodedLength" in payload;
  }

  override header(name: string): string | undefined {
    if (this.#decompressed && name === "content-encoding") return undefined;
    return super.header(name);
  }

  override hasBody(): Awaitable<boolean> {
    return this.#held ? this.#held.length > 0 : this.parsed !== undefined || super.hasBody();
  }

  override bytes(limit: number): Promise<Uint8Array> {
    const held = this.#held;
    if (this.parsed) return Promise.reject(new Error(BYTES_ARE_GONE));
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

/** Content-Length tells only if it is there and the content was not compressed. Else the value is measured. */
function parsedSize({ headers }: NodeRequest, value: unknown): number {
  const stated = Number(headers["content-length"] ?? 0);
  if (stated > 0 && !headers["content-encoding"]) return stated;
  if (typeof value === "string") return Math.max(stated, Buffer.byteLength(value));
  const isJson = /json/i.test(headers["content-type"] ?? "");
  let size = 0;
  // No recursion: the depth has not been checked yet.
  for (const left = [value]; left.length > 0;) {
    const next = left.pop();
    if (typeof next !== "object" || next === null) {
      size += Buffer.byteLength(isJson && typeof next === "string" ? JSON.stringify(next) : String(next));
      continue;
    }
    const members: unknown[] = Array.isArray(next) ? next : Object.entries(next).flat();
    // A separator between any two, and in JSON the brackets.
    size += Math.max(members.length - 1, 0) + (isJson ? 2 : 0);
    for (const member of members) left.push(member);
  }
  return Math.max(stated, size);
}

interface HeaderStore {
  getHeader(name: string): string | number | string[] | undefined;
}

/** A reply's headers, with the cookies and the Vary that the host's middleware has set. For the rest, the reply wins. */
export function mergedHeaders(reply: RenderedReply, host: HeaderStore): HeaderList {
  return Object.entries(reply.headers).map(([name, value]) => {
    const earlier = name === "set-cookie" || name === "vary" ? host.getHeader(name) : undefined;
    if (earlier === undefined) return [name, value];
    if (name === "set-cookie") return [name, [earlier, value].flat().map(String)];
    const merged = new RenderedReply(200, { vary: String(earlier) });
    merged.vary(...String(value).split(/\s*,\s*/));
    return [name, merged.headers["vary"]!];
  });
}

export const writeSharedHead: HeadWriter = (incoming, reply, length) =>
  writeHeaderList(incoming, reply.status, mergedHeaders(reply, incoming.response), length);
