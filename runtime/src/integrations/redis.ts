import { RateLimiterRedis, type RateLimiterRes } from "rate-limiter-flexible";
import type { Logger, Tally, ThrottleStore } from "../exchange/settings.js";
import { type Awaitable, ignoreFailure } from "../http/awaitable.js";
import { ServiceUnavailable } from "../http/errors.js";
import { memoryStore } from "../policies/throttling/store.js";

export interface RedisStoreOptions {
  /** Starts every key. Apps that share a Redis and not their counts each need their own. By default `viewsmith`. */
  prefix?: string | undefined;
  /**
   * What happens while Redis cannot be reached: each process counts on its own (`local`, the default), nothing is
   * counted (`admit`), or each request that would be counted gets 503 (`refuse`).
   */
  whenDown?: "local" | "admit" | "refuse" | undefined;
  /** After this long without an answer, Redis counts as down for that request. By default 500. */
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
  let isDown = false;
  const firstConnection = connector(client);

  async function ask<Answer extends Tally | undefined>(
    question: () => Promise<Answer>,
    otherwise: () => Awaitable<Answer>,
  ): Promise<Answer> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`Redis gave no answer within ${timeoutMs} ms`)), timeoutMs);
    });
    try {
      const starting = firstConnection();
      if (starting) await Promise.race([starting, timeout]);
      const tally = await Promise.race([question(), timeout]);
      isDown = false;
      return tally;
    } catch (error) {
      if (!isDown) ignoreFailure(logger.error({ err: error, whenDown }, "Throttles cannot reach Redis"));
      isDown = true;
      return otherwise();
    } finally {
      clearTimeout(timer);
    }
  }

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

interface Ioredis {
  status?: string;
  connect(): Promise<void>;
}

/**
 * With `lazyConnect`, ioredis connects at its first command, and the limiter sends none until it is connected. Gives a
 * function that starts the connection, and gives its promise for as long as that first attempt lasts.
 */
function connector(client: object): () => Promise<void> | undefined {
  const ioredis = client as Ioredis;
  let attempt: Promise<void> | undefined;
  return () => {
    if (ioredis.status === "wait") attempt ??= ioredis.connect().finally(() => (attempt = undefined));
    return attempt;
  };
}

function tallyOf({ consumedPoints, msBeforeNext }: RateLimiterRes): Tally {
  return { count: consumedPoints, remainingMs: msBeforeNext };
}

function refuse(): never {
  throw new ServiceUnavailable("Requests cannot be counted at the moment.", { headers: { "retry-after": 5 } });
}
