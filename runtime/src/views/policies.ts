import type { Limits } from "../http/limits.js";
import type { Middleware } from "../policies/middleware/onion.js";
import type { Operation } from "../wire/operation.js";
import type { Versioning } from "../policies/versioning.js";
import type { Authenticator } from "../policies/security/authenticate.js";
import type { Permission } from "../policies/security/permissions.js";
import type { Throttle } from "../policies/throttling/throttle.js";
import type { Parser, Renderer } from "../wire/settings.js";

/** What an app sets for all its views, a view for itself, and `operationPolicies` for one operation. */
export interface Policies<Types = unknown> {
  /** All must allow a request. The nearest list replaces the others. */
  permissions?: readonly Permission<Types>[] | undefined;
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

export const POLICY_NAMES: readonly (keyof Policies)[] = [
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
