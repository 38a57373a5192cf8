import { type Exchange, exchangeOf } from "../../exchange/exchange.js";
import type { Throttle } from "../../exchange/policies.js";
import type { ViewRequest } from "../../exchange/request.js";
import type { Tally } from "../../exchange/settings.js";
import { andThen, type Awaitable, notPromise } from "../../http/awaitable.js";
import { userKey } from "../user-key.js";
import { addressKey } from "./address-key.js";
import { checkRate, type Rate, storeOf } from "./rate.js";

export interface ThrottleOptions<Types = unknown, Limit = number> {
  /** A number, or a function that gives one for the request, such as by the user's plan. `Infinity` counts nothing. */
  limit: Limit;
  seconds: number;
  /**
   * Who has a count of their own. `user`, the default, goes by `user.id`, and by address where no one is signed in.
   * A function gives a key of its own, or undefined for a request that is not counted.
   */
  by?: "user" | "address" | "everyone" | ((request: ViewRequest<Types>) => string | undefined) | undefined;
  /** Throttles with the same scope and rate share their counts. By default each view or operation has its own. */
  scope?: string | undefined;
  /** Sends RateLimit-Policy and RateLimit. A text is the policy's name in them; by default the scope, or the rate. */
  headers?: boolean | string | undefined;
}

/**
 * Admits `limit` requests in each window of `seconds`, and answers the rest with 429 and Retry-After.
 *
 * @example override throttles = [throttle({ limit: 100, seconds: 60 })];
 */
export function throttle<Types = unknown>(
  options: ThrottleOptions<Types, number | ((request: ViewRequest<Types>) => Awaitable<number>)>,
): Throttle<Types> {
  const { limit: given, seconds, by = "user", headers } = options;
  const isFixed = typeof given !== "function";
  checkRate({ limit: isFixed ? given : 0, seconds }, "A throttle");
  const keyOf = typeof by === "function" ? by : KEYS[by];
  if (!keyOf) throw new TypeError("A throttle counts `by` user, address, everyone or a function.");
  const kind = typeof by === "function" ? "key" : by;
  const name = headers === true ? options.scope : headers || undefined;
  if (name !== undefined && !/^[ -~]*$/.test(name))
    throw new TypeError(`A header cannot hold the name ${JSON.stringify(name)}. Give \`headers\` one in ASCII.`);

  function count(request: ViewRequest<Types>, key: string, limit: number): Awaitable<number | undefined> {
    if (limit === Infinity) return undefined;
    if (!isFixed) checkRate({ limit, seconds }, "A throttle");
    return andThen(storeOf(request).increment(key, seconds), (tally) => {
      if (headers) announce(exchangeOf(request), name ?? `${limit}-in-${seconds}s`, { limit, seconds }, tally);
      return tally.count > limit ? tally.remainingMs / 1000 : undefined;
    });
  }

  return {
    check(request, scope) {
      const client = notPromise(keyOf(request), "A throttle's key");
      if (client === undefined) return undefined;
      // A limit that depends on the request is no part of the key, so that a change of plan keeps the count.
      const key = JSON.stringify([options.scope ?? scope, isFixed ? given : (name ?? ""), seconds, kind, client]);
      return isFixed ? count(request, key, given) : andThen(given(request), (limit) => count(request, key, limit));
    },
  };
}

/** As the IETF's draft "RateLimit header fields for HTTP" has them: lists with one item for each policy. */
function announce(request: Exchange, name: string, { limit, seconds }: Rate, { count, remainingMs }: Tally): void {
  const headers = (request.replyHeaders ??= {});
  const add = (header: string, item: string): void => {
    headers[header] = (headers[header] ? `${headers[header]}, ` : "") + JSON.stringify(name) + item;
  };
  add("ratelimit-policy", `;q=${limit};w=${seconds}`);
  add("ratelimit", `;r=${Math.max(0, limit - count)};t=${Math.max(0, Math.ceil(remainingMs / 1000))}`);
}

const KEYS: Record<string, (request: { user: unknown; address: string | undefined }) => string> = {
  everyone: () => "",
  address: ({ address }) => addressKey(address),
  user: (request) => (request.user == null ? addressKey(request.address) : userKey(request.user, "A throttle by user")),
};
