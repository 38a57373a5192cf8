import type { Awaitable } from "./awaitable.js";

/** A request as a host hands it to the core. Whatever costs something is a method, and is called only when needed. */
export interface Incoming {
  readonly method: string;
  /** The path and query as sent, still percent-encoded, starting with a slash; without `mountPath`. */
  readonly target: string;
  /** The prefix under which a host mounted the app, or `""`. */
  readonly mountPath: string;
  /** The host's own request object. */
  readonly raw: unknown;
  /** Takes a name in lower case. Several lines are joined by `, `, and Cookie lines by `; `. */
  header(name: string): string | undefined;
  headerEntries(): Iterable<[name: string, value: string]>;
  /** Scheme and authority, as this server was reached: `http://localhost:3000`. */
  origin(): string;
  /** The peer of the connection, where the host knows it. */
  address(): string | undefined;
  /** Aborts when the client leaves before the reply is complete. */
  signal(): AbortSignal;
  /** Whether there is any content. Waits for the first byte where the headers do not tell. */
  hasBody(): Awaitable<boolean>;
  /**
   * All the content as sent. Rejects with `tooLarge` past `limit` bytes, and with a 400 if it is cut short. Later calls,
   * and `chunks`, give the same bytes again.
   */
  bytes(limit: number): Awaitable<Uint8Array>;
  /** The content as it arrives, with back-pressure. Leaving the loop early does not close the connection. */
  chunks(): AsyncIterable<Uint8Array>;
  /** Set where the host has already consumed the content and holds only what its own parser made of it. */
  readonly parsed: ParsedContent | undefined;
  /** The second and third arguments of `app.fetch`. */
  readonly env?: unknown;
  readonly ctx?: unknown;
  /** Set by a host that only hands a reply's bytes to a socket, so that they may lie in a buffer that replies share. */
  takesSharedBytes?: boolean;
  /** Set when a deadline has answered. Reading the content then throws this, as the reader is not at fault. */
  lateness?: Error;
  /** Offers the host an error that the view did not handle. If it takes it, the app does not log it. */
  takeError?(error: unknown): boolean;
  /** Keeps the host alive for work that outlives the reply. The promise never rejects. */
  waitUntil?(settled: Promise<unknown>): void;
}

export interface ParsedContent {
  readonly value: unknown;
  /** The bytes that the content had once it was decompressed, as near as the value tells. */
  size(): number;
}
