import type { Exchange } from "../exchange/exchange.js";
import { notPromise } from "../http/awaitable.js";
import { HttpError, isHttpError } from "../http/errors.js";

/** Decides which HTTP error answers an exception, and logs the exception if it is the server's fault. */
export function httpErrorFor(thrown: unknown, request: Exchange): HttpError {
  // nginx's status for a client that has left. Only middleware sees it.
  if (isInterruption(thrown) && request.incoming.signal().aborted) return new HttpError(499);
  // A deadline has aborted the signal, and has answered.
  if (isAbort(thrown) && request.signal.aborted) return new HttpError(503);

  const known = isHttpError(thrown) ? thrown : mapped(thrown, request);
  const isFault = !known || (known.status >= 500 && known.cause !== undefined);
  if (!request.incoming.takeError?.(known ?? thrown) && isFault) request.report(known ?? thrown);
  return known ?? new HttpError(500);
}

function mapped(thrown: unknown, request: Exchange): HttpError | undefined {
  try {
    const error = notPromise(request.app.options.mapError?.(thrown, request), "What mapError gives");
    return isHttpError(error) ? error : undefined;
  } catch (failure) {
    if (isHttpError(failure)) return failure;
    if (failure !== thrown) request.report(failure);
    return undefined;
  }
}

/** What `request.signal` throws, as it is or wrapped by a library. */
function isAbort(error: unknown): boolean {
  return [error, (error as Error | undefined)?.cause].some(
    (each) => (each as Error | undefined)?.name === "AbortError",
  );
}

/** A body that is cut short is a 400 with a cause. */
function isInterruption(error: unknown): boolean {
  return isAbort(error) || (isHttpError(error) && error.status === 400 && "cause" in error);
}
