/** Whether a validator can leave inherited properties to the validators of the definitions that it extends. */
import type { Form } from "../../schema/form.js";
import { childrenOf, isComposite } from "../../schema/members.js";

/**
 * It cannot where a base means something else here, or where two parts describe one nested value: each would miss what
 * the other excuses, and each level of nesting would double the work. The merged form is then checked as a whole.
 */
export function callsBases(form: Form): boolean {
  const { bases, own, object, declaredKinds } = form;
  if (bases.length === 0 || bases.some((base) => base.form !== base.target)) return false;
  if (declaredKinds && !declaredKinds.includes("object") && !declaredKinds.includes("array")) return false;

  const parts = [own, ...bases.map(({ target }) => target)];
  const unnamed = childrenOf(form).slice(object.properties.size);
  const conditionsIn = ({ unions, remainder }: Form): number =>
    unions.length + remainder.not.length + remainder.conditionals.length;
  if (parts.reduce((count, part) => count + conditionsIn(part), 0) > conditionsIn(form)) return false;
  if (unnamed.some((child) => isComposite(child) || child.representation !== "json")) {
    if (parts.filter((part) => childrenOf(part).length > 0).length > 1) return false;
  }

  return [...object.properties.values()].every(({ name, form: merged }) => {
    const described = parts.flatMap((part) => {
      const property = part.object.properties.get(name)?.form;
      return property?.sources.length ? [property] : [];
    });
    if (isComposite(merged)) return described.length === 1 && described[0] === merged;
    return described.every((one) => one.isAnything || one.representation === merged.representation);
  });
}
