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
  /** Sends even to a Redis that is silent. These commands end a claim, so there are never more of them than claims. */
  const endClaim = (command: string, ...values: string[]): Promise<unknown> => {
    const sending = send(command, ...values);
    ignoreFailure(sending);
    return ask(() => sending, unavailable);
  };
  /** The owner of each key whose request is at work in this process. */
  const working = new Map<string, string>();
  const release = (key: string, owner: string): Promise<unknown> => {
    if (working.get(key) === owner) working.delete(key);
    return endClaim("EVAL", RELEASE, "1", nameOf(key), CLAIMED + owner);
  };

  return {
    async claim(key, owner, seconds) {
      let isSent = false;
      const present = await ask(
        () => {
          isSent = true;
          return send("EVAL", CLAIM, "1", nameOf(key), CLAIMED + owner, `${seconds}`);
        },
        () => {
          // Redis may still carry the claim out, and would then hold the key for a request that was refused.
          if (isSent && working.get(key) !== owner) ignoreFailure(release(key, owner));
          return unavailable();
        },
      );
      if (present === null) {
        working.set(key, owner);
        return "claimed";
      }
      return String(present).startsWith(CLAIMED) ? "busy" : { record: String(present) };
    },
    save(key, record, seconds) {
      working.delete(key);
      return endClaim("SET", nameOf(key), record, "EX", `${seconds}`);
    },
    release,
  };
}

function unavailable(): never {
  throw new ServiceUnavailable("Idempotency keys cannot be reached at the moment.", { headers: { "retry-after": 5 } });
}
