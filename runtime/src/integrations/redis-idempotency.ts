import { ServiceUnavailable } from "../http/errors.js";
import type { IdempotencyStore } from "../policies/idempotency/store.js";

export interface RedisIdempotencyOptions {
  /** Starts every key. Apps that share a Redis each need their own. By default `viewsmith`. */
  prefix?: string | undefined;
  /** After this long without an answer, a request with a key gets 503 and is not carried out. By default 2,000. */
  timeoutMs?: number | undefined;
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
  const { prefix = "viewsmith", timeoutMs = 2000 } = options;
  const redis = client as Client;
  const nameOf = (key: string): string => `${prefix}:idempotency:${key}`;

  async function send(command: string, ...values: string[]): Promise<unknown> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`Redis gave no answer within ${timeoutMs} ms`)), timeoutMs);
    });
    try {
      return await Promise.race([redis.call?.(command, ...values) ?? redis.sendCommand([command, ...values]), timeout]);
    } finally {
      clearTimeout(timer);
    }
  }

  return {
    async claim(key, owner, seconds) {
      const present = await send("EVAL", CLAIM, "1", nameOf(key), CLAIMED + owner, String(seconds)).catch(unavailable);
      if (present === null) return "claimed";
      return String(present).startsWith(CLAIMED) ? "busy" : { record: String(present) };
    },
    save: (key, record, seconds) => send("SET", nameOf(key), record, "EX", String(seconds)),
    release: (key, owner) => send("EVAL", RELEASE, "1", nameOf(key), CLAIMED + owner),
  };
}

function unavailable(cause: unknown): never {
  const headers = { "retry-after": 5 };
  throw new ServiceUnavailable("The Idempotency-Key cannot be checked at the moment.", { headers, cause });
}
