import type { Exchange } from "../exchange/exchange.js";
import { NotAcceptable } from "../http/errors.js";
import { matchesRange } from "../http/media-type.js";
import type { Operation } from "../wire/operation.js";
import { queryValues } from "../wire/parameters/lookup.js";
import { parseAccept, type Preference } from "./accept.js";

/** Chooses among the media types of one operation's successful replies. */
export class Negotiator {
  readonly offers: readonly string[];
  // Most clients of an operation send the same header.
  #lastAccept: string | undefined;
  #lastChoice: string | undefined;

  constructor({ replies }: Operation) {
    const successes = Object.keys(replies).filter((status) => status.startsWith("2"));
    const statuses = successes.length > 0 || Object.keys(replies).length > 1 ? successes : ["default"];
    const content = statuses.flatMap((status) => replies[status]?.content ?? []);
    this.offers = [...new Set(content.map(({ mediaType }) => mediaType))];
    this.#lastChoice = this.offers[0];
  }

  choose(accept: string | undefined): string | undefined {
    if (accept !== this.#lastAccept) {
      this.#lastChoice = bestOffer(this.offers, parseAccept(accept ?? ""));
      this.#lastAccept = accept;
    }
    return this.#lastChoice;
  }
}

/** The highest quality wins, then the offer that the client named most exactly, then the first declared. */
function bestOffer(offers: readonly string[], preferences: readonly Preference[]): string | undefined {
  if (preferences.length === 0) return offers[0];
  let best: { offer: string; quality: number; exactness: number } | undefined;
  for (const offer of offers) {
    const { quality, exactness } = rate(offer, preferences);
    if (quality > (best?.quality ?? 0) || (quality === best?.quality && exactness > best.exactness)) {
      best = { offer, quality, exactness };
    }
  }
  return best?.offer;
}

/** RFC 9110 §12.5.1: the most specific range that covers a type gives its quality. */
function rate(offer: string, preferences: readonly Preference[]): { quality: number; exactness: number } {
  let rating = { quality: 0, exactness: -1 };
  for (const { range, quality } of preferences) {
    // An offer that is a range itself, such as `image/*`, suits a client that wants any type within it.
    const isWithin = range !== offer && quality > 0 && matchesRange(offer, range);
    if (!isWithin && !matchesRange(range, offer)) continue;
    const exactness = isWithin || range === "*/*" ? 0 : range.endsWith("/*") ? 1 : 2;
    if (exactness > rating.exactness || (exactness === rating.exactness && quality > rating.quality)) {
      rating = { quality, exactness };
    }
  }
  return rating;
}

/** `csv` is `text/csv`; `json` is `application/json`, or else a type such as `application/hal+json`. */
function offerNamed(offers: readonly string[], format: string): string | undefined {
  for (const joint of ["/", "/x-", "+"]) {
    const offer = offers.find((type) => type.endsWith(joint + format.toLowerCase()));
    if (offer) return offer;
  }
  return undefined;
}

export function negotiate(request: Exchange): void {
  const { negotiator } = request.endpoint!;
  const { offers } = negotiator;
  if (offers.length === 0) return;

  const { formatParameter } = request.app.options;
  const format = formatParameter && queryValues(request.queryText, formatParameter)[0];
  if (offers.length > 1 && !format) (request.varies ??= []).push("Accept");
  request.replyType = format ? offerNamed(offers, format) : negotiator.choose(request.incoming.header("accept"));
  if (!request.replyType) throw new NotAcceptable(`This operation answers with ${offers.join(", ")}.`);
}
