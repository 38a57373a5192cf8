import type { Exchange } from "../../exchange/exchange.js";
import type { PermissionFor } from "../../exchange/policies.js";
import { andThen, type Awaitable, inTurn } from "../../http/awaitable.js";
import { Forbidden } from "../../http/errors.js";

export function checkPermissions(request: Exchange): Awaitable<void> {
  if (request.scopeRefusal) throw request.scopeRefusal;
  const permissions = permissionsOf(request);
  return permissions && demand(request, permissions, (permission) => permission.hasPermission(request, request.view));
}

export function permissionsOf({
  required,
  policies,
  view,
  app,
}: Exchange): readonly PermissionFor<unknown>[] | undefined {
  const nearest = policies?.permissions ?? view!.permissions ?? app.options.permissions;
  return required?.permissions ? [...required.permissions, ...(nearest ?? [])] : nearest;
}

/** Throws 403 at the first permission that answers no. */
export function demand(
  request: Exchange,
  permissions: readonly PermissionFor<unknown>[],
  ask: (permission: PermissionFor<unknown>) => Awaitable<boolean>,
): Awaitable<void> {
  return inTurn(permissions, (permission) => {
    request.denial = undefined;
    return andThen(ask(permission), (isAllowed) => {
      if (!isAllowed) throw new Forbidden(permission.message ?? request.denial);
    });
  });
}
