import type { IncomingMessage, ServerResponse } from "node:http";
import type { ServerHttp2Stream } from "node:http2";
import type { Socket } from "node:net";
import type { Readable } from "node:stream";
import type { Awaitable } from "../http/awaitable.js";
import { BadRequest } from "../http/errors.js";
import type { Handler } from "../http/handler.js";
import type { Incoming } from "../http/incoming.js";
import type { RenderedReply } from "../http/reply.js";
import { alreadyRead, append, cutShort, HostIncoming } from "./host-incoming.js";
import { type NodeRequest, type NodeResponse, roundTrip, streamOf } from "./node-messages.js";
import { waitForTurn } from "./node-pipelining.js";
import { authorityOf, BAD_HOST, repeatedHeader } from "./node-target.js";

/** Of these, `request.headers` keeps the first line and drops the others. */
const FIRST_LINE_ONLY: ReadonlySet<string> = new Set([
  "age",
  "authorization",
  "content-type",
  "etag",
  "expires",
  "from",
  "host",
  "if-modified-since",
  "if-unmodified-since",
  "last-modified",
  "location",
  "max-forwards",
  "proxy-authorization",
  "referer",
  "retry-after",
  "server",
  "user-agent",
]);

const STREAM_EVENTS = ["readable", "end", "close", "error"] as const;

/** Node does not close a response that waits behind another on its connection. One listener serves them all. */
const queuedWatchers = new WeakMap<Socket, Set<() => void>>();

export class NodeIncoming extends HostIncoming implements Incoming {
  readonly method: string;
  readonly target: string;
  /** Typed as HTTP/1 has them. HTTP/2 imitates these, and `stream` is asked wherever it behaves otherwise. */
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly stream: ServerHttp2Stream | undefined;
  /** Taken at once, as a socket that has closed no longer tells. */
  peer: string | undefined;
  mountPath = "";
  raw: unknown;
  parsed: Incoming["parsed"];
  /** The client holds its content back until it is asked for it (RFC 9110 §10.1.1). */
  awaitsContinue = false;
  takesSharedBytes = false;
  /** Of an HTTP/2 stream, which forgets its connection when it closes. */
  readonly #isSecure: boolean | undefined;
  #reading = false;
  /** Node sets `complete` only after the promises that the last piece settles have run. */
  #hasAll = false;

  constructor(handler: Handler, request: NodeRequest, response: NodeResponse, target: string) {
    super(handler);
    this.method = request.method ?? "GET";
    this.target = target;
    this.request = request as IncomingMessage;
    this.response = response as ServerResponse;
    this.stream = streamOf(request);
    this.#isSecure = this.stream?.session?.encrypted;
    this.peer = request.socket.remoteAddress;
    this.raw = request;
  }

  header(name: string): string | undefined {
    const value = this.request.headers[name];
    if (typeof value !== "string") return Array.isArray(value) ? value.join(", ") : undefined;
    return (FIRST_LINE_ONLY.has(name) ? repeatedHeader(this.request, name) : undefined) ?? value;
  }

  *headerEntries(): Iterable<[string, string]> {
    for (const name of Object.keys(this.request.headers)) {
      const value = name.startsWith(":") ? undefined : this.header(name);
      if (value !== undefined) yield [name, value];
    }
  }

  origin(): string {
    const authority = authorityOf(this.request);
    if (authority === undefined) throw new BadRequest(BAD_HOST);
    const { socket } = this.request;
    const isSecure = this.stream ? this.#isSecure : "encrypted" in socket;
    return `${isSecure ? "https" : "http"}://${authority || localAuthority(socket)}`;
  }

  address(): string | undefined {
    return this.peer;
  }

  /** Whether the client reset its connection before its address could be read. It would pass any guard by address. */
  isUntraceable(): boolean {
    return this.peer === undefined && this.request.socket.localPort !== undefined;
  }

  /** Gives the request to the app, in its turn on its connection. */
  handle(): Awaitable<RenderedReply> {
    const turn = waitForTurn(this.response);
    return turn ? turn.then(() => this.handler.handle(this)) : this.handler.handle(this);
  }

  /** Whether the client has content left to send. */
  isSending(): boolean {
    if (this.#hasAll || this.request.complete) return false;
    if (this.stream) return !this.stream.endAfterHeaders;
    const { headers } = this.request;
    return headers["transfer-encoding"] !== undefined || Number(headers["content-length"] ?? 0) > 0;
  }

  protected length(): number | undefined {
    const { headers } = this.request;
    if (headers["transfer-encoding"] !== undefined) return undefined;
    const stated = headers["content-length"];
    if (stated !== undefined) return Number(stated);
    return this.stream && !this.stream.endAfterHeaders ? undefined : 0;
  }

  protected source(): Readable {
    return this.request;
  }

  protected async pull(): Promise<Uint8Array | undefined> {
    const { request, stream } = this;
    const source = this.source();
    if (!this.#reading) this.#start(source);
    for (;;) {
      // From then on the rest is discarded, and a reader must not take that for the end.
      if (this.replied) throw tooLate(this);
      if (source.readableEnded && stream && this.length() === undefined) await roundTrip(stream);
      // Node ends the content of a stream that was reset as if it were whole, and a pipe passes no failure on.
      if (stream ? stream.closed || stream.destroyed : request.destroyed && !request.complete) throw cutShort();
      if (source.readableEnded) return undefined;
      if (source.destroyed) throw cutShort(source.errored ?? undefined);
      const piece = source.read() as Uint8Array | null;
      if (piece) return piece;
      await new Promise<void>((resolve) => {
        const wake = (): void => {
          for (const event of STREAM_EVENTS) source.off(event, wake);
          request.off("close", wake);
          resolve();
        };
        for (const event of STREAM_EVENTS) source.on(event, wake);
        if (source !== request) request.on("close", wake);
      });
    }
  }

  /** Nearly all content has a stated length and arrives in one piece: that takes two listeners and one promise. */
  protected override collect(limit: number, length: number | undefined): Promise<Uint8Array> {
    const { request } = this;
    if (!length || this.replied || request.destroyed || this.stream || this.source() !== request)
      return super.collect(limit, length);
    return new Promise((resolve, reject) => {
      this.#start(request);
      let bytes: Uint8Array | undefined;
      let size = 0;
      request.on("data", (piece: Uint8Array) => {
        bytes = bytes ? append(bytes, size, piece, length) : piece;
        size += piece.length;
        this.#hasAll = size === length;
        if (this.#hasAll) resolve(bytes);
      });
      request.on("close", () => {
        if (size !== length) reject(cutShort());
      });
      request.resume();
    });
  }

  #start(source: Readable): void {
    if (source.readableDidRead) throw this.replied ? tooLate(this) : alreadyRead();
    this.#reading = true;
    if (this.awaitsContinue && !this.response.headersSent) this.askForContent();
  }

  askForContent(): void {
    this.awaitsContinue = false;
    this.response.writeContinue();
  }

  protected watch(closed: () => void): void {
    const { request, response, stream } = this;
    if (stream) return stream.destroyed ? closed() : void stream.once("close", closed);
    const { socket } = request;
    if (response.destroyed || socket.destroyed) return closed();
    response.once("close", closed);
    if (response.socket !== null) return;
    const watchers = queuedWatchers.get(socket) ?? new Set();
    if (!queuedWatchers.has(socket)) socket.once("close", () => watchers.forEach((watcher) => watcher()));
    queuedWatchers.set(socket, watchers.add(closed));
    response.once("close", () => watchers.delete(closed));
  }
}

function localAuthority({ localAddress, localPort }: Socket): string {
  if (localAddress === undefined) return "localhost";
  return `${localAddress.includes(":") ? `[${localAddress.replace(/%.*/, "")}]` : localAddress}:${localPort}`;
}

function tooLate({ lateness }: Incoming): Error {
  return (
    lateness ?? new Error("The request's content cannot be read after the reply. Read it before the handler returns.")
  );
}
