import type { Exchange } from "../../exchange/exchange.js";
import type { Awaitable } from "../../http/awaitable.js";
import { Unauthorized } from "../../http/errors.js";

export function authenticate(request: Exchange): Awaitable<void> {
  const requirements = request.operation!.security;
  if (!requirements?.length) return undefined;
  if (request.app.guard) return request.app.guard.authenticate(request, requirements);
  // No scheme is declared, so only an empty requirement can be met.
  if (requirements.every((requirement) => Object.keys(requirement).length > 0)) throw new Unauthorized();
}
