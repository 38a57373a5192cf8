import { BadRequest, NotAcceptable, NotFound } from "../errors.js";
import { queryValues } from "../parameters/lookup.js";
import type { Exchange } from "../views/exchange.js";
import { parseAccept } from "./negotiation.js";

/**
 * Where `request.version` comes from.
 *
 * @example versioning: { in: "header", name: "Api-Version", default: "1", allowed: ["1", "2"] }
 */
export interface Versioning {
  /** `path` is a variable of the path or of `basePath`; `accept` is a parameter of the Accept header. */
  readonly in: "path" | "header" | "query" | "accept";
  /** Of that variable, header or parameter. By default `version`. */
  readonly name?: string | undefined;
  readonly default?: string | undefined;
  /** Another version gets 404 in a path, 406 in Accept, and else 400. The default is always allowed. */
  readonly allowed?: readonly string[] | undefined;
}

export function versioningOf({ policies, view, app }: Exchange): Versioning | undefined {
  return policies?.versioning ?? view!.versioning ?? app.options.versioning;
}

export function determineVersion(request: Exchange): void {
  const versioning = versioningOf(request);
  if (!versioning) return;

  const { in: place, name = "version", default: fallback, allowed } = versioning;
  if (place === "header" || place === "accept") (request.varies ??= []).push(place === "header" ? name : "Accept");
  const version = sentVersion(request, place, name) || fallback;
  if (allowed && version !== fallback && !allowed.includes(version!)) {
    const Refusal = place === "path" ? NotFound : place === "accept" ? NotAcceptable : BadRequest;
    throw new Refusal(`The version must be one of: ${allowed.join(", ")}.`);
  }
  request.version = version;
}

function sentVersion(request: Exchange, place: Versioning["in"], name: string): string | undefined {
  switch (place) {
    case "path":
      return request.pathValues[name];
    case "header":
      return request.header(name);
    case "query":
      return queryValues(request.queryText, name).join(", ");
    case "accept":
      return parseAccept(request.header("accept") ?? "")
        .filter(({ quality }) => quality > 0)
        .sort((a, b) => b.quality - a.quality)
        .map(({ parameters }) => parameters.get(name.toLowerCase()))
        .find(Boolean);
    default:
      throw new TypeError(`versioning.in must be path, header, query or accept, not ${String(place)}.`);
  }
}
