import { exchangeOf } from "../exchange/exchange.js";
import { defer, endedStreams } from "../exchange/ownership.js";
import type { ViewRequest } from "../exchange/request.js";

/** A generator that ignores the signal may wait for ever, even for the very thing that `work` closes. */
const CLOSING_MS = 1000;

/** The entries of a request's `lateWork` that `afterReply` made. */
const lastWork = /* @__PURE__ */ new WeakSet<Promise<unknown>>();

/**
 * Runs `work` when the request is done with: its reply is complete or given up, and its handler, its streams and the
 * work of `request.waitUntil` have ended. Of several, the last one given runs first. Shutdown waits for it.
 *
 * @example afterReply(request, () => scope.dispose());
 */
export function afterReply<Types>(request: ViewRequest<Types>, work: () => unknown): void {
  const exchange = exchangeOf(request);
  const lateWork = (exchange.lateWork ??= []);
  if (!endedStreams.has(exchange)) endedStreams.set(exchange, []);
  const isOver = new Promise<void>((resolve) => defer(exchange, resolve));
  const position = lateWork.length;
  request.waitUntil(
    isOver.then(async () => {
      await streamsClosed(endedStreams.get(exchange)!);
      // The list grows where one piece of work adds another. Earlier calls wait for this one.
      for (const [index, other] of lateWork.entries()) if (index > position || !lastWork.has(other)) await other;
      return work();
    }),
  );
  lastWork.add(lateWork[position]!);
}

async function streamsClosed(streams: readonly { closing: unknown }[]): Promise<void> {
  if (streams.length === 0) return;
  let timer: ReturnType<typeof setTimeout> | undefined;
  await Promise.race([
    Promise.allSettled(streams.map(({ closing }) => closing)),
    new Promise((resolve) => (timer = setTimeout(resolve, CLOSING_MS))),
  ]);
  clearTimeout(timer);
}
