import { AsyncLocalStorage } from "node:async_hooks";
import { type Exchange, exchangeOf } from "../../exchange/exchange.js";
import type { Middleware } from "../../exchange/policies.js";
import type { ViewRequest } from "../../exchange/request.js";
import { notPromise } from "../../http/awaitable.js";
import { isSafeMethod } from "../../http/methods.js";
import type { RenderedReply } from "../../http/reply.js";
import { transact } from "./transact.js";

export interface AtomicOptions<Tx, Types = unknown> {
  /** Which requests get a transaction, once they have passed their checks. By default all but GET and other reads. */
  when?: ((request: ViewRequest<Types>) => boolean) | undefined;
  /** By default it commits any reply below 500 that the handler returns, and rolls back if anything was thrown. */
  commitIf?: ((reply: RenderedReply, request: ViewRequest<Types>) => boolean) | undefined;
  /**
   * Runs before COMMIT, and rejects if the transaction has already failed. By default it sends `select 1` through the
   * transaction's `query` or `execute` method, which suits `pg`, PGlite and Drizzle.
   */
  verify?: ((tx: Tx) => unknown) | undefined;
}

export interface Atomic<Tx, Types = unknown> {
  readonly middleware: Middleware<Types>;
  /** The open transaction of the request that this is called for. Ask at each query, and use the pool without one. */
  readonly current: () => Tx | undefined;
  /** Runs `work` once the transaction is committed, and never after a rollback. With none open, it runs at once. */
  readonly afterCommit: (work: () => unknown) => void;
}

/** All that a request starts holds this, also what outlives it. So `tx` is emptied before its connection is another's. */
interface Slot<Tx> {
  readonly request: Exchange;
  tx: Tx | undefined;
  /** Set from BEGIN until the outcome is known. */
  afterCommit: (() => unknown)[] | undefined;
}

/**
 * Gives each request that writes one transaction of your database library, which `begin` opens around `work`.
 *
 * @example const db = atomic<Transaction>((work) => pglite.transaction(work));
 */
export function atomic<Tx, Types = unknown>(
  begin: (work: (tx: Tx) => Promise<void>, request: ViewRequest<Types>) => PromiseLike<unknown>,
  options: AtomicOptions<Tx, Types> = {},
): Atomic<Tx, Types> {
  const { when = ({ method }) => !isSafeMethod(method), commitIf = wasReturned, verify } = options;
  const slots = new AsyncLocalStorage<Slot<Tx>>();

  async function shouldCommit({ request, tx }: Slot<Tx>, reply: RenderedReply): Promise<boolean> {
    if (!notPromise(commitIf(reply, request as unknown as ViewRequest<Types>), "What commitIf gives")) return false;
    try {
      await (verify ? verify(tx!) : selectOne(tx, request));
    } catch (cause) {
      // After a failed statement, PostgreSQL answers COMMIT by rolling back, and reports no error.
      const message = "The transaction had already failed, so it was rolled back. Did the handler catch its error?";
      if (reply.status < 400) throw new Error(message, { cause });
      request.warn(`${request.operation!.id} answered ${reply.status} in a failed transaction, which was rolled back.`);
      return false;
    }
    return true;
  }

  const middleware: Middleware<Types> = (given, next) => {
    const request = exchangeOf(given);
    // Set on both the app and a view, it would wait for a second connection while it holds the first.
    const outer = slots.getStore();
    if (outer?.request === request) return next();

    const slot: Slot<Tx> = { request, tx: undefined, afterCommit: undefined };
    const within = (tx: Tx, work: () => Promise<void>): Promise<void> => {
      slot.tx = tx;
      slot.afterCommit ??= [];
      // A pool may call back in the context of the request that gave up the connection.
      return slots.run(slot, work).finally(() => (slot.tx = undefined));
    };
    return slots.run(slot, () =>
      transact(request, next, {
        name: "atomic",
        isNeeded: () => Boolean(notPromise(when(given), "What `when` gives")),
        begin: (work) => begin((tx) => within(tx, work), given),
        shouldCommit: (reply) => shouldCommit(slot, reply),
        async afterEnd(end) {
          const waiting = slot.afterCommit ?? [];
          slot.tx = slot.afterCommit = undefined;
          if (end === "committed") for (const work of waiting) request.waitUntil(start(work));
        },
      }),
    );
  };

  return {
    middleware,
    current: () => slots.getStore()?.tx,
    afterCommit(work) {
      const slot = slots.getStore();
      if (slot?.afterCommit) slot.afterCommit.push(work);
      else if (slot) slot.request.waitUntil(start(work));
      else start(work).catch((error: unknown) => console.error("The work of afterCommit failed", error));
    },
  };
}

function wasReturned({ status }: RenderedReply, { error }: { error: unknown }): boolean {
  return status < 500 && error === undefined;
}

async function start(work: () => unknown): Promise<unknown> {
  return work();
}

function selectOne(tx: unknown, request: Exchange): unknown {
  const { query, execute } = Object(tx) as Record<string, unknown>;
  const send = [query, execute].find((method) => typeof method === "function");
  if (send) return send.call(tx, "select 1");
  return request.warn("atomic cannot tell whether this kind of transaction has failed. Give it the option `verify`.");
}
