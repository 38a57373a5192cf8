/**
 * A branch is a rival if it describes a part of the value that the sender of another branch would change. In
 * `anyOf: [{ properties: { key: { writeOnly: true } } }, { properties: { key: {} } }]` the second is one.
 */
import type { Branch, Form } from "../../schema/form.js";
import { alternativesOf } from "../../schema/members.js";
import { hasSecrets } from "./sender.js";

interface Parts {
  names: Set<string>;
  hasOtherProperties: boolean;
  hasItems: boolean;
}

const isChanged = (form: Form): boolean => form.writeOnly || hasSecrets(form);
const isKept = (form: Form): boolean => form.kinds.length > 0 && !form.writeOnly;

export function rivalsAmong(branches: readonly Branch[]): Branch[] {
  const changed = branches.map(({ form }) => partsOf(form, isChanged));
  const goesWhole = branches.map(({ form }) => [...inPlace(form)].some(({ writeOnly }) => writeOnly));
  return branches.filter(({ form }, place) => {
    const kept = partsOf(form, isKept);
    return changed.some((parts, other) => other !== place && (goesWhole[other] || overlap(parts, kept)));
  });
}

/** The form, and all that may describe the same value. */
function inPlace(form: Form): Set<Form> {
  const forms = new Set([form]);
  for (const each of forms) for (const inner of alternativesOf(each)) forms.add(inner);
  return forms;
}

function partsOf(form: Form, counts: (part: Form) => boolean): Parts {
  const parts: Parts = { names: new Set(), hasOtherProperties: false, hasItems: false };
  for (const { object, array, remainder } of inPlace(form)) {
    const unevaluated = (container: string): Form[] =>
      remainder.unevaluated.filter((rule) => rule.container === container).map((rule) => rule.form);
    for (const { name, form: inner, declaredIn } of object.properties.values()) {
      if (declaredIn.length > 0 && counts(inner)) parts.names.add(name);
    }
    const others = [
      object.patternProperties.map((one) => one.form),
      object.additionalProperties ?? [],
      unevaluated("object"),
    ];
    // `additionalProperties: true` describes nothing.
    parts.hasOtherProperties ||= others.flat().some((other) => other.sources.length > 0 && counts(other));
    parts.hasItems ||= [array.prefixItems, array.items ?? [], unevaluated("array")].flat().some(counts);
  }
  return parts;
}

function overlap(a: Parts, b: Parts): boolean {
  const hasProperties = (parts: Parts): boolean => parts.hasOtherProperties || parts.names.size > 0;
  return (
    (a.hasItems && b.hasItems) ||
    (a.hasOtherProperties && hasProperties(b)) ||
    (b.hasOtherProperties && hasProperties(a)) ||
    [...a.names].some((name) => b.names.has(name))
  );
}
