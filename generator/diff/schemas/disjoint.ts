import type { Form, Kind } from "../../schema/form.js";
import { formsOfProperty } from "../../schema/members.js";
import { satisfies } from "../../schema/verdict.js";
import type { Comparer } from "./pair.js";
import { listedValuesOf } from "./scalars.js";
import { isRequiredIn, sentPropertyOf } from "./sendable.js";

const MAX_DEPTH = 3;

/** Whether no value that is sent meets `taken`. Never true by mistake. */
export function areDisjoint(
  sent: Form,
  taken: Form,
  comparer: Comparer,
  kinds: readonly Kind[] = sent.kinds,
  depth: number = MAX_DEPTH,
): boolean {
  const isApart = (kind: Kind): boolean => {
    if (!taken.kinds.includes(kind) || !sent.kinds.includes(kind)) return true;
    if (kind === "null") return false;
    const { direction } = comparer;
    const values = listedValuesOf(sent, kind) ?? listedValuesOf(taken, kind);
    if (values) return !values.some((value) => satisfies(sent, value, direction) && satisfies(taken, value, direction));
    if (depth === 0) return false;

    const apart = (one: Form, other: Form, some?: Kind[]): boolean =>
      areDisjoint(one, other, comparer, some, depth - 1);
    const isToldByProperty = (name: string): boolean => {
      const member = sentPropertyOf(sent, name, comparer);
      const isNeeded = isRequiredIn(taken, name, comparer);
      if (!member) return isNeeded;
      if (!isNeeded && !isRequiredIn(sent, name, comparer)) return false;
      return formsOfProperty(taken, name).some((other) => apart(member, other));
    };
    return (
      (kind === "object" &&
        [...taken.object.properties.keys(), ...sent.object.properties.keys()].some(isToldByProperty)) ||
      areRangesApart(sent, taken, kind) ||
      taken.unions.some((union) => union.byKind[kind].every(({ form }) => apart(sent, form, [kind]))) ||
      sent.unions.some((union) => union.byKind[kind].every(({ form }) => apart(form, taken, [kind])))
    );
  };
  return kinds.every(isApart);
}

function areRangesApart(first: Form, second: Form, kind: Kind): boolean {
  const isBelow = (low: Form, high: Form): boolean => {
    if (kind === "string") return low.string.maxLength < high.string.minLength;
    if (kind === "array") return low.array.maxItems < high.array.minItems;
    if (kind !== "number") return false;
    const { maximum = Infinity, exclusiveMaximum = Infinity } = low.number;
    const { minimum = -Infinity, exclusiveMinimum = -Infinity } = high.number;
    return maximum < minimum || maximum <= exclusiveMinimum || exclusiveMaximum <= Math.max(minimum, exclusiveMinimum);
  };
  return isBelow(first, second) || isBelow(second, first);
}
