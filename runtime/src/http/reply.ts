export type HeaderValue = string | number | bigint | boolean | Date | readonly (string | number | boolean)[];

/** A list is sent as one line for each item of Set-Cookie, and joined by commas for any other header. */
export interface ReplyHeaders {
  readonly [name: string]: HeaderValue | object | null | undefined;
}

/** Any reply, where no description narrows it: in middleware, hooks and hand-written views. */
export type Reply =
  | { status: number; body?: unknown; headers?: ReplyHeaders | undefined; mediaType?: string | undefined }
  | RenderedReply
  | Response;

/** A file or other content that is sent as it is. */
export type BinaryBody = Uint8Array | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** Text that is not held in memory. Strings are sent as UTF-8. */
export type TextBody = Blob | ReadableStream<string> | ReadableStream<Uint8Array> | AsyncIterable<string | Uint8Array>;

export function isStream(body: unknown): body is ReadableStream<unknown> | AsyncIterable<unknown> {
  const source = body as Partial<ReadableStream> | null | undefined;
  // Methods, as the client's own JSON may be sent back with any property.
  return typeof (source?.[Symbol.asyncIterator] ?? source?.getReader) === "function";
}

/** A comment in a `text/event-stream`, which clients ignore. */
export interface ServerSentComment {
  comment: string;
  data?: undefined;
}

/** One event of a `text/event-stream`. */
export interface ServerSentEvent<Data = string> {
  data: Data;
  event?: string | undefined;
  id?: string | undefined;
  /** Milliseconds for the client to wait before it reconnects. */
  retry?: number | undefined;
}

/** A reply in its wire form, as `finalize` and middleware see it. They may change it. */
export class RenderedReply {
  status: number;
  /** By name in lower case. Only Set-Cookie is a list. The host adds Content-Length for text and bytes. */
  headers: Record<string, string | string[]>;
  /** The host calls `return` on a stream's iterator if the client leaves or the content is not sent. */
  body: string | Uint8Array | AsyncIterable<Uint8Array> | undefined;

  constructor(status: number, headers: RenderedReply["headers"] = {}, body?: RenderedReply["body"]) {
    this.status = status;
    this.headers = headers;
    this.body = body;
  }

  /** Adds request headers that the reply depends on to Vary, keeping those that are there. */
  vary(...names: string[]): void {
    const current = String(this.headers["vary"] ?? "");
    const present = current.toLowerCase().split(/\s*,\s*/);
    if (present.includes("*")) return;
    const added = [...new Set(names)].filter((name) => !present.includes(name.toLowerCase()));
    this.headers["vary"] = (current ? [current, ...added] : added).join(", ");
  }
}
