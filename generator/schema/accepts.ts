/**
 * Judges a description's own values (defaults, examples, members of an enum) while generating. It gives the verdict
 * that the generated validator would, without the user's formats, and runs no generated code.
 */
import * as runtime from "#validation";
import type { Json, JsonType, Schema, SchemaObject } from "../load/document.js";
import { schemasOfItem, schemasOfProperty } from "./children.js";
import { type Choice, choicesOf, type TagValue, untaggedBranches } from "./choices.js";
import { partsOf } from "./conjuncts.js";
import type { SchemaContext } from "./context.js";
import { TEXT_FORMATS } from "./formats.js";
import { kindOf } from "./kinds.js";
import { regExpOf } from "./patterns.js";
import { hasSubschemas } from "./subschemas.js";
import { type Marked, markedProperties, UNMARKED } from "./visibility.js";

type JsonObject = { readonly [key: string]: Json };

/** The names or indexes that a schema has evaluated in a valid value; undefined for an invalid one. */
type Verdict = ReadonlySet<string | number> | undefined;

interface Trial {
  context: SchemaContext;
  direction: "request" | "reply";
  /** Subschemas that meet again would multiply the work at each level. */
  verdicts: Map<SchemaObject, Map<Json, Verdict>>;
}

const NOTHING: Verdict = new Set();

export function accepts(schema: Schema, value: Json, context: SchemaContext, direction: "request" | "reply"): boolean {
  return isValid(schema, value, { context, direction, verdicts: new Map() });
}

function isValid(schema: Schema, value: Json, trial: Trial): boolean {
  return judge(schema, value, UNMARKED, trial) !== undefined;
}

function judge(schema: Schema, value: Json, around: Marked, trial: Trial): Verdict {
  if (typeof schema === "boolean") return schema ? NOTHING : undefined;
  if (value === null && schema.nullable) return NOTHING;
  const marked = runtime.isObject(value) ? markedProperties(schema, trial.context, around) : UNMARKED;
  if (!meetsAssertions(schema, value, marked, trial)) return undefined;
  if (!hasSubschemas(schema)) return NOTHING;
  if (around !== UNMARKED) return applySubschemas(schema, value, marked, trial);
  let verdicts = trial.verdicts.get(schema);
  if (!verdicts) trial.verdicts.set(schema, (verdicts = new Map()));
  if (!verdicts.has(value)) verdicts.set(value, applySubschemas(schema, value, marked, trial));
  return verdicts.get(value);
}

const isWithin = (count: number, least = -Infinity, most = Infinity): boolean => count >= least && count <= most;

function hasType(value: Json, type: JsonType): boolean {
  return type === "integer" ? runtime.isInteger(value) : kindOf(value) === type;
}

function meetsAssertions(schema: SchemaObject, value: Json, marked: Marked, trial: Trial): boolean {
  if (schema.type && !schema.type.some((type) => hasType(value, type))) return false;
  if (schema.enum && !runtime.isAmong(value, schema.enum)) return false;
  if (schema.const !== undefined && !runtime.isAmong(value, [schema.const])) return false;
  if (typeof value === "number") return isValidNumber(schema, value);
  if (typeof value === "string") return isValidString(schema, value);
  if (runtime.isArray(value)) {
    const isUnique = !schema.uniqueItems || runtime.indexOfRepeat(value) < 0;
    return isUnique && isWithin(value.length, schema.minItems, schema.maxItems);
  }
  if (!runtime.isObject(value)) return true;
  const excused = trial.direction === "request" ? marked.readOnly : marked.writeOnly;
  const dependent = Object.entries(schema.dependentRequired ?? {}).filter(([name]) => Object.hasOwn(value, name));
  const required = [...(schema.required ?? []), ...dependent.flatMap(([, names]) => names)];
  return (
    isWithin(Object.keys(value).length, schema.minProperties, schema.maxProperties) &&
    required.every((name) => Object.hasOwn(value, name) || excused.has(name))
  );
}

function isValidNumber(schema: SchemaObject, value: number): boolean {
  return (
    isWithin(value, schema.minimum, schema.maximum) &&
    value > (schema.exclusiveMinimum ?? -Infinity) &&
    value < (schema.exclusiveMaximum ?? Infinity) &&
    (schema.multipleOf === undefined || runtime.isMultipleOf(value, schema.multipleOf)) &&
    (schema.format !== "int32" || runtime.isInt32(value)) &&
    (schema.format !== "int64" || runtime.isInt64(value))
  );
}

function isValidString(schema: SchemaObject, value: string): boolean {
  const format = TEXT_FORMATS.get(schema.format ?? "");
  return (
    isWithin(runtime.lengthOf(value), schema.minLength, schema.maxLength) &&
    (schema.pattern === undefined || regExpOf(schema.pattern).test(value)) &&
    (format === undefined || runtime[format.check](value))
  );
}

function applySubschemas(schema: SchemaObject, value: Json, marked: Marked, trial: Trial): Verdict {
  const evaluated = new Set<string | number>();
  const apply = (inner: Schema, around: Marked = marked): boolean => {
    const verdict = judge(inner, value, around, trial);
    verdict?.forEach((key) => evaluated.add(key));
    return verdict !== undefined;
  };

  if (!partsOf(schema, trial.context).every((part) => apply(part))) return undefined;
  for (const choice of choicesOf(schema, trial.context)) {
    const count = candidatesFor(value, choice, marked).filter((index) => apply(choice.branches[index]!)).length;
    if (count === 0 || (count > 1 && choice.keyword === "oneOf")) return undefined;
  }
  if (schema.not !== undefined && isValid(schema.not, value, trial)) return undefined;
  if (schema.if !== undefined && !apply((apply(schema.if, UNMARKED) ? schema.then : schema.else) ?? true))
    return undefined;

  if (runtime.isArray(value)) return areItemsValid(schema, value as Json[], evaluated, trial) ? evaluated : undefined;
  if (!runtime.isObject(value)) return evaluated;
  const dependents = Object.entries(schema.dependentSchemas ?? {});
  if (!dependents.every(([name, dependent]) => !Object.hasOwn(value, name) || apply(dependent))) return undefined;
  return arePropertiesValid(schema, value, evaluated, trial) ? evaluated : undefined;
}

function candidatesFor(value: Json, choice: Choice, marked: Marked): readonly number[] {
  const { tag, byKind } = choice;
  if (!tag || !runtime.isObject(value)) return byKind[kindOf(value)];
  if (!Object.hasOwn(value, tag.name)) return untaggedBranches(choice, marked);
  return tag.cases.get(value[tag.name] as TagValue) ?? tag.whenUnknown;
}

function areItemsValid(schema: SchemaObject, items: readonly Json[], evaluated: Set<unknown>, trial: Trial): boolean {
  const { contains, minContains = 1, maxContains } = schema;
  if (contains !== undefined) {
    const contained = [...items.keys()].filter((index) => isValid(contains, items[index]!, trial));
    if (!isWithin(contained.length, minContains, maxContains)) return false;
    contained.forEach((index) => evaluated.add(index));
  }
  return items.every((item, index) =>
    isChildValid(index, item, schemasOfItem(schema, index), schema.unevaluatedItems, evaluated, trial),
  );
}

function arePropertiesValid(schema: SchemaObject, object: JsonObject, evaluated: Set<unknown>, trial: Trial): boolean {
  return Object.entries(object).every(
    ([name, item]) =>
      isValid(schema.propertyNames ?? true, name, trial) &&
      isChildValid(name, item, schemasOfProperty(schema, name), schema.unevaluatedProperties, evaluated, trial),
  );
}

function isChildValid(
  key: string | number,
  child: Json,
  schemas: Schema[],
  unevaluated: Schema | undefined,
  evaluated: Set<unknown>,
  trial: Trial,
): boolean {
  if (schemas.length === 0 && unevaluated !== undefined && !evaluated.has(key)) schemas.push(unevaluated);
  if (schemas.length > 0) evaluated.add(key);
  return schemas.every((schema) => isValid(schema, child, trial));
}
