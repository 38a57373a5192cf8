import type { LoginThrottle } from "../../exchange/settings.js";
import { andThen } from "../../http/awaitable.js";
import { addressKey } from "./address-key.js";
import { checkRate, type Rate, storeOf } from "./rate.js";
import { tooMany } from "./throttle.js";

/**
 * Lets one address send `limit` refused credentials in each window. After them, even a right one gets 429.
 *
 * @example loginThrottle: throttleLogins({ limit: 10, seconds: 300 })
 */
export function throttleLogins(rate: Rate): LoginThrottle {
  checkRate(rate, "throttleLogins");
  const { limit, seconds } = rate;
  return {
    check(request, isRefused) {
      const store = storeOf(request);
      const key = `logins ${addressKey(request.address)}`;
      return andThen(isRefused ? store.increment(key, seconds) : store.read(key, seconds), (tally) => {
        if (!tally || tally.count <= (isRefused ? limit : Math.max(limit - 1, 0))) return;
        throw tooMany(tally.remainingMs / 1000, "Too many credentials were refused.");
      });
    },
  };
}
