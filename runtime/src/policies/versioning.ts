import { BadRequest, NotAcceptable, NotFound } from "../http/errors.js";
import { queryValues } from "../wire/parameters/lookup.js";
import { exchangeOf } from "../views/exchange.js";
import type { ViewRequest } from "../views/request.js";
import { parseAccept } from "./accept.js";

/** Where `request.version` comes from. */
export interface Versioning {
  /** Throws an HTTP error for a version that is not served. */
  determine(request: ViewRequest): string | undefined;
  /** The request header that it reads, for Vary. */
  readonly header?: string | undefined;
  /** The query parameter that it reads, which so never counts as unknown. */
  readonly query?: string | undefined;
}

export interface VersionOptions {
  /** Of the variable, header or parameter. By default `version`. */
  name?: string | undefined;
  default?: string | undefined;
  /** Another version gets 404 in a path, 406 in Accept, and else 400. The default is always allowed. */
  allowed?: readonly string[] | undefined;
}

const READERS = {
  path: (request: ViewRequest, name: string) => request.pathValues[name],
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
