import { exchangeOf } from "../../exchange/exchange.js";
import type { Middleware } from "../../exchange/policies.js";
import type { ViewRequest } from "../../exchange/request.js";
import { ignoreFailure } from "../../http/awaitable.js";

const ROLLBACK = /* @__PURE__ */ new Error("The request failed, so its transaction is rolled back.");

/**
 * Runs a request's work in a transaction of your database library, which `begin` opens around `work`. That rejects,
 * so that the library rolls back, if anything was thrown or the status is 400 or more. A commit that fails is a 500.
 *
 * It begins only when the request has passed its checks, so that no stranger holds a connection, and it ends when
 * the reply comes back to this middleware.
 *
 * @example middleware: [transaction((work, { state }) => db.transaction((tx) => ((state.tx = tx), work())))]
 */
export function transaction<Types = unknown>(
  begin: (work: () => Promise<void>, request: ViewRequest<Types>) => PromiseLike<unknown>,
): Middleware<Types> {
  return async (request, next) => {
    let ending: Promise<unknown> | undefined;
    let stage: "waiting" | "working" | "done" = "waiting";
    let decide: (isGood: boolean) => void;
    const verdict = new Promise<boolean>((resolve) => (decide = resolve));

    exchangeOf(request).wrap(
      (serve) =>
        new Promise((resolve, reject) => {
          const run = async (): Promise<void> => {
            if (stage !== "waiting")
              throw new Error("A transaction cannot be tried again, as a request is handled only once.");
            stage = "working";
            // A deadline may have passed while this waited for a connection.
            const served = (async () => (request.error === undefined ? serve() : Promise.reject(request.error)))();
            // Whatever the verdict, the connection is not given back while the handler may still use it.
            await served.then(resolve, reject);
            const isGood = await verdict;
            stage = "done";
            if (!isGood) throw ROLLBACK;
          };
          const work = (): Promise<void> => {
            const running = run();
            // Where `begin` forgets to wait for it, a rollback would end the process.
            ignoreFailure(running);
            return running;
          };
          ending = (async () => {
            await begin(work, request);
            if (stage !== "done") throw new TypeError("The function given to transaction() must await work().");
          })();
          ending.catch(reject);
        }),
    );

    const reply = await next();
    decide!(reply.status < 400 && request.error === undefined);
    await ending?.catch((error: unknown) => {
      if (error !== ROLLBACK && error !== request.error) throw error;
    });
    return reply;
  };
}
