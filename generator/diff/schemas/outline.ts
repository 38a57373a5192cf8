/** All that a form says, in an order that does not depend on how it was written. */
import { createHash } from "node:crypto";
import type { Schema } from "../../load/document.js";
import { compareText } from "../../model/settle-names.js";
import type { Branch, Evaluated, Form, Union } from "../../schema/form.js";
import { isPlainReference } from "../../schema/members.js";
import { memoise } from "../../schema/memoise.js";
import { formOf } from "../../schema/normal-form.js";
import type { WrittenVersion } from "../finding.js";
import { knownValuesOf, unreadFactsOf } from "../unread/keywords.js";

/** Two forms with the same text mean the same if their inner forms do, one by one. */
export interface Outline {
  text: string;
  inner: Form[];
}

/** `parts` are in no order, like the branches of a union. */
interface Part {
  facts: unknown;
  forms?: (Form | undefined)[];
  parts?: Part[];
}

/** Branches that differ only further down than this stay in the order in which they are written. */
const SORTING_DEPTH = 4;

export function outliner(version: WrittenVersion): (form: Form) => Outline {
  const partOf = memoise((form: Form) => describe(form, version));
  const digests = Array.from({ length: SORTING_DEPTH }, (_, depth) =>
    memoise((form: Form): string =>
      createHash("sha1")
        .update(keyOf(flatten(partOf(form), depth), depth))
        .digest("base64"),
    ),
  );
  const keyOf = ({ text, inner }: Outline, depth: number): string =>
    depth === 0 ? text : text + inner.map((form) => digests[depth - 1]!(form)).join();

  const flatten = ({ facts, forms = [], parts = [] }: Part, depth: number): Outline => {
    const sorted = parts
      .map((part) => flatten(part, depth))
      .map((outline, _, all) => ({ ...outline, key: all.length > 1 ? keyOf(outline, depth) : "" }))
      .sort((first, second) => compareText(first.key, second.key));
    return {
      text: `${JSON.stringify([facts, forms.map(Boolean)])}(${sorted.map(({ text }) => text).join()})`,
      inner: [...forms.filter((form) => form !== undefined), ...sorted.flatMap(({ inner }) => inner)],
    };
  };
  const outlineOf: (form: Form) => Outline = memoise((form: Form) =>
    isPlainReference(form) && Object.keys(version.written.of(form.sources.at(-1))).join() === "$ref"
      ? outlineOf(form.reference!.target)
      : flatten(describe(form, version), SORTING_DEPTH),
  );
  return outlineOf;
}

/** What leads to a branch by a declared discriminator. */
export function tagsOf({ tag }: Union, branch: Branch): string {
  if (!tag?.isDeclared) return "";
  return JSON.stringify([
    tag.name,
    inOrder(branch.tags),
    tag.whenUnknown.includes(branch),
    tag.whenMissing.includes(branch),
  ]);
}

/** `binary` and `password` refuse no text, and 3.1 writes `byte` as an encoding. */
export function textFormatsOf({ formats, sources }: Form): string[] {
  const isBase64 = sources.some(({ contentEncoding }) => contentEncoding === "base64");
  const all = new Set([...formats, ...(isBase64 ? ["byte"] : [])]);
  return [...all].filter((format) => format !== "binary" && format !== "password").sort();
}

export function contentSchemaOf({ sources }: Form): Schema | undefined {
  return sources.findLast(({ contentSchema }) => contentSchema !== undefined)?.contentSchema;
}

const inOrder = (values: Iterable<unknown>): string[] => Array.from(values, (value) => JSON.stringify(value)).sort();

function describe(form: Form, version: WrittenVersion): Part {
  const { kinds, values, remainder } = form;
  const facts: unknown[] = [kinds, values && inOrder(values), { default: form.default }, form.deprecated];
  facts.push(unreadFactsOf(version)(form), knownValuesOf(form));
  const forms: (Form | undefined)[] = [];
  const parts: Part[] = [];

  if (kinds.includes("string")) {
    const { minLength, maxLength, patterns } = form.string;
    const content = contentSchemaOf(form);
    facts.push(minLength, maxLength, inOrder(patterns), textFormatsOf(form));
    forms.push(content === undefined ? undefined : formOf(content, version.context));
  }
  if (kinds.includes("number"))
    facts.push({ ...form.number, multipleOf: inOrder(form.number.multipleOf) }, inOrder(form.formats));
  if (kinds.includes("array")) {
    const { prefixItems, items, contains, minItems, maxItems, uniqueItems } = form.array;
    facts.push(prefixItems.length, minItems, maxItems, uniqueItems);
    forms.push(...prefixItems, items);
    parts.push(...contains.map((one) => ({ facts: ["contains", one.min, one.max], forms: [one.form] })));
  }
  if (kinds.includes("object")) {
    const { object } = form;
    const properties = [...object.properties.keys()].sort().map((name) => object.properties.get(name)!);
    facts.push(
      properties.map(({ name, required }) => [name, required]),
      [object.minProperties, object.maxProperties, inOrder(object.readOnly), inOrder(object.writeOnly)],
      inOrder([...object.dependentRequired].flatMap(([key, names]) => names.map((name) => [key, name]))),
    );
    forms.push(...properties.map((property) => property.form), object.additionalProperties, object.propertyNames);
    parts.push(...object.patternProperties.map((one) => ({ facts: ["pattern", one.pattern], forms: [one.form] })));
  }
  parts.push(
    ...form.unions.map(unionPart),
    ...remainder.not.map((excluded) => ({ facts: "not", forms: [excluded] })),
    ...remainder.conditionals.map(({ when, then, else: otherwise }) =>
      "has" in when ? { facts: when, forms: [then] } : { facts: "if", forms: [when.matches, then, otherwise] },
    ),
    ...remainder.unevaluated.map((one) => ({
      facts: one.container,
      forms: [one.form],
      parts: [evaluatedPart(one.evaluated)],
    })),
  );
  return { facts, forms, parts };
}

function unionPart(union: Union): Part {
  return {
    facts: union.keyword,
    parts: union.branches.map((branch) => ({ facts: tagsOf(union, branch), forms: [branch.form] })),
  };
}

function evaluatedPart({ isAll, names, patterns, prefixLength, contains, conditional }: Evaluated): Part {
  const conditions = conditional.map(({ when, then }): Part => {
    const parts = [evaluatedPart(then)];
    if ("has" in when) return { facts: when, parts };
    if ("holds" in when) return { facts: when.holds, forms: [when.matches], parts };
    return { facts: tagsOf(when.union, when.branch), forms: [when.branch.form], parts };
  });
  const counted = contains.map((form) => ({ facts: "contains", forms: [form] }));
  return { facts: [isAll, inOrder(names), inOrder(patterns), prefixLength], parts: [...conditions, ...counted] };
}
