import type { Awaitable } from "../http/awaitable.js";
import type { Limits } from "../http/limits.js";
import type { RenderedReply, Reply } from "../http/reply.js";
import type { Operation } from "../wire/operation.js";
import type { Parser, Renderer } from "../wire/settings.js";
import type { Authentication, ViewRequest } from "./request.js";

/**
 * Judges a credential that is present. Only a result with a `user` is a success.
 *
 * @example const token: Authenticator<AppTypes> = ({ credential }) => sessions.find(credential);
 */
export type Authenticator<Types = unknown, Credential = string> = (attempt: {
  credential: Credential;
  /** Those that the operation asks for. */
  scopes: readonly string[];
  request: ViewRequest<Types>;
}) => Awaitable<Authentication<Types> | null | undefined>;

/** `Permission` is this for `View`. */
export interface PermissionFor<TheView, Types = unknown, Subject = unknown> {
  hasPermission(request: ViewRequest<Types>, view: TheView): Awaitable<boolean>;
  /** Asked about what `loadObject` has loaded, and when a handler calls `checkObjectPermissions`. */
  hasObjectPermission?(request: ViewRequest<Types>, view: TheView, object: Subject): Awaitable<boolean>;
  /** The `detail` of the 403. */
  readonly message?: string | undefined;
}

/** Views are made anew for each request, so a throttle must keep its counts outside the view. */
export interface Throttle<Types = unknown> {
  /**
   * Counts the request. Gives the seconds that the client must wait, or undefined to admit it.
   * `scope` names the place where the throttle is set: the app, one view or one operation.
   */
  check(request: ViewRequest<Types>, scope: string): Awaitable<number | undefined>;
}

/**
 * Wraps the way of a request. `next` never rejects: an error further in has already become its reply.
 *
 * @example
 * const noStore: Middleware = async (request, next) => {
 *   const reply = await next();
 *   reply.headers["cache-control"] = "no-store";
 *   return reply;
 * };
 */
export type Middleware<Types = unknown> = (
  request: ViewRequest<Types>,
  next: () => Promise<RenderedReply>,
) => Awaitable<Reply>;

/** Where `request.version` comes from. */
export interface Versioning {
  /** Throws an HTTP error for a version that is not served. */
  determine(request: ViewRequest): string | undefined;
  /** The request header that it reads, for Vary. */
  readonly header?: string | undefined;
  /** The query parameter that it reads, which so never counts as unknown. */
  readonly query?: string | undefined;
}

/** `Policies` is this with `Permission`, which knows the class `View`. */
export interface PoliciesFor<ThePermission = PermissionFor<unknown>, Types = unknown> {
  /** All must allow a request. The nearest list replaces the others. */
  permissions?: readonly ThePermission[] | undefined;
  /** All must admit a request. The nearest list replaces the others. */
  throttles?: readonly Throttle<Types>[] | undefined;
  /** The first is outermost. The app's wraps a view's, which wraps an operation's. */
  middleware?: readonly Middleware<Types>[] | undefined;
  /** Authenticators by scheme name. The nearest one for a scheme is asked. */
  security?: Readonly<Record<string, Authenticator<Types, never>>> | undefined;
  versioning?: Versioning | undefined;
  /** By media type or range. They add to those from further out, as `renderers` and `limits` do. */
  parsers?: Readonly<Record<string, Parser>> | undefined;
  renderers?: Readonly<Record<string, Renderer>> | undefined;
  limits?: Partial<Limits> | undefined;
  /** Gives the body of an OPTIONS answer, which needs no credentials: `describeOperations`, or your own. */
  describeOptions?: ((operations: readonly Operation[]) => unknown) | undefined;
}

/** What holds for an operation in addition to the policies above, whoever sets those. */
export type RequiredPoliciesFor<ThePermission = PermissionFor<unknown>, Types = unknown> = Pick<
  PoliciesFor<ThePermission, Types>,
  "permissions" | "throttles" | "middleware"
>;

/** Where a view's prototype keeps them, by handler. It is registered, so that two installed copies agree. */
export const REQUIRED: unique symbol = Symbol.for("viewsmith.requiredPolicies");

export const POLICY_NAMES: readonly (keyof PoliciesFor)[] = [
  "permissions",
  "throttles",
  "middleware",
  "security",
  "versioning",
  "parsers",
  "renderers",
  "limits",
  "describeOptions",
];
