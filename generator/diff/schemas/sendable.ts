/** Which properties an object may have when it is sent: those that its schema declares, or allows in so many words. */
import type { Form } from "../../schema/form.js";
import { alternativesOf, formsOfProperty } from "../../schema/members.js";
import { memoise } from "../../schema/memoise.js";
import { formOf, mergeForms } from "../../schema/normal-form.js";
import type { Comparer } from "./pair.js";

/** The form, and its branches and outcomes at any depth. */
const withAlternatives = memoise((form: Form): readonly Form[] => {
  const all = new Set([form]);
  for (const each of all) {
    const questions = each.remainder.conditionals.flatMap(({ when }) => ("matches" in when ? [when.matches] : []));
    for (const other of [...alternativesOf(each), ...questions]) all.add(other);
  }
  return [...all];
});

/** The names that the form, or any of its branches or conditions, speaks of. */
export const namesOf = memoise((form: Form): ReadonlySet<string> => {
  return new Set(
    withAlternatives(form).flatMap(({ object, remainder }) => [
      ...object.properties.keys(),
      ...[...object.dependentRequired].flat(2),
      ...remainder.conditionals.flatMap(({ when }) => ("has" in when ? [when.has] : [])),
    ]),
  );
});

/** The names that are left out in this direction, and need not be there. */
export function excusedIn({ object }: Form, { direction }: Comparer): ReadonlySet<string> {
  return direction === "request" ? object.readOnly : object.writeOnly;
}

export function isRequiredIn(form: Form, name: string, comparer: Comparer): boolean {
  return form.object.properties.get(name)?.required === true && !excusedIn(form, comparer).has(name);
}

/** The form of the properties that no name or pattern covers. Undefined if none are sent. */
export function sentRestOf(form: Form, comparer: Comparer): Form | undefined {
  const { additionalProperties, patternProperties, minProperties } = form.object;
  if (additionalProperties) return additionalProperties.kinds.length > 0 ? additionalProperties : undefined;
  const isFreeForm = namesOf(form).size === 0 && patternProperties.length === 0;
  const isOpen =
    comparer.isStrict ||
    isFreeForm ||
    minProperties > namesOf(form).size ||
    withAlternatives(form).some(
      (one) =>
        one.remainder.unevaluated.some((rule) => rule.container === "object" && rule.form.kinds.length > 0) ||
        (one !== form && (one.object.additionalProperties?.kinds.length || one.object.patternProperties.length)),
    );
  return isOpen ? formOf(true, comparer.sending.context) : undefined;
}

/**
 * For a rule about properties that are not declared, such as `patternProperties`. Nobody writes one unless such
 * properties are sent, so the other side is taken to send any that it does not forbid.
 */
export function openRestOf(form: Form, comparer: Comparer): Form | undefined {
  return sentRestOf(form, comparer) ?? (form.object.isClosed ? undefined : formOf(true, comparer.sending.context));
}

/** Undefined if that property is never sent. */
export function sentPropertyOf(form: Form, name: string, comparer: Comparer): Form | undefined {
  if (!comparer.isStrict && excusedIn(form, comparer).has(name)) return undefined;
  const { context } = comparer.sending;
  const forms = formsOfProperty(form, name);
  if (forms.length === 0) return namesOf(form).has(name) ? formOf(true, context) : sentRestOf(form, comparer);
  const merged = mergeForms(forms, context);
  return merged.kinds.length > 0 ? merged : undefined;
}
