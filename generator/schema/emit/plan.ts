/** Sees through the wrappers that descriptions are full of, to the simplest code that means the same. */
import type { Json, JsonType, Schema, SchemaObject } from "../../load/document.js";
import { accepts } from "../accepts.js";
import { isBigint } from "../bigints.js";
import { isBinary } from "../binary.js";
import { cached } from "../cached.js";
import type { TagValue } from "../choices.js";
import { partsOf, targetOf, unionsOf } from "../conjuncts.js";
import type { SchemaContext } from "../context.js";
import { validDefault } from "../defaults.js";
import { declaredKinds, kindsOf, listedValues } from "../kinds.js";
import { branchesOf, childrenOf } from "../subschemas.js";
import { markedProperties } from "../visibility.js";
import type { Site } from "./site.js";

/** `orNull` lets null pass before anything else is looked at. */
export type Plan = { site: Site; orNull: boolean } & (
  | { form: "anything" }
  | { form: "nothing" }
  | { form: "reference"; id: string }
  /** A definition that means something else here, so that its own validator does not serve. */
  | { form: "copy"; id: string }
  | { form: "values"; values: readonly TagValue[] }
  | { form: "keywords"; schema: SchemaObject }
);

const ANNOTATIONS: ReadonlySet<string> = new Set<keyof SchemaObject>([
  ...(["title", "description", "default", "examples", "deprecated", "readOnly", "writeOnly", "extensions"] as const),
  ...(["nullable", "discriminator", "contentMediaType", "contentEncoding", "contentSchema"] as const),
]);

export function assertionsOf(schema: SchemaObject): (keyof SchemaObject)[] {
  const keywords = Object.keys(schema) as (keyof SchemaObject)[];
  return keywords.filter((keyword) => !ANNOTATIONS.has(keyword) && schema[keyword] !== undefined);
}

export function planOf(schema: Schema, outer: Site, isNullable: boolean = false): Plan {
  if (schema === true) return { form: "anything", site: outer, orNull: false };
  if (schema === false) return listing([], outer, isNullable);
  const { context } = outer;
  // Defaults that are never filled are reported too.
  if (schema.default !== undefined) validDefault([schema], context);
  if (acceptsAll(schema, context)) return { form: "anything", site: outer, orNull: false };

  const site = outer.within(schema);
  const orNull = isNullable || schema.nullable === true;
  const values = validValues(schema, context);
  if (values) return listing(values, site, orNull);

  const assertions = assertionsOf(schema).filter((keyword) => keyword !== "type" || !isTypeImplied(schema, context));
  const only = assertions.length === 1 ? assertions[0] : undefined;
  if (only === "$ref") {
    const id = schema.$ref!;
    return { form: meansOtherwise(targetOf(id, context), site) ? "copy" : "reference", id, site, orNull };
  }
  if (only === "allOf") {
    const parts = schema.allOf!.filter((part) => !acceptsAll(part, context));
    if (parts.length === 1) return planOf(parts[0]!, site, orNull);
  }
  if ((only === "anyOf" || only === "oneOf") && !schema.discriminator) {
    const [first, ...rest] = schema[only]!.filter((branch) => !isOnlyNull(branch, context));
    const nulls = schema[only]!.length - 1;
    if (first !== undefined && rest.length === 0) {
      const isExclusive = only === "anyOf" || nulls === 0 || (nulls === 1 && !accepts(first, null, context, "request"));
      if (isExclusive) return planOf(first, site, orNull || nulls > 0);
    }
  }
  const types = only === "anyOf" || only === "oneOf" ? plainTypes(schema[only]!, only) : undefined;
  if (types && !schema.discriminator) return planOf({ type: types }, site, orNull);
  const passesNull = orNull || (schema.type?.includes("null") === true && accepts(schema, null, context, "request"));
  return { form: "keywords", schema, site, orNull: passesNull };
}

function listing(values: readonly TagValue[], site: Site, orNull: boolean): Plan {
  const all = [...new Set(orNull ? [...values, null] : values)];
  return all.length === 0
    ? { form: "nothing", site, orNull: false }
    : { form: "values", values: all, site, orNull: false };
}

/** A union of bare types is a list of types, unless a `oneOf` has two that overlap. */
function plainTypes(branches: readonly Schema[], keyword: "anyOf" | "oneOf"): JsonType[] | undefined {
  const isBare = (branch: Schema): branch is SchemaObject =>
    typeof branch === "object" &&
    !branch.nullable &&
    !branch.contentMediaType &&
    assertionsOf(branch).join() === "type";
  if (!branches.every(isBare)) return undefined;
  const kinds = branches.flatMap(declaredKinds);
  if (keyword === "oneOf" && new Set(kinds).size < kinds.length) return undefined;
  return [...new Set(branches.flatMap(({ type }) => type!))];
}

function isOnlyNull(schema: Schema, context: SchemaContext): boolean {
  return kindsOf(schema, context).join() === "null" && accepts(schema, null, context, "request");
}

/** Whether `$ref` and `allOf` already demand the schema's `type`. */
function isTypeImplied(schema: SchemaObject, context: SchemaContext): boolean {
  if (schema.type!.includes("integer") || schema.type!.includes("number") || schema.type!.includes("string"))
    return false;
  const declared = declaredKinds(schema);
  return partsOf(schema, context).some((part) => kindsOf(part, context).every((kind) => declared.includes(kind)));
}

const isScalar = (value: Json): value is TagValue => value === null || typeof value !== "object";

/** Every valid value, where a list of scalars holds them all. The other keywords are then settled while generating. */
function validValues(schema: SchemaObject, context: SchemaContext): TagValue[] | undefined {
  const listed = listedValues(schema) ?? listedInBranches(schema);
  if (!listed?.every(isScalar)) return undefined;
  const rest: SchemaObject = { ...schema };
  if (schema.const === undefined) delete rest.enum;
  const values = listed.filter((value) => accepts(rest, value, context, "request"));
  if (values.length === 0 && listed.length > 0 && schema.enum && !schema.nullable) reportEmpty(schema, context);
  return values;
}

/** An enum with a title for each value is written as a union of constants. */
function listedInBranches(schema: SchemaObject): Json[] | undefined {
  const lists = unionsOf(schema)[0]?.map((branch) =>
    typeof branch === "object" && !branch.nullable ? listedValues(branch) : undefined,
  );
  return lists?.every((list) => list !== undefined) ? lists.flat() : undefined;
}

const reportEmpty = cached((schema, context): void => {
  context.reporter.warn({
    code: "unsatisfiable-enum",
    message: "No value of this enum meets the keywords beside it, so every value is refused.",
    hint: "Check the schema's type, and the quotes around the values.",
    node: schema,
    key: "enum",
  });
});

const CHILD_KEYWORDS: ReadonlySet<string> = new Set([
  "properties",
  "patternProperties",
  "additionalProperties",
  "items",
]);
const underway = new Set<SchemaObject>();

/** Whether there is plainly nothing to check. */
export function acceptsAll(schema: Schema | undefined, context: SchemaContext): boolean {
  if (typeof schema !== "object") return schema !== false;
  return !schema.type && !underway.has(schema) && hasNoAssertions(schema, context);
}

const hasNoAssertions = cached((schema, context): boolean => {
  const isOpen = (keyword: string): boolean => CHILD_KEYWORDS.has(keyword) || keyword === "$ref" || keyword === "allOf";
  if (!assertionsOf(schema).every(isOpen)) return false;
  underway.add(schema);
  try {
    return [...partsOf(schema, context), ...childrenOf(schema)].every((inner) => acceptsAll(inner, context));
  } finally {
    underway.delete(schema);
  }
});

/** Whether what stands around a definition excuses a property that it requires, or widens its type. */
export function meansOtherwise(target: Schema, { around, context }: Site): boolean {
  if (around.isBigint && !isBigint(target, context) && kindsOf(target, context).includes("number")) return true;
  if (around.isBinary && !isBinary(target, context) && kindsOf(target, context).includes("string")) return true;
  const own = markedProperties(target, context);
  return (
    own !== around.marked &&
    (["readOnly", "writeOnly"] as const).some((mark) =>
      [...around.marked[mark]].some((name) => !own[mark].has(name) && requiredAnywhere(target, context).has(name)),
    )
  );
}

function requiredAnywhere(schema: Schema | undefined, context: SchemaContext): ReadonlySet<string> {
  return typeof schema === "object" ? requiredNames(schema, context) : new Set();
}

const requiredNames = cached((schema, context): ReadonlySet<string> => {
  const inner = [...partsOf(schema, context), ...branchesOf(schema)];
  return new Set([
    ...(schema.required ?? []),
    ...Object.values(schema.dependentRequired ?? {}).flat(),
    ...inner.flatMap((subschema) => [...requiredAnywhere(subschema, context)]),
  ]);
});
