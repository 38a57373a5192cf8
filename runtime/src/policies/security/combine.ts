import { andThen, type Awaitable } from "../../http/awaitable.js";
import { run, type Steps, wait } from "../../http/steps.js";
import { exchangeOf } from "../../views/exchange.js";
import type { ViewRequest } from "../../views/request.js";
import type { View } from "../../views/view.js";
import type { Permission } from "./permissions.js";

/** `allowed` is undefined where the answer depends on an object that is not known yet. */
interface Verdict {
  allowed: boolean | undefined;
  message?: string | undefined;
}

type Judge = (request: ViewRequest, view: View, subject?: { object: unknown }) => Steps<Verdict>;

/** A combination's method can say more than yes or no: which part refused, and whether an object will decide. */
type JudgingMethod = { judge?: Judge };

/** Allows what all of them allow. The first that refuses gives the message. */
export function and<Types>(...permissions: readonly Permission<Types>[]): Permission<Types> {
  return combined(firstThatIs(false, permissions as readonly Permission[]));
}

/** Allows what any one of them allows, the request and the object both. */
export function or<Types>(...permissions: readonly Permission<Types>[]): Permission<Types> {
  return combined(firstThatIs(true, permissions as readonly Permission[]));
}

/** Allows what it refuses. Where it would decide by an object, so does its opposite. */
export function not<Types>(permission: Permission<Types>): Permission<Types> {
  return combined(function* (...question) {
    const { allowed } = yield* verdictOf(permission as Permission, ...question);
    return { allowed: allowed === undefined ? undefined : !allowed };
  });
}

export const isAuthenticated: Permission = {
  hasPermission: ({ user }) => user !== undefined,
  message: "You must be signed in to do this.",
};

/** Allows the methods that change nothing. */
export const isReadOnly: Permission = {
  hasPermission: ({ method }) => ["GET", "HEAD", "OPTIONS", "QUERY"].includes(method),
};

function* verdictOf(permission: Permission, ...[request, view, subject]: Parameters<Judge>): Steps<Verdict> {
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

/** Three-valued logic: one `decisive` answer settles it, and else one open answer leaves it open. */
function firstThatIs(decisive: boolean, permissions: readonly Permission[]): Judge {
  return function* (...question) {
    const overall: Verdict = { allowed: !decisive };
    for (const permission of permissions) {
      const verdict = yield* verdictOf(permission, ...question);
      if (verdict.allowed === decisive) return verdict;
      if (verdict.allowed === undefined) overall.allowed = undefined;
      overall.message ??= verdict.message;
    }
    return overall;
  };
}

function combined<Types>(judge: Judge): Permission<Types> {
  const ask: (...question: Parameters<Judge>) => Awaitable<boolean> = (...question) =>
    andThen(run(judge(...question)), ({ allowed, message }) => {
      if (allowed === false) exchangeOf(question[0]).denial = message;
      return allowed !== false;
    });
  const permission: Permission = {
    hasPermission: Object.assign((request: ViewRequest, view: View) => ask(request, view), { judge }),
    hasObjectPermission: Object.assign(
      (request: ViewRequest, view: View, object: unknown) => ask(request, view, { object }),
      { judge },
    ),
  };
  return permission as Permission<Types>;
}
