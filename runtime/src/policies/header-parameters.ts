/** What HTTP asks of an operation that declares header parameters. */
import { type Exchange, exchangeOf } from "../exchange/exchange.js";
import type { ViewRequest } from "../exchange/request.js";
import { PreconditionRequired } from "../http/errors.js";
import type { Operation } from "../wire/operation.js";
import type { ReadParameters } from "../wire/parameters/read/request.js";

const PRECONDITION = /^if-(match|none-match|range|(un)?modified-since)$/;

/** The names that `skipVary` was given before the parameters were read. */
const skipped = /* @__PURE__ */ new WeakMap<Exchange, string[]>();

/** Makes a read name its headers in Vary, and answers a missing precondition with 428 where that status is declared. */
export function withHeaderRules({ method, parameters = [], replies }: Operation, read: ReadParameters): ReadParameters {
  const headers = parameters.filter((parameter) => parameter.in === "header");
  const isRead = ["GET", "HEAD", "QUERY"].includes(method);
  const varies = headers.filter(({ name }) => isRead && !PRECONDITION.test(name)).map(({ name }) => name);
  const demanded = headers.filter(({ name, required }) => required && replies[428] && PRECONDITION.test(name));
  if (varies.length === 0 && demanded.length === 0) return read;

  return (given) => {
    const request = given as Exchange;
    const except = skipped.get(request);
    (request.varies ??= []).push(...(except ? varies.filter((name) => !except.includes(name)) : varies));
    const missing = demanded.find(({ name }) => request.incoming.header(name) === undefined);
    if (missing) throw new PreconditionRequired(`This operation needs the header ${missing.name}.`);
    read(request);
  };
}

/**
 * Says that the reply does not depend on these declared headers, so that Vary leaves them out and caches can share it.
 *
 * @example skipVary(request, "X-Request-Id");
 */
export function skipVary<Types>(request: ViewRequest<Types>, ...headers: string[]): void {
  const exchange = exchangeOf(request);
  const names = headers.map((name) => name.toLowerCase());
  skipped.set(exchange, [...(skipped.get(exchange) ?? []), ...names]);
  exchange.varies &&= exchange.varies.filter((name) => !names.includes(name));
}
