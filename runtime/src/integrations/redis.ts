import { RateLimiterRedis, type RateLimiterRes } from "rate-limiter-flexible";
import type { Logger, Tally, ThrottleStore } from "../exchange/settings.js";
import { ignoreFailure } from "../http/awaitable.js";
import { ServiceUnavailable } from "../http/errors.js";
import { memoryStore } from "../policies/throttling/store.js";
import { guardRedis } from "./redis-guard.js";

export interface RedisStoreOptions {
  /** Starts every key. Apps that share a Redis and not their counts each need their own. By default `viewsmith`. */
  prefix?: string | undefined;
  /**
   * What happens while Redis cannot be reached: each process counts on its own (`local`, the default), nothing is
   * counted (`admit`), or each request that would be counted gets 503 (`refuse`).
   */
  whenDown?: "local" | "admit" | "refuse" | undefined;
  /** After this long without an answer, Redis counts as down until it answers again. By default 500. */
  timeoutMs?: number | undefined;
  /** Told once at the start of each outage. By default `console`. */
  logger?: Logger | undefined;
}

const STAND_INS: Record<string, () => ThrottleStore> = {
  local: memoryStore,
  admit: () => ({ increment: () => ({ count: 0, remainingMs: 0 }), read: () => undefined }),
  refuse: () => ({ increment: refuse, read: refuse }),
};

/**
 * Counts in Redis, atomically across processes. Takes a client of ioredis or of node-redis, and needs the package
 * rate-limiter-flexible.
 *
 * @example throttleStore: redisStore(new Redis(process.env.REDIS_URL))
 */
export function redisStore(client: object, options: RedisStoreOptions = {}): ThrottleStore {
  const { prefix = "viewsmith", whenDown = "local", timeoutMs = 500, logger = console } = options;
  const standIn = STAND_INS[whenDown]?.();
  if (!standIn) throw new TypeError(`whenDown must be local, admit or refuse, not ${whenDown}.`);
  // Throttles compare the count with their own limits, and each call gives its own window.
  const limiter = new RateLimiterRedis({
    storeClient: client,
    useRedisPackage: !("defineCommand" in client),
    rejectIfRedisNotReady: true,
    keyPrefix: prefix,
    points: 1,
    duration: 1,
  });
  const ask = guardRedis(client, {
    timeoutMs,
    onOutage: (err) => ignoreFailure(logger.error({ err, whenDown }, "Throttles cannot reach Redis")),
  });

  return {
    increment: (key, seconds) =>
      ask(
        () => limiter.penalty(key, 1, { customDuration: seconds }).then(tallyOf),
        () => standIn.increment(key, seconds),
      ),
    read: (key, seconds) =>
      ask(
        () => limiter.get(key).then((result) => (result ? tallyOf(result) : undefined)),
        () => standIn.read(key, seconds),
      ),
  };
}

function tallyOf({ consumedPoints, msBeforeNext }: RateLimiterRes): Tally {
  return { count: consumedPoints, remainingMs: msBeforeNext };
}

function refuse(): never {
  throw new ServiceUnavailable("Requests cannot be counted at the moment.", { headers: { "retry-after": 5 } });
}
