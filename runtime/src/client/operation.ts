/** The data that a generated function hands to `invoke`. Committed code depends on it: only ever add optional fields. */
import type { Awaitable } from "../http/awaitable.js";
import type { ValidationContext, Validator } from "../validation/validator.js";
import type { ByName, Encoding, PartEncoder, Shape } from "../wire/operation.js";
import type { ParameterWriter, Values, WrittenParameter } from "../wire/parameters/write/write-plain.js";
import type { CallOptions, Client, ClientMiddleware, FetchOptions } from "./client.js";
import type { ReplyError, ReplyErrorReason } from "./reply-error.js";

/** Listed only if it is more than a scalar, or a list of them, in its place's default style. */
export interface ClientParameter extends WrittenParameter {
  readonly write?: ParameterWriter;
  /** Whether null is sent. Otherwise it counts as not given (RFC 6570 §2.3). */
  readonly sendsNull?: boolean;
  /** For `write`: the text that parts it from an earlier variable of its segment, as in `{name}.{ending}`. */
  readonly after?: string;
}

/** What `fetch` takes as content. */
export type Content = string | Blob | ArrayBuffer | ArrayBufferView | ReadableStream<Uint8Array>;

/** It may add to the draft's Content-Type, and set its `init`. */
export type BodyWriter = (body: unknown, content: RequestContent, draft: Draft) => Content;

export interface TypedContent {
  /** In lower case; may be a range. It has parameters only where they tell it from another of its list. */
  readonly mediaType: string;
  /** Where its list has types that differ only in a parameter: whether a Content-Type names this one. */
  readonly matches?: (contentType: string) => boolean;
}

export interface RequestContent extends TypedContent {
  /** The Content-Type to send, where that is not `mediaType`. */
  readonly contentType?: string;
  readonly write: BodyWriter;
  readonly encode?: PartEncoder;
  /** The fields of a form in which null would arrive as text, and so counts as not given. */
  readonly omitsNull?: readonly string[];
  readonly encoding?: ByName<Encoding>;
}

/**
 * What an integer beyond 2^53 becomes, by the name of the nearest property: `{ id: BigInt, price: Number }`. A value
 * outside any property has the name `""`, and `"*"` stands for all other names.
 */
export type LargeIntegers = Readonly<Record<string, (digits: string) => number | bigint>>;

export interface ReplyValue {
  readonly large?: LargeIntegers;
  /** How text becomes a typed value. */
  readonly shape?: Shape;
  /** With `shape`: tells whether a number of many digits may be rounded. */
  readonly validate?: Validator;
  /** Makes the bigints, Dates and codecs' values, or throws. */
  readonly decode?: (value: unknown, fillDefaults: boolean, context: ValidationContext) => unknown;
  /** These two are the client's options, which `invoke` adds. */
  readonly formats?: ValidationContext["formats"];
  readonly readLimit?: number;
}

/** Gives the error for a body that cannot be read, with its text if there is any. */
export type Failure = (cause: unknown, text?: string, reason?: "connection") => unknown;

export interface ReplyReader {
  (response: Response, content: ReplyContent, fail: Failure): Awaitable<unknown>;
  /** Whether it takes content of any type as it is. */
  readonly givesFile?: true;
}

export interface ReplyContent extends ReplyValue, TypedContent {
  readonly read: ReplyReader;
  readonly encoding?: ByName<Encoding>;
  /** For events: their `data` is JSON. */
  readonly data?: ReplyValue;
}

export interface ReplyHeader extends ReplyValue {
  /** In lower case. */
  readonly name: string;
  readonly required?: boolean;
  readonly explode?: boolean;
  /** Left out for text. */
  readonly read?: (text: string, header: ReplyHeader, response: Response) => unknown;
}

export interface ClientResponse {
  readonly headers?: readonly ReplyHeader[];
  readonly content?: readonly ReplyContent[];
}

/** What a generated function takes beside the client. */
export interface Given extends CallOptions {
  params?: Values;
  query?: Values;
  cookies?: Values;
  body?: unknown;
  mediaType?: string;
  lastEventId?: string;
}

/** The one description of a call's request. */
export interface Draft {
  url: string;
  headers: Headers;
  /** The headers and cookies that the call itself gave, which nothing replaces. */
  own: Headers;
  body?: Content;
  /** The options of `fetch` that the body needs. The user's own beat them. */
  init?: (operation: ClientOperation) => FetchOptions | undefined;
  /** Mends what those options break in a response, and explains the error that they can cause. */
  receive?: (response: Awaitable<Response>, signal: AbortSignal) => Promise<Response>;
  /** As it went to the first middleware. */
  request?: Request;
}

/** Puts the credential of one scheme into a request. */
export interface CredentialWriter {
  (credential: never, draft: Draft): void;
  /** The header of an API key. It is a secret whoever has set it. */
  header?: string;
  /** Whether the call itself has this credential. Left out for one that goes into Authorization. */
  isGiven?: (draft: Draft) => boolean;
}

/** Adds a part of the request that not every operation has. Only the last step of a list may be async. */
export type RequestStep = (draft: Draft, operation: ClientOperation, given: Given, client: Client) => Awaitable<void>;

/** `type` is the essence of the response's Content-Type. */
export type ContentChooser = (
  contents: readonly ReplyContent[],
  type: string,
  response: Response,
) => ReplyContent | undefined;

/** `what` follows "getOrder answered 200". */
export type ErrorMaker = (what: string, reason: ReplyErrorReason, body?: unknown, cause?: unknown) => ReplyError;

/** Gives the name and value of each declared header that the response has. */
export type HeadersReader = (
  response: Response,
  headers: readonly ReplyHeader[],
  error: ErrorMaker,
  settings: ReplyValue,
) => (readonly [string, unknown])[];

export interface ClientOperation {
  readonly id: string;
  readonly method: string;
  readonly path: string;
  /** Any one must be met, by all of its schemes. */
  readonly security?: readonly Readonly<Record<string, CredentialWriter>>[];
  readonly parameters?: readonly ClientParameter[];
  /** The first is sent unless the call chooses another. */
  readonly body?: readonly RequestContent[];
  readonly accept?: string;
  readonly steps?: readonly RequestStep[];
  /** Left out where a reply's type is found by its name or its syntax. */
  readonly chooseContent?: ContentChooser;
  /** Left out where no reply declares a header. */
  readonly readHeaders?: HeadersReader;
  /** Gives the base URL, where the operation has `servers` of its own. */
  readonly server?: (client: Client) => string;
  /** Gives the innermost middleware, which stands in for the way in which `fetch` follows redirects. */
  readonly redirect?: (draft: Draft) => ClientMiddleware;
  /** By `200`, `4XX` or `default`. */
  readonly replies: Readonly<Record<string, ClientResponse>>;
}
