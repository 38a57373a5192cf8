import { exchangeOf } from "../exchange/exchange.js";
import type { PermissionFor, PoliciesFor } from "../exchange/policies.js";
import type { ViewRequest } from "../exchange/request.js";
import type { ServicesOf } from "../http/app-types.js";
import { type Awaitable, notPromise } from "../http/awaitable.js";
import type { RenderedReply, Reply } from "../http/reply.js";
import { negotiate } from "../policies/negotiation.js";
import { checkPreconditions } from "../policies/preconditions.js";
import { authenticate } from "../policies/security/guard.js";
import { checkObjectPermissions } from "../policies/security/object-permissions.js";
import { checkPermissions } from "../policies/security/permissions.js";
import { checkThrottles } from "../policies/throttling/throttle.js";
import { readBody } from "../wire/bodies/read-body.js";
import { answerOptions } from "./answer-options.js";
import { type ViewFields, withFields } from "./as-view.js";
import { callHandler } from "./call-handler.js";
import { dispatch } from "./dispatch.js";
import { errorReply } from "./error-reply.js";
import type { ViewClass } from "./view-class.js";

/**
 * Says whether a request may go on, and whether it may touch an object.
 *
 * @example const isStaff: Permission<AppTypes> = { hasPermission: ({ user }) => user?.isStaff === true };
 */
export interface Permission<Types = unknown, Subject = unknown> extends PermissionFor<View<Types>, Types, Subject> {}

/** What an app sets for all its views, a view for itself, and `operationPolicies` for one operation. */
export interface Policies<Types = unknown> extends PoliciesFor<Permission<Types>, Types> {}

/**
 * Answers one request: each gets a new instance. The methods below are its steps, in their order. A subclass may
 * override any of them, synchronously or not.
 *
 * @example
 * class HealthView extends View {
 *   get(): Reply {
 *     return { status: 200, body: { healthy: true } };
 *   }
 * }
 */
export class View<Types = unknown> {
  /** The app's `services`. Field initialisers can use them. */
  declare readonly services: ServicesOf<Types>;
  /** Set once the constructor has run. */
  declare readonly request: ViewRequest<Types>;

  /** In place of the app's. All must allow a request. */
  declare permissions?: Policies<Types>["permissions"];
  /** In place of the app's. All must admit a request. */
  declare throttles?: Policies<Types>["throttles"];
  /** Runs inside the app's. */
  declare middleware?: Policies<Types>["middleware"];
  /** Authenticators by scheme name, in place of the app's. */
  declare security?: Policies<Types>["security"];
  declare versioning?: Policies<Types>["versioning"];
  declare parsers?: Policies<Types>["parsers"];
  declare renderers?: Policies<Types>["renderers"];
  declare limits?: Policies<Types>["limits"];
  /** Policies for single operations, by the name of the handler: `{ delete: { permissions: [isAdmin] } }`. */
  declare operationPolicies?: Readonly<Record<string, Policies<Types>>> | undefined;
  /** Methods such as `"DELETE"`, or names of handlers. They answer 405, and Allow leaves them out. */
  declare disabledMethods?: readonly string[] | undefined;
  declare describeOptions?: Policies<Types>["describeOptions"];

  /**
   * A subclass whose instances have these fields.
   *
   * @example RedirectView.asView({ url: "/docs", status: 301 })
   */
  static asView<Class extends new (...dependencies: never[]) => object>(
    this: Class,
    fields: ViewFields<InstanceType<Class>> = {},
  ): Class {
    return withFields(this as unknown as ViewClass, fields) as unknown as Class;
  }

  /** Checks the method, runs the steps from `setup` to `finalize`, and gives whatever they throw to `handleError`. */
  dispatch(request: ViewRequest<Types>): Awaitable<RenderedReply> {
    return dispatch(exchangeOf(request));
  }

  /** For a subclass to prepare itself. Nothing about the request has been checked yet. */
  setup(_request: ViewRequest<Types>): Awaitable<void> {}

  /** Sets `request.replyType`, or throws 406. */
  negotiate(request: ViewRequest<Types>): Awaitable<void> {
    negotiate(exchangeOf(request));
  }

  /** Sets `request.version`. */
  determineVersion(request: ViewRequest<Types>): Awaitable<void> {
    const exchange = exchangeOf(request);
    const versioning = exchange.policies?.versioning ?? this.versioning ?? exchange.app.options.versioning;
    if (!versioning) return;
    if (versioning.header) (exchange.varies ??= []).push(versioning.header);
    exchange.version = notPromise(versioning.determine(exchange), "A version");
  }

  /** Sets `request.user`, or throws 401. */
  authenticate(request: ViewRequest<Types>): Awaitable<void> {
    return authenticate(exchangeOf(request));
  }

  /** Throws 403 for a missing scope or permission. */
  checkPermissions(request: ViewRequest<Types>): Awaitable<void> {
    return checkPermissions(exchangeOf(request));
  }

  /** Throws 429. */
  checkThrottles(request: ViewRequest<Types>): Awaitable<void> {
    return checkThrottles(exchangeOf(request));
  }

  /** Sets `request.params`, `query`, `headers` and `cookies`, or throws 400. */
  readParameters(request: ViewRequest<Types>): Awaitable<void> {
    const exchange = exchangeOf(request);
    exchange.endpoint!.readParameters(exchange);
  }

  /** Sets `request.body` and `mediaType`, or throws 400, 413 or 415. */
  readBody(request: ViewRequest<Types>): Awaitable<void> {
    const exchange = exchangeOf(request);
    if (!exchange.operation!.body) return;
    exchange.app.options.uploads?.prepare(exchange);
    return readBody(exchange.operation!, exchange.incoming, exchange.wire, exchange);
  }

  /** The resource's entity tag, with or without its quotes; undefined if there is no such resource. */
  etag?(request: ViewRequest<Types>): Awaitable<string | undefined>;

  lastModified?(request: ViewRequest<Types>): Awaitable<Date | undefined>;

  /** Gives a 304, which is sent in place of calling the handler, or throws 412. */
  checkPreconditions(request: ViewRequest<Types>): Awaitable<Reply | undefined> {
    return this.etag || this.lastModified ? checkPreconditions(exchangeOf(request)) : undefined;
  }

  /** Calls the operation's own method. */
  handle(request: ViewRequest<Types>): Awaitable<Reply> {
    return callHandler(exchangeOf(request));
  }

  /** Turns what was thrown into a reply. An error that it throws itself gets the default treatment. */
  handleError(error: unknown, request: ViewRequest<Types>): Awaitable<Reply> {
    return errorReply(error, exchangeOf(request));
  }

  /** Sees every reply of this view in its wire form, errors too. */
  finalize(reply: RenderedReply, _request: ViewRequest<Types>): Awaitable<Reply> {
    return reply;
  }

  /** For a handler to await once it has its object. Rejects with 403 unless every permission allows it. */
  checkObjectPermissions(request: ViewRequest<Types>, object: unknown): Promise<void> {
    return checkObjectPermissions(exchangeOf(request), object);
  }

  /** The answer to an OPTIONS request that the description does not declare. */
  answerOptions(request: ViewRequest<Types>): Reply {
    return answerOptions(exchangeOf(request));
  }
}
