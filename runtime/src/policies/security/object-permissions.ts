import { type Exchange, exchangeOf } from "../../exchange/exchange.js";
import type { ViewRequest } from "../../exchange/request.js";
import { type Awaitable, inTurn } from "../../http/awaitable.js";
import { demand, permissionsOf } from "./permissions.js";

/** Knows whether anyone has waited for it: `await` calls the `then` of a subclass. */
class ObjectCheck extends Promise<void> {
  isAwaited = false;

  // oxlint-disable-next-line no-thenable
  override then<A, B>(
    resolved?: ((value: void) => A | PromiseLike<A>) | null,
    rejected?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isAwaited = true;
    return super.then(resolved, rejected);
  }
}

/** A combination has the method even where none of its parts does. */
export function judgesObjects({ hasObjectPermission }: { hasObjectPermission?: object }): boolean {
  return hasObjectPermission !== undefined && !(hasObjectPermission as { ignoresObject?: boolean }).ignoresObject;
}

/** Whether a permission may yet refuse this request for its object. */
export function awaitsObjectCheck(request: Exchange): boolean {
  return !request.objectChecks && permissionsOf(request)?.some(judgesObjects) === true;
}

/**
 * Says that this request has no object for the view's permissions to judge, as in a list, or a PUT that creates.
 *
 * @example if (!existing) skipObjectPermissions(request);
 */
export function skipObjectPermissions<Types>(request: ViewRequest<Types>): void {
  exchangeOf(request).objectChecks ??= [];
}

/** Throws 403 unless every permission allows the object. */
export function demandObject(request: Exchange, object: unknown): Awaitable<void> {
  request.objectChecks ??= [];
  const permissions = permissionsOf(request)?.filter(({ hasObjectPermission }) => hasObjectPermission) ?? [];
  return demand(request, permissions, (permission) => permission.hasObjectPermission!(request, request.view, object));
}

export function checkObjectPermissions(request: Exchange, object: unknown): Promise<void> {
  const check = new ObjectCheck((resolve) => {
    if (!permissionsOf(request)?.some(judgesObjects))
      complain(request, "calls checkObjectPermissions, but has no object permission");
    resolve(demandObject(request, object));
  });
  // Where the `await` is missing, a refusal would end the process. `auditObjectChecks` throws it instead.
  check.catch(() => {});
  check.isAwaited = false;
  (request.objectChecks ??= []).push(check);
  return check;
}

/** Looks, once the handler has answered, for a check that it forgot to make or to wait for. */
export function auditObjectChecks(request: Exchange, status: number): Awaitable<void> {
  if (request.objectChecks) {
    return inTurn(request.objectChecks, (check) => {
      if (check.isAwaited) return;
      complain(request, "does not await checkObjectPermissions");
      return check as Promise<void>;
    });
  }
  if (status < 400 && awaitsObjectCheck(request)) complainOfNoCheck(request, "never asks");
}

export function complainOfNoCheck(request: Exchange, verb: string): void {
  // The app's permissions also cover paths that name no object.
  const own = request.required?.permissions ?? request.policies?.permissions ?? request.view!.permissions;
  if (own || request.route!.includes("{")) {
    complain(request, `${verb} its object permissions. Use loadObject, or skipObjectPermissions`);
  }
}

function complain(request: Exchange, mistake: string): void {
  const message = `${request.operation?.id} ${mistake}.`;
  if (request.app.options.strictPermissions) throw new Error(message);
  request.warn(message);
}
