import { exchangeOf } from "../exchange/exchange.js";
import { defer } from "../exchange/ownership.js";
import type { ViewRequest } from "../exchange/request.js";

/**
 * Runs `work` when the reply is complete or given up, which for a streamed one is at the end of its stream. It counts
 * as work of `request.waitUntil`.
 *
 * @example afterReply(request, () => scope.dispose());
 */
export function afterReply<Types>(request: ViewRequest<Types>, work: () => unknown): void {
  request.waitUntil(new Promise<void>((resolve) => defer(exchangeOf(request), resolve)).then(work));
}
