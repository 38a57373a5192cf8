import type { Logger } from "../exchange/settings.js";
import { ignoreFailure } from "../http/awaitable.js";
import { ServiceUnavailable } from "../http/errors.js";
import type { IdempotencyStore } from "../policies/idempotency/store.js";
import { guardRedis } from "./redis-guard.js";

export interface RedisIdempotencyOptions {
  /** Starts every key. Apps that share a Redis each need their own. By default `viewsmith`. */
  prefix?: string | undefined;
  /** After this long without an answer, a request with a key gets 503 and is not carried out. By default 2,000. */
  timeoutMs?: number | undefined;
  /** Told once at the start of each outage. By default `console`. */
  logger?: Logger | undefined;
}

/** ioredis has `call`. node-redis has a `sendCommand` that takes a list. */
interface Client {
  call?(command: string, ...values: string[]): Promise<unknown>;
  sendCommand(command: string[]): Promise<unknown>;
}

const CLAIMED = "claimed ";

/** Gives what another request has left under the key, or else takes it and gives nothing. */
const CLAIM = `
local present = redis.call("GET", KEYS[1])
if present and present ~= ARGV[1] then return present end
redis.call("SET", KEYS[1], ARGV[1], "EX", ARGV[2])`;

const RELEASE = `if redis.call("GET", KEYS[1]) == ARGV[1] then redis.call("DEL", KEYS[1]) end`;

/**
 * Keeps idempotency keys in Redis, for several processes. Takes a client of ioredis or of node-redis.
 *
 * @example idempotency({ store: redisIdempotencyStore(new Redis(process.env.REDIS_URL)) })
 */
export function redisIdempotencyStore(client: object, options: RedisIdempotencyOptions = {}): IdempotencyStore {
  const { prefix = "viewsmith", timeoutMs = 2000, logger = console } = options;
  const redis = client as Client;
  const nameOf = (key: string): string => `${prefix}:idempotency:${key}`;
  const send = (command: string, ...values: string[]): Promise<unknown> =>
    redis.call?.(command, ...values) ?? redis.sendCommand([command, ...values]);
  const ask = guardRedis(client, {
    timeoutMs,
    onOutage: (err) => ignoreFailure(logger.error({ err }, "Idempotency keys cannot reach Redis")),
  });

  return {
    async claim(key, owner, seconds) {
      const present = await ask(
        () => send("EVAL", CLAIM, "1", nameOf(key), CLAIMED + owner, `${seconds}`),
        unavailable,
      );
      if (present === null) return "claimed";
      return String(present).startsWith(CLAIMED) ? "busy" : { record: String(present) };
    },
    save(key, record, seconds) {
      // Sent even to a Redis that is silent: the work is done, so a record that comes late is better than none.
      const saving = send("SET", nameOf(key), record, "EX", `${seconds}`);
      ignoreFailure(saving);
      return ask(() => saving, unavailable);
    },
    release: (key, owner) => ask(() => send("EVAL", RELEASE, "1", nameOf(key), CLAIMED + owner), unavailable),
  };
}

function unavailable(): never {
  throw new ServiceUnavailable("Idempotency keys cannot be reached at the moment.", { headers: { "retry-after": 5 } });
}
