import type { Middleware } from "../../exchange/policies.js";
import { Forbidden } from "../../http/errors.js";
import { isSafeMethod } from "../../http/methods.js";
import { checkOrigins } from "./origins.js";

export interface CsrfOptions {
  /** Other origins whose pages may write, such as `https://app.example.com`. */
  trustedOrigins?: readonly string[] | undefined;
}

/**
 * Answers 403 when a page of another origin makes a browser send a request that writes. It needs no token: browsers
 * say where a request comes from, in Sec-Fetch-Site or Origin. Other clients send neither, and pass.
 *
 * @example middleware: [csrf({ trustedOrigins: ["https://app.example.com"] })]
 */
export function csrf<Types = unknown>({ trustedOrigins = [] }: CsrfOptions = {}): Middleware<Types> {
  checkOrigins(trustedOrigins);
  return (request, next) => {
    if (isSafeMethod(request.method)) return next();
    const site = request.header("sec-fetch-site");
    const origin = request.header("origin");
    const isOurs = site === undefined ? origin === undefined || isOwn(origin, request.url) : isOwnSite(site);
    if (isOurs || trustedOrigins.includes(origin!)) return next();
    throw new Forbidden("This request came from a page of another origin.");
  };
}

/** `none` is the user's own doing, such as a bookmark. `same-site` would trust every sibling subdomain. */
function isOwnSite(site: string): boolean {
  return site === "same-origin" || site === "none";
}

/** Behind a proxy that ends TLS, our own pages are on https while the request seems to have come by http. */
function isOwn(origin: string, url: URL): boolean {
  return origin === url.origin || origin === `https://${url.host}`;
}
