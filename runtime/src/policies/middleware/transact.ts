/** What `transaction` and `atomic` share: a transaction that begins after the checks, and ends in the middleware. */
import type { Exchange } from "../../exchange/exchange.js";
import { type Transaction, type TransactionEnd, transactions } from "../../exchange/transactions.js";
import { type Awaitable, ignoreFailure } from "../../http/awaitable.js";
import type { RenderedReply } from "../../http/reply.js";

const ROLLBACK = /* @__PURE__ */ new Error("The request failed, so its transaction is rolled back.");

export interface TransactionRules {
  /** The function that the user has called, for messages. */
  readonly name: string;
  /** Opens a transaction around `work`, and rolls it back if that rejects. */
  readonly begin: (work: () => Promise<void>) => PromiseLike<unknown>;
  /** Asked once the checks have passed. Without it, every request gets a transaction. */
  isNeeded?(): boolean;
  /** Asked inside the transaction, when the handler has ended. If it throws, the reply is replaced by the error. */
  shouldCommit(reply: RenderedReply): Awaitable<boolean>;
  afterEnd?(end: TransactionEnd): Promise<void>;
}

export async function transact(
  request: Exchange,
  next: () => Promise<RenderedReply>,
  rules: TransactionRules,
): Promise<RenderedReply> {
  const transaction: Transaction = { beforeCommit: [], afterEnd: [], beginAnother: rules.begin };
  let ending: Promise<void> | undefined;
  let stage = "waiting" as "waiting" | "working" | "committing" | "rolling back";
  let answer: (reply: RenderedReply) => void;
  const answered = new Promise<RenderedReply>((resolve) => (answer = resolve));

  async function work(serve: () => Promise<void>): Promise<void> {
    if (stage !== "waiting") throw new Error("A transaction cannot be tried again, as a request is handled only once.");
    stage = "working";
    transactions.set(request, [...(transactions.get(request) ?? []), transaction]);
    // Whatever the verdict, the connection is not given back while the handler may still use it.
    await serve();
    const isWanted = await rules.shouldCommit(await answered);
    if (isWanted) for (const step of transaction.beforeCommit) await step();
    // A client that a deadline has told 503 may try again.
    stage = isWanted && !request.incoming.lateness ? "committing" : "rolling back";
    if (stage === "rolling back") throw ROLLBACK;
  }

  async function run(serve: () => Promise<void>): Promise<void> {
    await rules.begin(() => {
      const working = work(serve);
      // Where `begin` forgets to wait for it, a rollback would end the process.
      ignoreFailure(working);
      return working;
    });
    if (stage === "waiting" || stage === "working")
      throw new TypeError(`The function given to ${rules.name}() must await work(), and let it reject.`);
  }

  request.wrap((serve) => {
    if (rules.isNeeded?.() === false) return serve();
    return new Promise((resolve, reject) => {
      // A deadline may have passed while this waited for a connection.
      const serveInTime = async (): Promise<RenderedReply> =>
        request.error === undefined ? serve() : Promise.reject(request.error);
      ending = run(() => serveInTime().then(resolve, reject));
      ending.catch(reject);
    });
  });

  const reply = await next();
  answer!(reply);
  if (!ending) return reply;
  let end: TransactionEnd = "failed";
  try {
    await ending;
    end = stage === "committing" ? "committed" : "rolled back";
  } catch (error) {
    // The reply to a failed BEGIN has already been made of this error.
    const isAnswered = error !== undefined && error === request.error;
    if (error !== ROLLBACK && !isAnswered) throw error;
    end = "rolled back";
  } finally {
    for (const step of transaction.afterEnd) await step(end);
    await rules.afterEnd?.(end);
  }
  return reply;
}
