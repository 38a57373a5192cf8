/** Tells quickly that a form has not changed, however it is written. Most of a description is passed over by this. */
import type { Schema } from "../../load/document.js";
import type { SchemaContext } from "../../schema/context.js";
import type { Evaluated, Form, Union } from "../../schema/form.js";
import { reaching } from "../../schema/members.js";
import { memoise } from "../../schema/memoise.js";
import { formOf } from "../../schema/normal-form.js";
import type { Versions } from "../finding.js";

/** All that a form says by itself, and the forms that it leads to, in an order that does not depend on the writing. */
interface Outline {
  text: string;
  inner: Form[];
}

type Couple = readonly [old: Form, now: Form];

export class Sameness {
  readonly #coupleOf = memoise((old: Form) => memoise((now: Form): Couple => [old, now]));
  readonly #differs: (couple: Couple) => boolean;

  constructor(versions: Versions) {
    const before = memoise((form: Form) => outlineOf(form, versions.old.context));
    const after = memoise((form: Form) => outlineOf(form, versions.new.context));
    this.#differs = reaching<Couple>(
      ([old, now]) => before(old).inner.map((form, index) => this.#coupleOf(form)(after(now).inner[index]!)),
      ([old, now]) => before(old).text !== after(now).text,
    );
  }

  isSame(old: Form, now: Form): boolean {
    return !this.#differs(this.#coupleOf(old)(now));
  }

  /** The order of the branches does not count. */
  isSameUnion(old: Union, now: Union): boolean {
    if (old.keyword !== now.keyword || old.branches.length !== now.branches.length) return false;
    if (defaultOf(old) !== defaultOf(now)) return false;
    const left = new Set(now.branches);
    return old.branches.every((branch) => {
      const tags = tagsOf(old, branch);
      const twin = [...left].find((other) => tagsOf(now, other) === tags && this.isSame(branch.form, other.form));
      return twin !== undefined && left.delete(twin);
    });
  }
}

const tagsOf = ({ tag }: Union, branch: Union["branches"][number]): string =>
  tag?.isDeclared ? JSON.stringify([tag.name, branch.tags.toSorted(), tag.whenUnknown.includes(branch)]) : "";
const defaultOf = ({ tag }: Union): number => (tag?.isDeclared ? tag.whenMissing.length : -1);

/** `binary` and `password` refuse no text, and 3.1 writes `byte` as an encoding. */
export function textFormatsOf({ formats, sources }: Form): string[] {
  const isBase64 = sources.some(({ contentEncoding }) => contentEncoding === "base64");
  const all = new Set([...formats, ...(isBase64 ? ["byte"] : [])]);
  return [...all].filter((format) => format !== "binary" && format !== "password").sort();
}

export function contentSchemaOf({ sources }: Form): Schema | undefined {
  return sources.findLast(({ contentSchema }) => contentSchema !== undefined)?.contentSchema;
}

/** Branches and conditions are named by their place, so it tells only for forms that have the same of those. */
export function evaluatedText({ isAll, names, patterns, prefixLength, contains, conditional }: Evaluated): string {
  const conditions = conditional.map(({ when, then }) => [
    "branch" in when ? when.branch.index : "has" in when ? when.has : when.holds,
    evaluatedText(then),
  ]);
  return [
    isAll,
    JSON.stringify([names.toSorted(), patterns.toSorted()]),
    prefixLength,
    contains.length,
    `(${conditions})`,
  ].join();
}

function outlineOf(form: Form, context: SchemaContext): Outline {
  const inner: Form[] = [];
  const link = (other: Form | undefined): boolean => other !== undefined && inner.push(other) > 0;
  const { kinds, values, remainder } = form;
  const facts: unknown[] = [kinds, values, { default: form.default }, form.deprecated];

  if (kinds.includes("string")) {
    const { minLength, maxLength, patterns } = form.string;
    const content = contentSchemaOf(form);
    const hasContent = content !== undefined && link(formOf(content, context));
    facts.push(minLength, maxLength, patterns, textFormatsOf(form), hasContent);
  }
  if (kinds.includes("number")) facts.push(form.number, form.formats);
  if (kinds.includes("array")) {
    const { prefixItems, items, contains, minItems, maxItems, uniqueItems } = form.array;
    const counts = contains.map(({ form: wanted, min, max }) => [link(wanted), min, max]);
    facts.push(prefixItems.map(link), link(items), counts, minItems, maxItems, uniqueItems);
  }
  if (kinds.includes("object")) {
    const { object } = form;
    const properties = [...object.properties.keys()].sort().map((name) => object.properties.get(name)!);
    facts.push(
      properties.map(({ name, required, form: member }) => [name, required, link(member)]),
      object.patternProperties.map(({ pattern, form: member }) => [pattern, link(member)]),
      [link(object.additionalProperties), link(object.propertyNames), object.minProperties, object.maxProperties],
      [[...object.dependentRequired], [...object.readOnly].sort(), [...object.writeOnly].sort()],
    );
  }
  facts.push(
    form.unions.map((union) => [
      union.keyword,
      defaultOf(union),
      union.branches.map((branch) => [link(branch.form), tagsOf(union, branch)]),
    ]),
    remainder.not.map(link),
    remainder.conditionals.map((one) => [
      "has" in one.when ? one.when.has : link(one.when.matches),
      link(one.then),
      link(one.else),
    ]),
    remainder.unevaluated.map((one) => [one.container, link(one.form), evaluatedText(one.evaluated)]),
  );
  return { text: JSON.stringify(facts), inner };
}
