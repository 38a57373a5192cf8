import { REQUIRED, type RequiredPoliciesFor } from "../exchange/policies.js";
import type { ViewSteps } from "../exchange/view-steps.js";
import { refuseUnknown } from "./check-fields.js";
import type { Permission, View } from "./view.js";
import type { ViewClass } from "./view-class.js";

const KINDS = ["permissions", "throttles", "middleware"] as const;
const METHODS = ["get", "head", "post", "put", "patch", "delete", "options", "trace", "query"];

/**
 * Gives operations of a class policies that hold in every subclass, by the name of the handler. They come before the
 * policies that a subclass, `asView` or the app sets, and none of those replaces them. Calls add up, the parent's first.
 *
 * @example requirePolicies(OrdersViewBase, { delete: { permissions: [isAdmin] } });
 */
export function requirePolicies<Types>(
  viewClass: abstract new (...dependencies: never[]) => View<Types>,
  policies: Readonly<Record<string, RequiredPoliciesFor<Permission<NoInfer<Types>>, NoInfer<Types>>>>,
): void {
  const { name, operations } = viewClass as unknown as ViewClass;
  const handlers = operations ? Object.values(operations).map(({ handler }) => handler) : METHODS;
  refuseUnknown(Object.keys(policies), handlers, `requirePolicies for ${name}`);
  const added = Object.entries(policies) as [string, RequiredPoliciesFor][];
  for (const [handler, own] of added) refuseUnknown(Object.keys(own), KINDS, `requirePolicies for ${name}.${handler}`);

  const prototype = viewClass.prototype as ViewSteps;
  const parent = Object.getPrototypeOf(prototype) as ViewSteps;
  const earlier = Object.getOwnPropertyDescriptor(prototype, REQUIRED)?.get ?? (() => parent[REQUIRED]);
  let base: ViewSteps[typeof REQUIRED];
  let sum: ViewSteps[typeof REQUIRED];
  // The parent is asked each time, because it may be given policies after its subclass was.
  const get = (): ViewSteps[typeof REQUIRED] => {
    const inherited = earlier() as typeof base;
    if (!sum || inherited !== base) sum = together((base = inherited), added);
    return sum;
  };
  Object.defineProperty(prototype, REQUIRED, { get, configurable: true });
}

function together(
  base: ViewSteps[typeof REQUIRED],
  added: readonly [string, RequiredPoliciesFor][],
): Map<string, RequiredPoliciesFor> {
  const sum = new Map(base);
  for (const [handler, own] of added) {
    const lists = KINDS.map((kind) => [kind, [...(sum.get(handler)?.[kind] ?? []), ...(own[kind] ?? [])]] as const);
    sum.set(handler, Object.fromEntries(lists.filter(([, list]) => list.length > 0)));
  }
  return sum;
}
