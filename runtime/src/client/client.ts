import type { Awaitable } from "../http/awaitable.js";
import type { FormatCheck } from "../validation/validator.js";

/** The operation that a request is for. */
export interface CalledOperation {
  readonly id: string;
  readonly method: string;
  /** As the description writes it: `/orders/{orderId}`. */
  readonly path: string;
}

/**
 * Runs around each request. To call `next` more than once, give it clones.
 *
 * @example const timed: ClientMiddleware = (request, next, { id }) => (console.time(id), next(request).finally(() => console.timeEnd(id)));
 */
export type ClientMiddleware = (
  request: Request,
  next: (request: Request) => Promise<Response>,
  operation: CalledOperation,
) => Awaitable<Response>;

/** A value, or a function that is asked for it before each request. Without a value, the scheme is not used. */
export type Credential<Value> =
  Value | ((operation: CalledOperation) => Awaitable<Value | null | undefined>) | null | undefined;

/** What `fetch` takes beside the request itself, such as `credentials: "include"` or `cache`. */
export type FetchOptions = Omit<RequestInit, "method" | "headers" | "body" | "signal">;

export interface ClientSettings<Credentials = object> {
  /** The server's URL. If it has no path, the description's base path is added. In a browser it may be relative. */
  baseUrl: string | URL;
  /** Is added to `baseUrl` in any case, in place of the description's. */
  basePath?: string | undefined;
  /** By the name of their scheme. Each is sent only to the operations that name it. */
  credentials?: Credentials | undefined;
  /** Sent with every request that does not have them. */
  headers?: Readonly<Record<string, string>> | undefined;
  /** The first is the outermost. */
  middleware?: readonly ClientMiddleware[] | undefined;
  /** By default the global one. An app's `fetch` fits, and needs no socket. Any `init` is its second argument. */
  fetch?: ((request: Request) => Awaitable<Response>) | undefined;
  /** Holds for every request of a call, also after a retry or a redirect. */
  init?: FetchOptions | undefined;
  /** Where to reach the operations that have `servers` of their own, by the first URL that they declare. */
  servers?: Readonly<Record<string, string | URL>> | undefined;
  /** Checks of your own formats, as in `createApp`, for a client that checks replies. */
  formats?: Readonly<Record<string, FormatCheck>> | undefined;
  /** The most bytes of one line or event of a stream, and of the body of an error. By default 16 MiB. */
  readLimit?: number | undefined;
}

/** What `createClient` gives, and what the function of each operation takes first. */
export interface Client extends Readonly<ClientSettings> {
  /** With the base path, and no slash at its end. */
  readonly baseUrl: string;
}

/** What every call may have beside its parameters and its body. */
export interface CallOptions {
  /** Those that the operation does not declare are sent too. They beat the client's headers and credentials. */
  headers?: Readonly<Record<string, unknown>>;
  signal?: AbortSignal | undefined;
  init?: FetchOptions | undefined;
}

export function clientOf(settings: ClientSettings, declaredBasePath: string = ""): Client {
  const url = String(settings.baseUrl).replace(/\/+$/, "");
  if (!/^(https?:\/\/|\/|$)[^?#]*$/i.test(url)) {
    throw new TypeError("baseUrl must start with https://, http:// or /, and have no query.");
  }
  const hasPath = url.replace(/^.*?\/\/[^/]*/, "") !== "";
  return { ...settings, baseUrl: url + (settings.basePath ?? (hasPath ? "" : declaredBasePath)) };
}
