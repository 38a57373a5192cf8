/** Keeps a run within its limits, and backs off when the server asks for that. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Endpoint } from "./endpoints.js";
import type { Reply, Step } from "./exchange.js";

/** Ends the run early. What has been found is still reported. */
export class Stopped extends Error {}

export interface Limits {
  maxRequests: number;
  maxSeconds: number;
  signal?: AbortSignal | undefined;
}

/** How long one operation's own limit may hold up the others. */
const PATIENCE_MS = 8000;
const SERVER_WIDE_STREAK = 3;
const MAX_TIMEOUTS = 2;

export class Pace {
  requests = 0;
  /** The operations that were left before all was tried, and why. */
  readonly cutShort = new Map<Endpoint, string>();
  readonly #limits: Limits;
  readonly #deadline: number;
  readonly #waited = new Map<Endpoint, number>();
  readonly #timeouts = new Map<Endpoint, number>();
  readonly #throttled = new Set<string>();
  /** The operations whose 429s were the last replies. */
  readonly #streak = new Set<Endpoint>();

  constructor(limits: Limits) {
    this.#limits = limits;
    this.#deadline = performance.now() + limits.maxSeconds * 1000;
  }

  allows({ endpoint, user }: Pick<Step, "endpoint" | "user">): boolean {
    return (this.#timeouts.get(endpoint) ?? 0) < MAX_TIMEOUTS && !this.#throttled.has(`${user.name} ${endpoint.id}`);
  }

  count(): void {
    const { maxRequests } = this.#limits;
    if (this.requests >= maxRequests) throw new Stopped(`it reached its limit of ${maxRequests} requests`);
    this.#checkTime(0);
    this.requests++;
  }

  #checkTime(ahead: number): void {
    const { maxSeconds, signal } = this.#limits;
    if (signal?.aborted) throw new Stopped("it was interrupted");
    if (performance.now() + ahead <= this.#deadline) return;
    const limit = `its limit of ${maxSeconds} s`;
    throw new Stopped(ahead > 0 ? `waiting out a 429 would pass ${limit}` : `it reached ${limit}`);
  }

  /**
   * Whether to send the request again, which it says once it has waited. `probe` gives the status of a request to
   * another operation that has succeeded before, if there is one.
   */
  async shouldRetry(
    { endpoint, user }: Step,
    { status, headers, failure }: Reply,
    attempt: number,
    probe: () => Promise<number | undefined>,
  ): Promise<boolean> {
    if (failure === "timeout") {
      this.#timeouts.set(endpoint, (this.#timeouts.get(endpoint) ?? 0) + 1);
      if (!this.allows({ endpoint, user })) this.cutShort.set(endpoint, "it does not answer");
    }
    if (status !== 429) this.#streak.clear();
    // A limit on wrong guesses has done its job.
    if (status !== 429 || (user.name === undefined && endpoint.model.hasUser)) return false;

    const wait = Math.max(delayOf(headers.get("retry-after")) ?? 500 * 2 ** attempt, 50 * 2 ** attempt);
    const waited = (this.#waited.get(endpoint) ?? 0) + wait;
    if (waited > PATIENCE_MS) {
      const isServerWide = this.#streak.add(endpoint).size >= SERVER_WIDE_STREAK || (await probe()) === 429;
      if (!isServerWide) {
        this.#throttled.add(`${user.name} ${endpoint.id}`);
        this.cutShort.set(endpoint, "it answers 429");
        return false;
      }
    }
    this.#checkTime(wait);
    this.#waited.set(endpoint, waited);
    await sleep(wait, undefined, { signal: this.#limits.signal }).catch(() => {});
    if (waited > PATIENCE_MS) this.#throttled.clear();
    return true;
  }
}

/** Retry-After is a number of seconds or a date (RFC 9110 §10.2.3). */
function delayOf(text: string | null): number | undefined {
  const delay = /^\d+$/.test(text ?? "") ? Number(text) * 1000 : Date.parse(text ?? "") - Date.now();
  return Number.isNaN(delay) ? undefined : delay;
}
