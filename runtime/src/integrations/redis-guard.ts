/** What every store on Redis needs: a time limit on each command, and no more commands for a Redis that is silent. */
import type { Awaitable } from "../http/awaitable.js";

export interface RedisGuardOptions {
  timeoutMs: number;
  /** Called once at the start of each outage. */
  onOutage(error: unknown): void;
}

/** Gives what `command` does, or what `otherwise` does if Redis fails, takes too long, or is known to be silent. */
export type AskRedis = <Answer>(command: () => Promise<Answer>, otherwise: () => Awaitable<Answer>) => Promise<Answer>;

/** A client may drop a command without settling it, so one more is tried now and then, ever more rarely. */
const RETRY = { firstMs: 1000, longestMs: 30_000 };

/**
 * A client keeps each command until Redis answers it. So after one has timed out, no others are sent until an answer
 * comes, however late.
 */
export function guardRedis(client: object, { timeoutMs, onOutage }: RedisGuardOptions): AskRedis {
  const firstConnection = connector(client);
  let isDown = false;
  let silence: { retryAt: number; pauseMs: number } | undefined;
  const pause = (pauseMs: number): void => void (silence = { retryAt: performance.now() + pauseMs, pauseMs });
  const heard = (): void => void (silence = undefined);

  return async (command, otherwise) => {
    if (silence) {
      if (performance.now() < silence.retryAt) return otherwise();
      pause(Math.min(2 * silence.pauseMs, RETRY.longestMs));
    }
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        if (!silence) pause(RETRY.firstMs);
        reject(new Error(`Redis gave no answer within ${timeoutMs} ms`));
      }, timeoutMs);
    });
    const inTime = <Value>(pending: Promise<Value>): Promise<Value> => {
      // A failure ends the silence too: the client has given the connection up, and now refuses commands at once.
      pending.then(heard, heard);
      return Promise.race([pending, timeout]);
    };
    try {
      const starting = firstConnection();
      if (starting) await inTime(starting);
      const answer = await inTime(command());
      isDown = false;
      return answer;
    } catch (error) {
      if (!isDown) onOutage(error);
      isDown = true;
      return otherwise();
    } finally {
      clearTimeout(timer);
    }
  };
}

interface Ioredis {
  status?: string;
  connect(): Promise<void>;
}

/**
 * With `lazyConnect`, ioredis connects at its first command, and a store sends none until it is connected. Gives a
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
