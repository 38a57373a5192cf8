import { exchangeOf } from "../exchange/exchange.js";
import type { ViewRequest } from "../exchange/request.js";
import { andThen, type Awaitable, inTurn } from "../http/awaitable.js";
import { judgesObjects } from "../policies/security/object-permissions.js";
import type { Permission, View } from "./view.js";

/** `allowed` is undefined where the answer depends on an object that is not known yet. */
interface Verdict {
  allowed: boolean | undefined;
  message?: string | undefined;
}

type PermissionCheck = (request: ViewRequest, view: View, subject?: { object: unknown }) => Awaitable<Verdict>;

/** A combination's method can say more than yes or no: which part refused, and whether an object will decide. */
type JudgingMethod = { judge?: PermissionCheck };

const ALLOWED: Verdict = { allowed: true };

/** Allows what all of them allow. The first that refuses gives the message. */
export function and<Types>(...permissions: readonly Permission<Types>[]): Permission<Types> {
  return combined(permissions, firstThatIs(false, permissions as readonly Permission[]));
}

/** Allows what any one of them allows, the request and the object both. */
export function or<Types>(...permissions: readonly Permission<Types>[]): Permission<Types> {
  return combined(permissions, firstThatIs(true, permissions as readonly Permission[]));
}

/** Allows what it refuses. Where it would decide by an object, so does its opposite. */
export function not<Types>(permission: Permission<Types>): Permission<Types> {
  return combined([permission], (...question) =>
    andThen(verdictOf(permission as Permission, ...question), ({ allowed }) => ({
      allowed: allowed === undefined ? undefined : !allowed,
    })),
  );
}

export const isAuthenticated: Permission = {
  hasPermission: ({ user }) => user != null,
  message: "You must be signed in to do this.",
};

/** Allows the methods that change nothing. */
export const isReadOnly: Permission = {
  hasPermission: ({ method }) => ["GET", "HEAD", "OPTIONS", "QUERY"].includes(method),
};

function verdictOf(
  permission: Permission,
  ...[request, view, subject]: Parameters<PermissionCheck>
): Awaitable<Verdict> {
  const { judge } = permission.hasPermission as JudgingMethod;
  const { message } = permission;
  if (judge && judge === (permission.hasObjectPermission as JudgingMethod | undefined)?.judge) {
    return andThen(judge(request, view, subject), (verdict) => ({ ...verdict, message: message ?? verdict.message }));
  }
  return andThen(permission.hasPermission(request, view), (mayGoOn): Awaitable<Verdict> => {
    if (!mayGoOn) return { allowed: false, message };
    if (!permission.hasObjectPermission) return ALLOWED;
    if (!subject) return { allowed: undefined };
    const answer = permission.hasObjectPermission(request, view, subject.object);
    return andThen(answer, (mayTouch) => ({ allowed: Boolean(mayTouch), message }));
  });
}

/** Three-valued logic: one `decisive` answer settles it, and else one open answer leaves it open. */
function firstThatIs(decisive: boolean, permissions: readonly Permission[]): PermissionCheck {
  return (...question) => {
    const overall: Verdict = { allowed: !decisive };
    const settles = ({ allowed, message }: Verdict): boolean => {
      if (allowed === undefined) overall.allowed = undefined;
      overall.message ??= message;
      return allowed === decisive;
    };
    const first = inTurn(permissions, (permission) => verdictOf(permission, ...question), settles);
    return andThen(first, (verdict) => verdict ?? overall);
  };
}

function combined<Types>(parts: readonly Permission<Types>[], judge: PermissionCheck): Permission<Types> {
  const ask: (...question: Parameters<PermissionCheck>) => Awaitable<boolean> = (...question) =>
    andThen(judge(...question), ({ allowed, message }) => {
      if (allowed === false) exchangeOf(question[0]).denial = message;
      return allowed !== false;
    });
  const permission: Permission = {
    hasPermission: Object.assign((request: ViewRequest, view: View) => ask(request, view), { judge }),
    hasObjectPermission: Object.assign(
      (request: ViewRequest, view: View, object: unknown) => ask(request, view, { object }),
      { judge, ignoresObject: !parts.some(judgesObjects) },
    ),
  };
  return permission as Permission<Types>;
}
