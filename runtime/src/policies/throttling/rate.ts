import { exchangeOf } from "../../exchange/exchange.js";
import type { ViewRequest } from "../../exchange/request.js";
import type { ThrottleStore } from "../../exchange/settings.js";
import { memoryStore } from "./store.js";

/** At most `limit` in each window of `seconds`. */
export interface Rate {
  limit: number;
  seconds: number;
}

export function checkRate({ limit, seconds }: Rate, owner: string): void {
  if (Number.isInteger(limit) && limit >= 0 && Number.isInteger(seconds) && seconds > 0) return;
  throw new RangeError(`${owner} needs whole numbers: a \`limit\` of 0 or more, and \`seconds\` of 1 or more.`);
}

export function storeOf<Types>(request: ViewRequest<Types>): ThrottleStore {
  return (exchangeOf(request).app.throttleStore ??= memoryStore());
}
