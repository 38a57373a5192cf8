import { exchangeOf } from "../../exchange/exchange.js";
import type { Middleware } from "../../exchange/policies.js";
import type { ViewRequest } from "../../exchange/request.js";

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
    let hasStarted = false;
    let decide: (isGood: boolean) => void;
    const verdict = new Promise<boolean>((resolve) => (decide = resolve));

    exchangeOf(request).wrap(
      (serve) =>
        new Promise((resolve, reject) => {
          const work = async (): Promise<void> => {
            if (hasStarted) throw new Error("A transaction cannot be tried again, as a request is handled only once.");
            hasStarted = true;
            // A deadline may have passed while this waited for a connection.
            const served = (async () => (request.error === undefined ? serve() : Promise.reject(request.error)))();
            // Whatever the verdict, the connection is not given back while the handler may still use it.
            await served.then(resolve, reject);
            if (!(await verdict)) throw ROLLBACK;
          };
          ending = (async () => begin(work, request))();
          ending.then(() => reject(new TypeError("The function given to transaction() must await work().")), reject);
        }),
    );

    const reply = await next();
    decide!(reply.status < 400 && request.error === undefined);
    // If it never started, its error has already become the reply.
    await ending?.catch((error: unknown) => {
      if (hasStarted && error !== ROLLBACK) throw error;
    });
    return reply;
  };
}
