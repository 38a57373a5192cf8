import { exchangeOf } from "../exchange/exchange.js";
import type { Versioning } from "../exchange/policies.js";
import type { ViewRequest } from "../exchange/request.js";
import { BadRequest, NotAcceptable, NotFound } from "../http/errors.js";
import { VARIABLE } from "../http/path-template.js";
import { unescapePercents } from "../wire/parameters/syntax/escapes.js";
import { queryValues } from "../wire/parameters/syntax/lookup.js";
import { parseAccept } from "../http/accept.js";

export interface VersionOptions {
  /** Of the variable, header or parameter. By default `version`. */
  name?: string | undefined;
  default?: string | undefined;
  /** Another version gets 404 in a path, 406 in Accept, and else 400. The default is always allowed. */
  allowed?: readonly string[] | undefined;
}

const READERS = {
  // The first of that name, as an operation's own `{version}` must not stand in for the base path's.
  path(request: ViewRequest, name: string) {
    const { chosen, rawValues } = exchangeOf(request);
    const value = rawValues[chosen?.template.match(VARIABLE)?.indexOf(`{${name}}`) ?? -1];
    return value && unescapePercents(value);
  },
  header: (request: ViewRequest, name: string) => request.header(name),
  query: (request: ViewRequest, name: string) => queryValues(exchangeOf(request).queryText, name).join(", "),
  accept: (request: ViewRequest, name: string) =>
    parseAccept(request.header("accept") ?? "")
      .filter(({ quality }) => quality > 0)
      .sort((a, b) => b.quality - a.quality)
      .map(({ parameters }) => parameters.get(name.toLowerCase()))
      .find(Boolean),
};

/**
 * Reads the version from a variable of the path or of `basePath`, a header, the query, or a parameter of Accept.
 *
 * @example versioning: versionFrom("header", { name: "Api-Version", default: "1", allowed: ["1", "2"] })
 */
export function versionFrom(place: "path" | "header" | "query" | "accept", options: VersionOptions = {}): Versioning {
  if (!Object.hasOwn(READERS, place)) throw new TypeError("A version comes from path, header, query or accept.");
  const { name = "version", default: fallback, allowed } = options;
  const Refusal = place === "path" ? NotFound : place === "accept" ? NotAcceptable : BadRequest;
  return {
    header: place === "header" ? name : place === "accept" ? "Accept" : undefined,
    query: place === "query" ? name : undefined,
    determine(request) {
      const version = READERS[place](request, name) || fallback;
      if (!allowed || version === fallback || allowed.includes(version!)) return version;
      throw new Refusal(`The version must be one of: ${allowed.join(", ")}.`);
    },
  };
}
