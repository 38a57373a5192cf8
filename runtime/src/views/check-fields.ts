import { POLICY_NAMES } from "../exchange/policies.js";
import type { ViewSteps } from "../exchange/view-steps.js";
import type { Operation } from "../wire/operation.js";

/** Throws for a name that is not among the known ones: a misspelt policy would otherwise guard nothing. */
export function refuseUnknown(names: Iterable<string>, known: readonly string[], owner: string): void {
  for (const name of names) {
    if (known.includes(name)) continue;
    const choices = known.length > 40 ? "" : ` It takes: ${[...new Set(known)].join(", ")}.`;
    throw new TypeError(`${owner} does not take ${JSON.stringify(name)}.${choices}`);
  }
}

export function checkViewFields(view: ViewSteps, operations: readonly Operation[]): void {
  const { name } = view.constructor;
  const handlers = operations.map(({ handler }) => handler);
  const methods = [...operations.map(({ method }) => method), "HEAD", "OPTIONS"];
  refuseUnknown(view.disabledMethods ?? [], [...methods, ...handlers], `${name}.disabledMethods`);
  refuseUnknown(Object.keys(view.operationPolicies ?? {}), handlers, `${name}.operationPolicies`);
  for (const [handler, policies] of Object.entries(view.operationPolicies ?? {})) {
    refuseUnknown(Object.keys(policies), POLICY_NAMES, `${name}.operationPolicies.${handler}`);
  }
}
