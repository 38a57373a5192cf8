/** The property that tells the branches of an object apart. */
import type { Discriminator, Schema } from "../../load/document.js";
import type { Branch, Form, Scalar, Tag } from "../form.js";
import { isScalar } from "../kinds.js";
import { memoise } from "../memoise.js";

export function declaredTag(discriminator: Discriminator, objects: readonly Branch[], owner: Form): Tag {
  const { propertyName: name, defaultBranch } = discriminator;
  const byIndex = new Map(objects.map((branch) => [branch.index, branch]));
  const cases = new Map<Scalar, Branch[]>();
  for (const { value, branch } of discriminator.cases) {
    const found = byIndex.get(branch);
    cases.set(value, [...new Set([...(cases.get(value) ?? []), ...(found ? [found] : [])])]);
  }
  const fallback = defaultBranch === undefined ? undefined : objects.filter(({ index }) => index === defaultBranch);
  const chosen = new Set([...cases.values()].flat());
  return {
    name,
    isDeclared: true,
    cases,
    whenMissing: requires(owner, name) ? [] : (fallback ?? objects.filter(({ form }) => !demands(form, name))),
    whenUnknown: fallback ?? objects.filter((branch) => !chosen.has(branch)),
  };
}

/** The property that has listed values in every branch, and leaves the fewest branches for any one value. */
export function foundTag(objects: readonly Branch[], owner: Form): Tag | undefined {
  let best: Pick<Tag, "name" | "cases"> | undefined;
  let fewest = objects.length;
  for (const name of objects.length < 2 ? [] : namesIn(objects[0]!.form)) {
    const cases = new Map<Scalar, Branch[]>();
    const isListed = objects.every((branch) => {
      const values = valuesOf(branch.form, name);
      for (const value of values ?? []) cases.set(value, [...(cases.get(value) ?? []), branch]);
      return values !== undefined;
    });
    const most = [...cases.values()].reduce((count, branches) => Math.max(count, branches.length), 0);
    if (isListed && most > 0 && most < fewest) [best, fewest] = [{ name, cases }, most];
  }
  if (!best) return undefined;
  const { name } = best;
  const whenMissing = requires(owner, name) ? [] : objects.filter(({ form }) => !demands(form, name));
  return { ...best, isDeclared: false, whenMissing, whenUnknown: [] };
}

/** What a discriminator adds to one of its branches, as a schema: the values that choose it. */
export function tagSchemaOf(branch: Branch, tag: Tag | undefined): Schema {
  if (!tag?.isDeclared || tag.whenUnknown.includes(branch)) return true;
  const values = branch.tags;
  if (values.length === 0) return true;
  const isStated = valuesOf(branch.form, tag.name)?.every((value) => values.includes(value));
  const addsRequired = !tag.whenMissing.includes(branch) && !demands(branch.form, tag.name);
  if (isStated && !addsRequired) return true;
  return { properties: { [tag.name]: { enum: [...values] } }, ...(addsRequired && { required: [tag.name] }) };
}

const namesIn = memoise(({ object, unions }: Form): string[] => {
  const nested = unions.flatMap(({ byKind }) => (byKind.object[0] ? namesIn(byKind.object[0].form) : []));
  return [...new Set([...object.properties.keys(), ...nested])];
});

/** Unions of unions share their branches, so each answer is kept. */
function byName<Result>(work: (form: Form, name: string) => Result): (form: Form, name: string) => Result {
  const answersOf = memoise<Form, Map<string, Result>>(() => new Map());
  return (form, name) => {
    if (form.unions.length === 0) return work(form, name);
    const answers = answersOf(form);
    if (!answers.has(name)) answers.set(name, work(form, name));
    return answers.get(name) as Result;
  };
}

/** All values that the property can have in an object of this form, where those are listed. */
const valuesOf = byName((form, name): readonly Scalar[] | undefined => {
  const own = form.object.properties.get(name)?.form;
  const lists = own?.values?.every(isScalar) ? [own.kinds.includes("null") ? [...own.values, null] : own.values] : [];
  for (const { byKind } of form.unions) {
    const each = byKind.object.map((branch) => valuesOf(branch.form, name));
    if (each.every((values) => values !== undefined)) lists.push([...new Set(each.flat())]);
  }
  const [first, ...rest] = lists as (readonly Scalar[])[];
  return first?.filter((value) => rest.every((values) => values.includes(value)));
});

function requires({ object }: Form, name: string): boolean {
  const property = object.properties.get(name);
  return property !== undefined && property.required && !property.readOnly && !property.writeOnly;
}

/** Whether an object of this form has the property, in a request and in a reply. */
const demands = byName(
  (form, name): boolean =>
    requires(form, name) || form.unions.some(({ byKind }) => byKind.object.every((one) => demands(one.form, name))),
);
