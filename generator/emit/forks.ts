/**
 * Finds the forms whose functions must remember their results. At a fork, two subschemas go over the same value.
 * One fork doubles the work; forks within forks make it exponential. Two levels are cheaper left alone, so a fork
 * remembers only where two of its routes each lead through two more, as those of a recursive schema do.
 */
import type { Branch, Form } from "../schema/form.js";
import { childrenOf, descriptionsOf, isComposite, questionsOf, reaching } from "../schema/members.js";

type Test = (form: Form) => boolean;

/** The most routes that one value takes from `form` into forms that are heavy. */
function routes(form: Form, isHeavy: Test): number {
  const { object, array, unions, remainder } = form;
  const count = (forms: readonly (Form | undefined)[]): number => forms.filter((one) => one && isHeavy(one)).length;
  const children = childrenOf(form).some(isHeavy) ? 1 : 0;
  let total =
    (array.uniqueItems ? 2 * children : children) +
    count([...object.patternProperties.map((entry) => entry.form), ...questionsOf(form)]) +
    remainder.conditionals.filter((one) => count([one.then, one.else]) > 0).length;

  let isTried = remainder.conditionals.length > 0;
  for (const { byKind, tag } of unions) {
    const objects = tag ? [...tag.cases.values(), tag.whenMissing, tag.whenUnknown] : [byKind.object];
    const lists: (readonly Branch[])[] = [...objects, byKind.array, byKind.string, byKind.number, byKind.boolean];
    total += lists.reduce((most, branches) => Math.max(most, count(branches.map((branch) => branch.form))), 0);
    isTried ||= lists.some((branches) => branches.length > 1);
  }

  // Decoders, encoders and the `unevaluated` keywords try the branches again.
  return total === 1 && ((isTried && isTransformed(form)) || remainder.unevaluated.length > 0) ? 2 : total;
}

const isTransformed = reaching(
  descriptionsOf,
  (form) =>
    form.readOnly ||
    form.writeOnly ||
    form.object.isClosed ||
    form.representation === "bigint" ||
    form.representation === "codec",
);

function canFork({ unions, remainder, object, array }: Form): boolean {
  const { not, conditionals, unevaluated } = remainder;
  const lists = [unions, not, conditionals, unevaluated, object.patternProperties, array.contains];
  return array.uniqueItems || lists.some(({ length }) => length > 0);
}

const forksInto =
  (isHeavy: Test): Test =>
  (form) =>
    canFork(form) && routes(form, isHeavy) > 1;

const edgesOf = (form: Form): Form[] =>
  form.reference ? [form.reference.target] : [...descriptionsOf(form), ...questionsOf(form)];

const reachesFork = reaching(edgesOf, forksInto(isComposite));
const reachesTwoLevels = reaching(edgesOf, forksInto(reachesFork));

export const isFork: Test = forksInto(reachesTwoLevels);
