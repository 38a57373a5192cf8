import type { Exchange } from "../exchange/exchange.js";
import { agreement, parseAccept, type Preference } from "../http/accept.js";
import { NotAcceptable } from "../http/errors.js";
import { BINARY_TYPE, essence, JSON_TYPE, matchesRange } from "../http/media-type.js";
import { nameOfType } from "../wire/content-for.js";
import type { Operation } from "../wire/operation.js";
import { queryValues } from "../wire/parameters/syntax/lookup.js";

/** Chooses among the media types of one operation's successful replies. */
export class Negotiator {
  readonly offers: readonly string[];
  // Most clients of an operation send the same header.
  #lastAccept: string | undefined;
  #lastChoices: readonly string[];

  constructor({ replies }: Operation) {
    const successes = Object.keys(replies).filter((status) => status.startsWith("2"));
    const statuses = successes.length > 0 || Object.keys(replies).length > 1 ? successes : ["default"];
    const content = statuses.flatMap((status) => replies[status]?.content ?? []);
    this.offers = [...new Set(content.map(nameOfType))];
    this.#lastChoices = this.offers;
  }

  /** The offers that the client accepts, the best first. */
  acceptable(accept: string | undefined): readonly string[] {
    if (accept !== this.#lastAccept) {
      this.#lastChoices = rank(this.offers, parseAccept(accept ?? ""));
      this.#lastAccept = accept;
    }
    return this.#lastChoices;
  }
}

/**
 * The highest quality wins, then the offer that the client named most exactly, then the first declared.
 * Offers that only stand in for what it named come last.
 */
function rank(offers: readonly string[], preferences: readonly Preference[]): readonly string[] {
  if (preferences.length === 0) return offers;
  return offers
    .map((offer) => ({ offer, ...rate(offer, preferences) }))
    .filter(
      ({ offer, quality, exactness }) =>
        quality > 0 || (exactness < 1 && preferences.some((wanted) => standsIn(offer, wanted))),
    )
    .sort((a, b) => b.quality - a.quality || b.exactness - a.exactness)
    .map(({ offer }) => offer);
}

/** A JSON client can read any `+json` type, and a download is declared as octet-stream whatever its real type is. */
function standsIn(offer: string, { range, quality }: Preference): boolean {
  return quality > 0 && (offer === BINARY_TYPE || (range === JSON_TYPE && offer.endsWith("+json")));
}

/** RFC 9110 §12.5.1: the most specific range that covers a type gives its quality. */
function rate(type: string, preferences: readonly Preference[]): { quality: number; exactness: number } {
  const [offer, own] = [essence(type), type.includes(";") ? parseAccept(type)[0]!.parameters : []];
  let rating = { quality: 0, exactness: -1 };
  for (const { range, quality, parameters } of preferences) {
    // An offer that is a range itself, such as `image/*`, suits a client that wants any type within it.
    const isWithin = range !== offer && quality > 0 && matchesRange(offer, range);
    if (!isWithin && !matchesRange(range, offer)) continue;
    const exactness = isWithin || range === "*/*" ? 0 : range.endsWith("/*") ? 1 : 2 + agreement(own, parameters) / 100;
    if (exactness > rating.exactness || (exactness === rating.exactness && quality > rating.quality)) {
      rating = { quality, exactness };
    }
  }
  return rating;
}

/** `csv` is `text/csv`; `json` is `application/json`, or else a type such as `application/hal+json`. */
function offerNamed(offers: readonly string[], format: string): string | undefined {
  for (const joint of ["/", "/x-", "+"]) {
    const offer = offers.find((type) => essence(type).endsWith(joint + format.toLowerCase()));
    if (offer) return offer;
  }
  return undefined;
}

export function formatOf({ app, queryText }: Exchange): string | undefined {
  const { formatParameter } = app.options;
  return formatParameter && queryValues(queryText, formatParameter)[0];
}

export function negotiate(request: Exchange): void {
  const { negotiator } = request.endpoint!;
  const { offers } = negotiator;
  if (offers.length === 0) return;

  const format = formatOf(request);
  if (offers.length > 1 && !format) (request.varies ??= []).push("Accept");
  request.replyType = format ? offerNamed(offers, format) : negotiator.acceptable(request.incoming.header("accept"))[0];
  if (!request.replyType) throw notAcceptable(offers);
}

export function notAcceptable(types: readonly string[]): Error {
  return new NotAcceptable(`This operation answers with ${types.join(", ")}.`);
}
