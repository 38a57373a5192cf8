import type { Awaitable } from "../http/awaitable.js";
import type { Limits } from "../http/limits.js";
import type { RenderedReply, ReplyHeaders } from "../http/reply.js";
import type { FileStore } from "./bodies/gather-parts.js";
import type { ValidationContext } from "../validation/validator.js";

/** Turns a body's bytes into a value, which is then validated. Whatever it throws, other than an HTTP error, is a 400. */
export type Parser = (bytes: Uint8Array, contentType: string) => Awaitable<unknown>;

/** Turns a reply's body into text or bytes. */
export type Renderer = (body: unknown, mediaType: string) => string | Uint8Array;

/** Writes and checks the headers that a reply declares. `declared` holds their `Parameter`s. */
export interface DeclaredHeaders {
  write(given: ReplyHeaders | undefined, declared: readonly object[]): RenderedReply["headers"];
  check(
    given: ReplyHeaders | undefined,
    rendered: RenderedReply["headers"],
    declared: readonly object[],
    context: ValidationContext,
  ): void;
}

/** What reading a request and writing its reply depend on, settled for one app, view or operation. */
export interface WireSettings {
  readonly limits: Readonly<Limits>;
  readonly requestValidation: ValidationContext;
  /** Set where replies are validated. */
  readonly replyValidation: ValidationContext | undefined;
  /** Present where the description declares a header of a reply. */
  readonly declaredHeaders: DeclaredHeaders | undefined;
  /** The names of the headers that are added after the handler, such as ETag. A reply that lacks them is still valid. */
  readonly suppliedHeaders?: readonly string[];
  /** By media type or range, in lower case, as are `renderers`. */
  readonly parsers: Readonly<Record<string, Parser>> | undefined;
  readonly renderers: Readonly<Record<string, Renderer>> | undefined;
  /** How long an event stream may be quiet before it sends a comment, or 0 for no such comments. */
  readonly heartbeatSeconds: number;
  /** Whether a query parameter that is not declared is a fault. */
  readonly refuseUnknownQuery: boolean;
  /** Query names that the app itself reads (API keys, the format, the version), so they are never unknown. */
  readonly ownQueryNames: ReadonlySet<string>;
  /** Where this request's multipart files are kept. Without it, they are in memory. */
  readonly files?: FileStore;
}
