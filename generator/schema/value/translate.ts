/**
 * The one translation from a form to a schema value of the runtime. Generated code is this translation printed, and the
 * generator judges values by running it, so the two cannot disagree.
 */
import type { JsonType } from "../../load/document.js";
import type { Form, Kind } from "../form.js";
import { isScalar, KINDS } from "../kinds.js";
import { applicatorsOf } from "./applicators.js";
import { isSpelledOut } from "./bases.js";
import * as keywordsOf from "./keywords.js";
import type { Keywords } from "./keywords.js";
import type { RuntimeName, Backend } from "./backend.js";

interface Translated<Value> {
  value: Value;
  /** Undefined where that takes a closer look. */
  admitsNull: boolean | undefined;
  /** Whether it has the marks among its keywords. */
  isMarked?: boolean;
}

const hasNull = (form: Form): boolean => form.kinds.includes("null");

const NOT_NULL: readonly Kind[] = KINDS.filter((kind) => kind !== "null");

export function translate<Value>(form: Form, backend: Backend<Value>): Value {
  const { reference, kinds } = form;
  const translated = withoutWrappers(form, backend);
  let { value } = translated;
  const isContainer = kinds.includes("object") || kinds.includes("array");
  if (backend.hasDefaults && isContainer && !form.fillsDefaults && (reference?.target.fillsDefaults ?? true)) {
    value = backend.call("withoutDefaults", value);
  }
  if (translated.admitsNull !== hasNull(form)) value = backend.call(hasNull(form) ? "nullable" : "notNull", value);
  if (translated.isMarked) return value;
  // The runtime finds a definition's own marks.
  if (form.readOnly && !reference?.target.readOnly) value = backend.call("readOnly", value);
  if (form.writeOnly && !reference?.target.writeOnly) value = backend.call("writeOnly", value);
  return value;
}

/** What a form demands of a scalar besides being one of its `values`, which are worked out by this. */
export function translateConstraints<Value>(form: Form, backend: Backend<Value>): Value {
  return described(form, form.declaredKinds, {}, backend).value;
}

const isScalarKind = (kind: Kind): boolean => kind !== "object" && kind !== "array";

function withoutWrappers<Value>(form: Form, backend: Backend<Value>): Translated<Value> {
  const { reference, kinds, values } = form;
  if (reference) {
    return { value: backend.definition(reference.id, reference.target), admitsNull: hasNull(reference.target) };
  }
  if (kinds.length === 0) return { value: backend.call("never"), admitsNull: false };
  if (kinds.length === 1 && hasNull(form)) return { value: backend.call("null"), admitsNull: true };

  const marks: Keywords = {};
  if (form.readOnly) marks["readOnly"] = true;
  if (form.writeOnly) marks["writeOnly"] = true;
  if (values?.every(isScalar)) {
    const value = withKeywords(backend, "enum", [values], { ...representationOf(form, backend), ...marks });
    return { value, admitsNull: false, isMarked: true };
  }
  const bare = typesOfBareUnion(form);
  if (bare) {
    const value = backend.call("any", { type: bare, ...representationOf(form, backend), ...marks });
    return { value, admitsNull: false, isMarked: true };
  }
  if (form.bases.length === 0 || backend.isForScalars || isSpelledOut(form)) {
    return described(form, form.declaredKinds, values ? { enum: values, ...marks } : marks, backend);
  }
  return intersected(form, backend);
}

/** The bases by their names, so that a child does not repeat its parent. */
function intersected<Value>(form: Form, backend: Backend<Value>): Translated<Value> {
  const { bases, own, declaredKinds } = form;
  const parts = bases.map(({ id, target: base }): Translated<Value> => {
    return { value: backend.definition(id, base), admitsNull: hasNull(base) };
  });
  const isImplied = (keyword: string): boolean =>
    keyword === "type" && bases.some(({ target: base }) => base.declaredKinds?.join() === declaredKinds?.join());
  const isOnlyContainers = declaredKinds?.some(isScalarKind) === false;
  if (!own.assertions.every((keyword) => isOnlyContainers && isImplied(keyword))) {
    const kinds = isOnlyContainers ? declaredKinds : own.declaredKinds;
    parts.push(described(own, kinds, own.values ? { enum: own.values } : {}, backend));
  }
  const answers = parts.map(({ admitsNull }) => admitsNull);
  const admitsNull = answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
  const values = parts.map(({ value }) => value);
  return { value: values.length === 1 ? values[0]! : backend.call("allOf", values), admitsNull };
}

/** A union of bare types is a list of types, unless a `oneOf` has two that overlap. */
function typesOfBareUnion(form: Form): JsonType[] | undefined {
  if (form.assertions.length !== 1 || form.bases.length > 0) return undefined;
  const [union] = form.unions;
  if (!union || form.unions.length > 1 || union.source.discriminator) return undefined;
  const isBare = ({ assertions, representation, readOnly, writeOnly, reference }: Form): boolean =>
    assertions.join() === "type" && representation === form.representation && !readOnly && !writeOnly && !reference;
  if (!union.branches.every((branch) => isBare(branch.form))) return undefined;
  if (union.keyword === "oneOf" && Object.values(union.byKind).some(({ length }) => length > 1)) return undefined;
  const types = new Set(union.branches.flatMap((branch) => typesOf(branch.form, branch.form.declaredKinds!)));
  if (types.has("number")) types.delete("integer");
  return [...types];
}

function representationOf<Value>(form: Form, backend: Backend<Value>): Keywords {
  const { representation } = form;
  const keywords: Keywords = {};
  if (form.number.isBigint) keywords["bigint"] = true;
  if (form.string.isBinary) keywords["binary"] = true;
  if (representation === "file") keywords["file"] = true;
  if (representation === "codec") keywords["codec"] = backend.codec(form.codec!);
  return keywords;
}

/** A form's own keywords, for a value of one of `declared`, or of any kind. `last` are added after them. */
function described<Value>(
  form: Form,
  declared: readonly Kind[] | undefined,
  last: Keywords,
  backend: Backend<Value>,
): Translated<Value> {
  const kinds = backend.isForScalars ? (declared ?? NOT_NULL).filter(isScalarKind) : (declared ?? NOT_NULL);
  const types = declared && typesOf(form, kinds);
  const [isString, isNumber] = [kinds.includes("string"), kinds.includes("number")];
  const keywords: Keywords = {};
  let builder: RuntimeName = types?.length === 1 ? types[0]! : "any";
  if (types && builder === "any") keywords["type"] = types;

  if (isString || isNumber) {
    let { formats } = form;
    const representation = representationOf(form, backend);
    const short = shortBuilderOf(builder, form, representation, backend);
    if (short) builder = short.builder;
    else Object.assign(keywords, representation);
    if (short || builder === "integer") formats = formats.filter((format) => format !== (short?.format ?? "int64"));
    if (formats.length > 0) keywords["format"] = keywordsOf.formatKeyword(formats, isString, isNumber, backend);
    if (isString) keywordsOf.addStringKeywords(keywords, form);
    if (isNumber) keywordsOf.addNumberKeywords(keywords, form);
  }

  const first: unknown[] = [];
  if (kinds.includes("array")) {
    const items = form.array.items && backend.inner(form.array.items);
    if (builder === "array") first.push(items);
    else keywords["items"] = items;
    keywordsOf.addArrayKeywords(keywords, form, backend);
  }
  if (kinds.includes("object")) {
    const { properties, additionalProperties } = form.object;
    const others = additionalProperties && backend.inner(additionalProperties);
    if (builder === "object" && others && properties.size === 0 && additionalProperties.kinds.length > 0) {
      builder = "map";
      first.push(others);
    } else {
      if (builder === "object") first.push(keywordsOf.propertiesOf(form, backend));
      else if (properties.size > 0) keywords["properties"] = keywordsOf.propertiesOf(form, backend);
      keywords["additionalProperties"] = others;
    }
    keywordsOf.addObjectKeywords(keywords, form, backend);
  }

  const applicators = applicatorsOf(form, kinds, backend);
  const isUnion = form.unions.length > 0;
  const isUncertain = form.remainder.not.length + form.remainder.conditionals.length > 0;
  const admitsNull = declared || isUnion || "enum" in last ? false : isUncertain ? undefined : true;
  if (applicators.length === 1 && !declared && !("enum" in last) && isEmpty(keywords)) {
    return { value: applicators[0]!, admitsNull };
  }
  if (applicators.length > 0) keywords["allOf"] = applicators;
  return { value: withKeywords(backend, builder, first, Object.assign(keywords, last)), admitsNull, isMarked: true };
}

/** A builder that stands for a type, a format and a representation at once. */
function shortBuilderOf<Value>(
  builder: RuntimeName,
  { representation, formats, codec }: Form,
  keywords: Keywords,
  backend: Backend<Value>,
): { builder: RuntimeName; format: string } | undefined {
  if (builder === "integer" && representation === "bigint") return { builder: "bigint", format: "int64" };
  if (builder !== "string") return undefined;
  if (representation === "file" && formats.includes("binary")) return { builder: "file", format: "binary" };
  const isDate = codec === "date-time" && !keywords["binary"] && backend.hasDates;
  return isDate ? { builder: "date", format: "date-time" } : undefined;
}

/** In the order in which the schema names them, which is the order in which text is tried as each. */
function typesOf({ sources, number }: Form, kinds: readonly Kind[]): JsonType[] {
  const named =
    kinds.length === 1
      ? kinds
      : [...sources.flatMap(({ type = [] }) => type.map((each) => (each === "integer" ? "number" : each))), ...kinds];
  const ordered = named.length === 1 ? named : [...new Set(named)].filter((kind) => kinds.includes(kind));
  return ordered.map((kind) => (kind === "number" && number.isInteger ? "integer" : kind));
}

function isEmpty(keywords: Keywords): boolean {
  for (const keyword in keywords) if (keywords[keyword] !== undefined) return false;
  return true;
}

function withKeywords<Value>(
  backend: Backend<Value>,
  builder: RuntimeName,
  first: unknown[],
  keywords: Keywords,
): Value {
  return isEmpty(keywords) ? backend.call(builder, ...first) : backend.call(builder, ...first, keywords);
}
