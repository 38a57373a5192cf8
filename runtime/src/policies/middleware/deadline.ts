import { exchangeOf } from "../../exchange/exchange.js";
import type { Middleware } from "../../exchange/policies.js";
import { ServiceUnavailable } from "../../http/errors.js";

/** `setTimeout` takes a longer time for none at all. */
const MAX_SECONDS = 2_147_483;

/**
 * Answers 503 and aborts `request.signal` unless the reply has begun in time. A stream that has begun is not cut.
 *
 * @example middleware: [deadline({ seconds: 10 })]
 */
export function deadline<Types = unknown>({ seconds }: { seconds: number }): Middleware<Types> {
  if (!(seconds > 0 && seconds <= MAX_SECONDS)) {
    throw new RangeError(`A deadline needs \`seconds\` above 0, and up to ${MAX_SECONDS}.`);
  }
  return (request, next) =>
    new Promise((resolve, reject) => {
      const exchange = exchangeOf(request);
      let lateness: Error | undefined;
      let hasStarted = false;
      const timer = setTimeout(() => {
        lateness = exchange.incoming.lateness = new ServiceUnavailable("The request took too long.");
        // The handler keeps its scope and its uploads until it has ended.
        if (hasStarted) (exchange.lateWork ??= []).push(answered);
        reject(lateness);
        exchange.abort(lateness);
      }, seconds * 1000);
      // A client that has been told 503 may try again, so a handler must not start after that.
      exchange.wrap((work) => {
        if (lateness) throw lateness;
        hasStarted = true;
        return work();
      });
      const answered = next()
        .then(resolve)
        .finally(() => clearTimeout(timer));
    });
}
