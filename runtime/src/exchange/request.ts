import type { HostValueOf, StateOf, UserOf } from "../http/app-types.js";
import type { Operation } from "../wire/operation.js";

type Values = Readonly<Record<string, unknown>>;

export interface Authentication<Types = unknown> {
  user: UserOf<Types>;
  /** Those that the credential grants. None, if left out. */
  scopes?: readonly string[] | undefined;
}

/** A request on its way through a view. Each step fills in its part, so `params` is still empty in a permission. */
export interface ViewRequest<Types = unknown> {
  readonly method: string;
  /** As sent: percent-encoded, with the base path, and without the query or a host's `mountPath`. */
  readonly path: string;
  readonly url: URL;
  /** Any header, declared or not, by its name in any letter case. */
  readonly header: (name: string) => string | undefined;

  /** Declared values only: decoded, validated and typed. Header names are in lower case. */
  readonly params: Values;
  readonly query: Values;
  readonly headers: Values;
  readonly cookies: Values;
  readonly body: unknown;
  /** The declared media type or range that the body was read as. */
  readonly mediaType: string | undefined;
  /** The content as it was sent, within `limits.bodyBytes`, to check a signature. Not for a body that is streamed. */
  readonly bytes: () => Promise<Uint8Array>;
  /** The path's variables as text that has not been validated, for the steps before `params` is filled. */
  readonly pathValues: Readonly<Record<string, string>>;

  /** What the authenticator returned. Where a requirement has several schemes, the first one's. */
  user: UserOf<Types> | undefined;
  readonly scopes: readonly string[];
  /** Each authenticator's result, by scheme name, for the requirement that was met. */
  readonly auth: Readonly<Record<string, Authentication<Types>>>;
  /** Starts empty. Middleware passes values to the view in it. */
  readonly state: StateOf<Types>;
  version: string | undefined;
  /** The declared reply type that the client prefers. */
  replyType: string | undefined;

  /** The path's template, such as `/orders/{orderId}`. Undefined where no path matches. */
  readonly route: string | undefined;
  /** Undefined for a 404, a 405 and an OPTIONS request that the description does not declare. */
  readonly operation: Operation | undefined;
  readonly allowedMethods: readonly string[];

  /** Aborts when the client leaves, or a `deadline` passes. */
  readonly signal: AbortSignal;
  /**
   * For work that outlives the reply. Its failure is logged, and a shutdown and Workers wait for it.
   *
   * @example request.waitUntil(mailer.welcome(user));
   */
  readonly waitUntil: (work: PromiseLike<unknown>) => void;
  /** The client's IP address, where the host knows it. See `trustProxies`. */
  readonly address: string | undefined;
  /** The prefix under which a host mounted the app, or `""`. */
  readonly mountPath: string;
  /** The app's base path, with its variables as they are written. */
  readonly basePath: string;
  /** The host's own request: node's, Express's or Fastify's, or the web `Request`. */
  readonly raw: HostValueOf<Types, "raw">;
  /** The second argument of `app.fetch`: on Workers, the bindings. */
  readonly env: HostValueOf<Types, "env">;
  /** The third argument of `app.fetch`: on Workers, the execution context. */
  readonly ctx: HostValueOf<Types, "ctx">;
  /** What was thrown, once `handleError` has been called for it. */
  readonly error: unknown;
}

/** What each generated request type narrows. It has no parameters, so that reading an undeclared one does not compile. */
export interface OperationRequest<Types = unknown> extends ViewRequest<Types> {
  readonly params: {};
  readonly query: {};
  readonly headers: {};
  readonly cookies: {};
  readonly route: string;
  readonly operation: Operation;
}

export declare namespace OperationRequest {
  /** The request of an operation without `security`. */
  interface Public<Types = unknown> extends OperationRequest<Types> {
    /**
     * @deprecated This operation has no `security`, so no authenticator runs, and only middleware could have set this.
     * To make a credential optional, list an empty requirement beside it: `security: [{ token: [] }, {}]`.
     */
    user: UserOf<Types> | undefined;
  }
}
