import { exchangeOf } from "../../exchange/exchange.js";
import type { ViewRequest } from "../../exchange/request.js";
import type { LoginThrottle, Tally } from "../../exchange/settings.js";
import { andThen, type Awaitable } from "../../http/awaitable.js";
import { isHttpError } from "../../http/errors.js";
import { sha256 } from "../../http/sha256.js";
import { addressKey } from "./address-key.js";
import { checkRate, type Rate, storeOf } from "./rate.js";
import { tooMany } from "./throttle.js";

/**
 * Lets one address send `limit` different refused credentials in each window. After them, even a right one gets 429.
 *
 * @example loginThrottle: throttleLogins({ limit: 10, seconds: 300 })
 */
export function throttleLogins(rate: Rate): LoginThrottle {
  checkRate(rate, "throttleLogins");
  const { limit, seconds } = rate;
  /** By key, the refusals that are still being counted. None rejects. */
  const counting = new Map<string, Promise<unknown>>();

  function demandAtMost(most: number, tally: Tally | undefined): void {
    if (tally && tally.count > most) throw tooMany(tally.remainingMs / 1000, "Too many credentials were refused.");
  }

  function demandRoom(request: ViewRequest, key: string): Awaitable<void> {
    return andThen(storeOf(request).read(key, seconds), (tally) => demandAtMost(Math.max(limit - 1, 0), tally));
  }

  async function count(request: ViewRequest, key: string, guess: string | undefined): Promise<void> {
    const store = storeOf(request);
    const earlier = counting.get(key);
    const seen = guess === undefined ? undefined : await store.increment(`guess ${await sha256(key + guess)}`, seconds);
    if (seen && seen.count > 1) return andThen(earlier, () => demandRoom(request, key));
    demandAtMost(limit, await store.increment(key, seconds));
  }

  return {
    check(request, isRefused, guess) {
      const key = `logins ${addressKey(request.address)}`;
      // A right guess would overtake the wrong ones of its burst, which take longer to count.
      if (!isRefused) return andThen(counting.get(key), () => demandRoom(request, key));

      const counted = count(request, key, guess);
      const all = Promise.allSettled([counting.get(key), counted]).then(() => {
        if (counting.get(key) === all) counting.delete(key);
      });
      counting.set(key, all);
      return counted;
    },
  };
}

/**
 * Puts a password that a handler checks itself under the app's `loginThrottle`. `judge` refuses `credential` by giving
 * nothing or false, or by throwing a 4xx error. Gives what `judge` gave, or throws 429.
 *
 * @example const user = await attemptLogin(request, body, () => accounts.findByPassword(body.name, body.password));
 */
export async function attemptLogin<Types, Result>(
  request: ViewRequest<Types>,
  credential: string | object,
  judge: () => Awaitable<Result>,
): Promise<Result> {
  const exchange = exchangeOf(request);
  const { loginThrottle } = exchange.app.options;
  if (!loginThrottle) throw new TypeError("attemptLogin needs the app's option `loginThrottle`.");
  // The path may name the account.
  const guess = JSON.stringify([exchange.path, credential], (_, value: unknown) =>
    typeof value === "bigint" ? String(value) : value,
  );

  await loginThrottle.check(exchange, false);
  let result: Result;
  try {
    result = await judge();
  } catch (error) {
    if (isHttpError(error) && error.status < 500) await loginThrottle.check(exchange, true, guess);
    throw error;
  }
  await loginThrottle.check(exchange, !result && result !== 0, guess);
  return result;
}
