import type { Awaitable } from "../../http/awaitable.js";
import { Unauthorized } from "../../http/errors.js";
import type { SecurityRequirement } from "../../wire/operation.js";
import type { Exchange } from "../../views/exchange.js";

/** All that deals with credentials. Generated code names it where the description has schemes, else it is not bundled. */
export interface Guard {
  /** @internal */
  authenticate(request: Exchange, requirements: readonly SecurityRequirement[]): Awaitable<void>;
  /** @internal */
  challenges(request: Exchange): string;
}

export function authenticate(request: Exchange): Awaitable<void> {
  const requirements = request.operation!.security;
  if (!requirements?.length) return undefined;
  if (request.app.guard) return request.app.guard.authenticate(request, requirements);
  // No scheme is declared, so only an empty requirement can be met.
  if (requirements.every((requirement) => Object.keys(requirement).length > 0)) throw new Unauthorized();
}
