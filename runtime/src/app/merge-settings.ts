import { DEFAULT_LIMITS, type Limits } from "../http/limits.js";
import { refuseUnknown } from "../views/check-fields.js";
import type { Policies } from "../views/view.js";
import type { WireSettings } from "../wire/settings.js";

/** The settings from further out, with what the app, a view or an operation sets itself. */
export function mergeSettings(outer: WireSettings, policies: Omit<Policies, "security">): WireSettings {
  const { parsers, renderers, versioning } = policies;
  if (!policies.limits && !parsers && !renderers && !versioning) return outer;

  const limits = withLimits(outer.limits, policies.limits ?? {});
  return {
    ...outer,
    limits,
    requestValidation: { ...outer.requestValidation, maxFaults: limits.errors },
    parsers: withEntries(outer.parsers, parsers),
    renderers: withEntries(outer.renderers, renderers),
    ownQueryNames: versioning?.query ? new Set([...outer.ownQueryNames, versioning.query]) : outer.ownQueryNames,
  };
}

function withLimits(outer: Readonly<Limits>, own: Partial<Limits>): Limits {
  refuseUnknown(Object.keys(own), Object.keys(DEFAULT_LIMITS), "limits");
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    // No size is greater than NaN or than "1mb", so either would switch the limit off.
    if (typeof value !== "number" || !(value >= 1))
      throw new RangeError(`limits.${name} must be a number of 1 or more.`);
  }
  return { ...outer, ...Object.fromEntries(given) };
}

function withEntries<Value>(
  outer: Readonly<Record<string, Value>> | undefined,
  own: Readonly<Record<string, Value>> | undefined,
): Readonly<Record<string, Value>> | undefined {
  if (!own) return outer;
  return { ...outer, ...Object.fromEntries(Object.entries(own).map(([type, value]) => [type.toLowerCase(), value])) };
}
