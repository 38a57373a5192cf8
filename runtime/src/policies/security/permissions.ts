import type { Awaitable } from "../../http/awaitable.js";
import { Forbidden } from "../../http/errors.js";
import { run, type Steps, wait } from "../../http/steps.js";
import type { Exchange } from "../../views/exchange.js";
import type { ViewRequest } from "../../views/request.js";
import type { View } from "../../views/view.js";

/**
 * Says whether a request may go on, and whether it may touch an object.
 *
 * @example const isStaff: Permission<AppTypes> = { hasPermission: ({ user }) => user?.isStaff === true };
 */
export interface Permission<Types = unknown, Subject = unknown> {
  hasPermission(request: ViewRequest<Types>, view: View<Types>): Awaitable<boolean>;
  /** Asked when a handler calls `checkObjectPermissions`. */
  hasObjectPermission?(request: ViewRequest<Types>, view: View<Types>, object: Subject): Awaitable<boolean>;
  /** The `detail` of the 403. */
  readonly message?: string | undefined;
}

export function checkPermissions(request: Exchange): Awaitable<void> {
  if (request.scopeRefusal) throw request.scopeRefusal;
  const permissions = permissionsOf(request);
  return permissions?.length ? run(demand(request, permissions)) : undefined;
}

export function checkObjectPermissions(request: Exchange, object: unknown): Awaitable<void> {
  const permissions = permissionsOf(request)?.filter((permission) => permission.hasObjectPermission);
  return run(demand(request, permissions ?? [], { object }));
}

function permissionsOf({ policies, view, app }: Exchange): readonly Permission[] | undefined {
  return policies?.permissions ?? view!.permissions ?? app.options.permissions;
}

function* demand(request: Exchange, permissions: readonly Permission[], subject?: { object: unknown }): Steps<void> {
  for (const permission of permissions) {
    request.denial = undefined;
    const answer = subject
      ? permission.hasObjectPermission!(request, request.view!, subject.object)
      : permission.hasPermission(request, request.view!);
    if (!(yield* wait(answer))) throw new Forbidden(permission.message ?? request.denial);
  }
}
