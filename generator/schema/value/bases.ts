import type { Form } from "../form.js";
import { childrenOf, isComposite } from "../members.js";

/**
 * Whether a form that extends named schemas is written with all that it inherits, and not as `allOf` of its bases and
 * its own keywords. That is needed where a base means something else here, and where two parts describe one nested
 * value, as each would miss what the other excuses. For a scalar it is simply shorter.
 */
export function isSpelledOut(form: Form): boolean {
  const { bases, own, object, declaredKinds } = form;
  if (bases.length === 0 || form.members.length > 0) return false;
  if (bases.some((base) => base.form !== base.target)) return true;
  if (declaredKinds && !declaredKinds.includes("object") && !declaredKinds.includes("array")) return true;

  const parts = [own, ...bases.map(({ target }) => target)];
  const unnamed = childrenOf(form).slice(object.properties.size);
  const conditionsIn = ({ unions, remainder }: Form): number =>
    unions.length + remainder.not.length + remainder.conditionals.length;
  if (parts.reduce((count, part) => count + conditionsIn(part), 0) > conditionsIn(form)) return true;
  if (unnamed.some((child) => isComposite(child) || child.representation !== "json")) {
    if (parts.filter((part) => childrenOf(part).length > 0).length > 1) return true;
  }

  return [...object.properties.values()].some(({ name, form: merged }) => {
    const described = parts.flatMap((part) => {
      const property = part.object.properties.get(name)?.form;
      return property?.sources.length ? [property] : [];
    });
    if (isComposite(merged)) return described.length !== 1 || described[0] !== merged;
    return described.some((one) => !one.isAnything && one.representation !== merged.representation);
  });
}

/** What is spelled out may contain itself, or stand in many places, so it cannot be written in place. */
export function needsName(form: Form): boolean {
  return form.bases.length > 0 && isComposite(form) && (form.members.length > 0 || isSpelledOut(form));
}
