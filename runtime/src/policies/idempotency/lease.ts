import { randomToken } from "../../http/random.js";
import type { IdempotencyClaim, IdempotencyStore } from "./store.js";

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

  async save(record: string, seconds: number): Promise<void> {
    await this.#stopRenewing();
    await this.#store.save(this.#key, record, seconds);
  }

  /** Never rejects, as the key comes free by itself in the end. */
  async release(): Promise<void> {
    await this.#stopRenewing();
    try {
      await this.#store.release(this.#key, this.#owner);
    } catch (error) {
      this.#report(error);
    }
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

  /** A renewal that arrived after the release would take the key again. */
  #stopRenewing(): Promise<unknown> | undefined {
    clearInterval(this.#timer);
    return this.#renewal;
  }
}
