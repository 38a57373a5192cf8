import type { Middleware } from "../../exchange/policies.js";
import { notPromise } from "../../http/awaitable.js";
import { RenderedReply } from "../../http/reply.js";
import { checkOrigins } from "./origins.js";

export interface CorsOptions {
  /** Who may read replies: origins such as `https://app.example.com`, a test of one, or `"*"` for anyone. */
  origins: "*" | readonly string[] | ((origin: string) => boolean);
  /** Whether a browser may send cookies. Refused together with `"*"`. */
  credentials?: boolean | undefined;
  /** The request headers that a page may set. By default, those that it asks for. */
  allowHeaders?: readonly string[] | undefined;
  /** The reply headers that a page may read, beyond the few that it always can. */
  exposeHeaders?: readonly string[] | undefined;
  /** How long a browser may keep the answer to a preflight. By default 600. */
  maxAgeSeconds?: number | undefined;
}

/**
 * Lets pages of other origins call the API. A preflight is answered from the view's allowed methods, before
 * authentication. Errors get the headers too, so that a page can read them.
 *
 * @example middleware: [cors({ origins: ["https://app.example.com"], credentials: true })]
 */
export function cors<Types = unknown>(options: CorsOptions): Middleware<Types> {
  const { credentials, allowHeaders, exposeHeaders, maxAgeSeconds = 600 } = options;
  const grantFor = originRule(options);

  return async (request, next) => {
    const origin = request.header("origin");
    const grant = grantFor(origin);
    const isPreflight =
      request.method === "OPTIONS" && request.route && origin && request.header("access-control-request-method");
    const reply = isPreflight ? new RenderedReply(204) : await next();
    const { headers } = reply;

    // Also where there is no Origin, or a cache would give that reply to a page (Fetch standard, "CORS and caches").
    if (grant !== "*") reply.vary("Origin");
    if (isPreflight && !allowHeaders) reply.vary("Access-Control-Request-Headers");
    if (!grant) return reply;

    headers["access-control-allow-origin"] = grant;
    if (credentials) headers["access-control-allow-credentials"] = "true";
    if (isPreflight) {
      const names = allowHeaders?.join(", ") ?? request.header("access-control-request-headers");
      if (names) headers["access-control-allow-headers"] = names;
      headers["access-control-allow-methods"] = request.allowedMethods.join(", ");
      headers["access-control-max-age"] = String(maxAgeSeconds);
    } else if (exposeHeaders?.length) {
      headers["access-control-expose-headers"] = exposeHeaders.join(", ");
    }
    return reply;
  };
}

/** Gives the value of Access-Control-Allow-Origin for a request's Origin, or undefined to grant nothing. */
function originRule({ origins, credentials }: CorsOptions): (origin: string | undefined) => string | undefined {
  // Any sandboxed page can send the origin `null`.
  if (typeof origins === "function")
    return (origin) =>
      origin && origin !== "null" && notPromise(origins(origin), "A test of an origin") ? origin : undefined;

  const listed = [origins].flat();
  if (listed.includes("*")) {
    if (credentials) throw new TypeError('CORS cannot allow "*" with credentials: any site could act as your users.');
    return () => "*";
  }
  checkOrigins(listed);
  return (origin) => (origin && listed.includes(origin) ? origin : undefined);
}
