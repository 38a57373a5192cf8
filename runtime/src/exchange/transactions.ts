import type { Exchange } from "./exchange.js";

/** How a transaction has ended. `failed` is a rollback for which the client gets an error in place of the reply. */
export type TransactionEnd = "committed" | "rolled back" | "failed";

/** A request's transaction, for work that must agree with it, such as the record of an idempotency key. */
export interface Transaction {
  /** Runs inside the transaction once it is to be committed. A failure rolls it back. */
  readonly beforeCommit: (() => Promise<void>)[];
  /** Runs before the client gets the reply. It must not reject. */
  readonly afterEnd: ((end: TransactionEnd) => Promise<void>)[];
  /** Runs `work` in a new transaction of the same database, once this one has ended. */
  beginAnother(work: () => Promise<void>): PromiseLike<unknown>;
}

/** Those that a request has begun, the outermost first. They are kept here so that an app without any pays nothing. */
export const transactions: WeakMap<Exchange, readonly Transaction[]> = /* @__PURE__ */ new WeakMap();
