import type { Awaitable } from "../awaitable.js";
import { Forbidden } from "../errors.js";
import { run, type Steps, wait } from "../steps.js";
import type { Exchange } from "../views/exchange.js";
import type { ViewRequest } from "../views/request.js";
import type { View } from "../views/view.js";
import { challenges } from "./credentials.js";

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

/** `allowed` is undefined where the answer depends on an object that is not known yet. */
export interface Verdict {
  allowed: boolean | undefined;
  message?: string | undefined;
}

export type Judge = (request: ViewRequest, view: View, subject?: { object: unknown }) => Steps<Verdict>;

/** A combination's method can say more than yes or no: which part refused, and whether an object will decide. */
export type JudgingMethod = { judge?: Judge };

export function* verdictOf(permission: Permission, ...[request, view, subject]: Parameters<Judge>): Steps<Verdict> {
  const { judge } = permission.hasPermission as JudgingMethod;
  const { message } = permission;
  if (judge && judge === (permission.hasObjectPermission as JudgingMethod | undefined)?.judge) {
    const verdict = yield* judge(request, view, subject);
    return { allowed: verdict.allowed, message: message ?? verdict.message };
  }
  if (!(yield* wait(permission.hasPermission(request, view)))) return { allowed: false, message };
  if (!permission.hasObjectPermission) return { allowed: true };
  if (!subject) return { allowed: undefined };
  return { allowed: Boolean(yield* wait(permission.hasObjectPermission(request, view, subject.object))), message };
}

export function checkPermissions(request: Exchange): Awaitable<void> {
  const scope = request.missingScopes?.join(" ");
  if (scope) {
    const headers = { "www-authenticate": challenges(request, { error: "insufficient_scope", scope }) };
    throw new Forbidden(`This operation needs the scopes: ${scope}.`, { headers });
  }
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
    const { allowed, message } = yield* verdictOf(permission, request, request.view!, subject);
    if (allowed === false) throw new Forbidden(message ?? "You do not have permission to do this.");
  }
}
