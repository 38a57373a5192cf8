import type { Transaction } from "../../exchange/transactions.js";
import { randomToken } from "../../http/random.js";
import type { IdempotencyClaim, IdempotencyStore } from "./store.js";

/** What a request leaves under its key, and for how long. */
export interface Result {
  readonly record: string;
  readonly seconds: number;
  /** A 4xx reply, which stays true when the request's work is rolled back. */
  readonly isRefusal: boolean;
}

/** One request's hold on a key. It is short, so that a dead process frees it, and is renewed while the request lasts. */
export class Lease {
  readonly #owner = randomToken();
  readonly #store: IdempotencyStore;
  readonly #key: string;
  readonly #seconds: number;
  readonly #report: (error: unknown) => void;
  #timer: ReturnType<typeof setInterval> | undefined;
  #renewal: Promise<unknown> | undefined;

  constructor(store: IdempotencyStore, key: string, seconds: number, report: (error: unknown) => void) {
    this.#store = store;
    this.#key = key;
    this.#seconds = seconds;
    this.#report = report;
  }

  async take(): Promise<IdempotencyClaim> {
    const claim = await this.#store.claim(this.#key, this.#owner, this.#seconds);
    // A claim in a transaction lasts as long as that does.
    if (claim === "claimed" && !this.#store.isTransactional) {
      const renew = (): unknown => (this.#renewal ??= this.#renew().finally(() => (this.#renewal = undefined)));
      this.#timer = setInterval(renew, Math.min(this.#seconds / 3, 60) * 1000);
    }
    return claim;
  }

  /** Saves the result or frees the key: at once, or in step with the request's transaction. Never rejects. */
  async settle(result: Result | undefined, transaction: Transaction | undefined): Promise<void> {
    if (!transaction) return this.#finish(result).catch(this.#report);
    const { isTransactional } = this.#store;
    if (isTransactional) transaction.beforeCommit.push(() => this.#finish(result));
    transaction.afterEnd.push(async (end) => {
      // A repeat must not be told of a success that was never committed.
      const lasting = end === "committed" || (end === "rolled back" && result?.isRefusal) ? result : undefined;
      try {
        if (!isTransactional) await this.#finish(lasting);
        else if (lasting && end !== "committed") await transaction.beginAnother(() => this.#saveAgain(lasting));
      } catch (error) {
        this.#report(error);
      }
    });
  }

  async #finish(result: Result | undefined): Promise<void> {
    clearInterval(this.#timer);
    // A renewal that arrived after the release would take the key again.
    await this.#renewal;
    if (result) await this.#store.save(this.#key, result.record, result.seconds);
    else await this.#store.release(this.#key, this.#owner);
  }

  /** The rollback has freed the key, so a repeat may have taken it since. */
  async #saveAgain(result: Result): Promise<void> {
    if ((await this.take()) === "claimed") await this.#finish(result);
  }

  async #renew(): Promise<void> {
    try {
      if ((await this.#store.claim(this.#key, this.#owner, this.#seconds)) === "claimed") return;
      clearInterval(this.#timer);
      throw new Error("An Idempotency-Key expired while its request was at work, and a repeat has taken it.");
    } catch (error) {
      this.#report(error);
    }
  }
}
