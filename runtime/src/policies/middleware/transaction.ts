import { exchangeOf } from "../../exchange/exchange.js";
import type { Middleware } from "../../exchange/policies.js";
import type { ViewRequest } from "../../exchange/request.js";
import { transact } from "./transact.js";

/**
 * Runs a request's work in a transaction of your database library, which `begin` opens around `work`. That rejects,
 * so that the library rolls back, if anything was thrown or the status is 400 or more. A commit that fails is a 500.
 *
 * It begins only when the request has passed its checks, so that no stranger holds a connection, and it ends when
 * the reply comes back to this middleware. `atomic` of `@viewsmith/runtime/atomic` does more, and is the usual choice.
 *
 * @example middleware: [transaction((work, { state }) => db.transaction((tx) => ((state.tx = tx), work())))]
 */
export function transaction<Types = unknown>(
  begin: (work: () => Promise<void>, request: ViewRequest<Types>) => PromiseLike<unknown>,
): Middleware<Types> {
  return (request, next) =>
    transact(exchangeOf(request), next, {
      name: "transaction",
      begin: (work) => begin(work, request),
      shouldCommit: ({ status }) => status < 400 && request.error === undefined,
    });
}
