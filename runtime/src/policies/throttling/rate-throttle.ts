import type { Throttle } from "../../exchange/policies.js";
import type { ViewRequest } from "../../exchange/request.js";
import { andThen, notPromise } from "../../http/awaitable.js";
import { addressKey } from "./address-key.js";
import { checkRate, type Rate, storeOf } from "./rate.js";

export interface ThrottleOptions<Types = unknown> extends Rate {
  /**
   * Who has a count of their own. `user`, the default, goes by `user.id`, and by address where no one is signed in.
   * A function gives a key of its own, or undefined for a request that is not counted.
   */
  by?: "user" | "address" | "everyone" | ((request: ViewRequest<Types>) => string | undefined) | undefined;
  /** Throttles with the same scope and rate share their counts. By default each view or operation has its own. */
  scope?: string | undefined;
}

/**
 * Admits `limit` requests in each window of `seconds`, and answers the rest with 429 and Retry-After.
 *
 * @example override throttles = [throttle({ limit: 100, seconds: 60 })];
 */
export function throttle<Types = unknown>(options: ThrottleOptions<Types>): Throttle<Types> {
  checkRate(options, "A throttle");
  const { limit, seconds, by = "user" } = options;
  const keyOf = typeof by === "function" ? by : KEYS[by];
  if (!keyOf) throw new TypeError("A throttle counts `by` user, address, everyone or a function.");
  const kind = typeof by === "function" ? "key" : by;

  return {
    check(request, scope) {
      const client = notPromise(keyOf(request), "A throttle's key");
      if (client === undefined) return undefined;
      const key = JSON.stringify([options.scope ?? scope, limit, seconds, kind, client]);
      return andThen(storeOf(request).increment(key, seconds), (tally) =>
        tally.count > limit ? tally.remainingMs / 1000 : undefined,
      );
    },
  };
}

const KEYS: Record<string, (request: { user: unknown; address: string | undefined }) => string> = {
  everyone: () => "",
  address: ({ address }) => addressKey(address),
  user(request) {
    const { user } = request;
    if (user == null) return addressKey(request.address);
    const id = typeof user === "object" ? (user as { id?: unknown }).id : user;
    if (["string", "number", "bigint"].includes(typeof id)) return `user ${String(id)}`;
    throw new TypeError(
      "A throttle by user needs `user.id`. Give it a function instead: by: ({ user }) => user?.name.",
    );
  },
};
