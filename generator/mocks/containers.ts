/** Objects and arrays that may meet a schema. The caller checks them. */
import type { Json, Schema, SchemaObject } from "../load/document.js";
import { objectRules } from "../schema/access.js";
import { schemasOfProperty } from "../schema/children.js";
import { itemsOf, partsOf, propertiesOf, requiredOf } from "../schema/types/parts.js";
import type { Wish } from "./candidates.js";

/** A larger mock helps nobody. */
const MAX_ENTRIES = 1000;
/** Further tries for items and names that must differ, as a pattern may give one string twice. */
const SPARE = 16;

export function* arraysFor(parts: readonly SchemaObject[], wish: Wish): Iterable<Json> {
  const { prefix, rest } = itemsOf(parts);
  const wanted = parts.flatMap(({ contains, minContains = 1 }) =>
    contains === undefined ? [] : Array<Schema>(Math.min(minContains, MAX_ENTRIES)).fill(contains),
  );
  const min = Math.max(wanted.length, ...parts.map((part) => part.minItems ?? 0));
  const max = Math.min(MAX_ENTRIES, ...parts.map((part) => part.maxItems ?? Infinity));
  const differ = parts.some((part) => part.uniqueItems);
  const natural = Math.min(max, Math.max(min, wish.isFull || wish.nth > 0 ? prefix.length || 1 : 0));

  for (const length of new Set([natural, min, Math.max(min, prefix.length + wanted.length)])) {
    if (length > max) continue;
    const items: Json[] = [];
    const seen = new Set<string>();
    for (let nth = wish.nth; items.length < length && nth < wish.nth + length + SPARE; nth += differ ? 1 : 0) {
      const left = length - items.length;
      const item = wish.inner([...(prefix[items.length] ?? rest), ...wanted.slice(left - 1, left)], nth);
      if (item === undefined) break;
      if (!differ || seen.size < seen.add(JSON.stringify(item)).size) items.push(item);
    }
    if (items.length === length) yield items;
  }
}

export function* objectsFor(schemas: readonly Schema[], parts: readonly SchemaObject[], wish: Wish): Iterable<Json> {
  const { context } = wish;
  const secret = new Set(
    schemas.flatMap((schema) => (typeof schema === "object" ? [...objectRules(schema, context).writeOnly] : [])),
  );
  const declared = [...propertiesOf(parts).keys()].filter((name) => !secret.has(name));
  const required = [...requiredOf(parts)].filter((name) => !secret.has(name));
  const optional = declared.filter((name) => !required.includes(name));
  const min = Math.min(MAX_ENTRIES, Math.max(0, ...parts.map((part) => part.minProperties ?? 0)));

  const make = (extras: readonly string[], size: number): Json[] => {
    const met = withDependencies([...required, ...extras], parts, wish);
    const values = new Map<string, Json>();
    const add = (name: string): boolean => {
      const value = values.get(name) ?? wish.inner(schemasOf(name, met.parts), wish.nth);
      if (value !== undefined) values.set(name, value);
      return value !== undefined;
    };
    for (const name of new Set([...declared.filter((one) => met.names.has(one)), ...met.names])) {
      if (!secret.has(name) && !add(name) && !extras.includes(name)) return [];
    }
    if (values.size >= size) return [Object.fromEntries(values)];
    for (const name of furtherNames(optional, parts, size, wish)) if (add(name) && values.size >= size) break;
    return [Object.fromEntries(values)];
  };

  const isMap = declared.length === 0 && parts.some(describesOtherProperties);
  if (wish.isFull || wish.nth > 0) yield* make(optional, Math.max(min, isMap ? 1 : 0));
  yield* make([], min);
  // One more property may be what tells the branches of a `oneOf` apart.
  for (const name of optional) yield* make([name], min);
}

const describesOtherProperties = (part: SchemaObject): boolean =>
  typeof part.additionalProperties === "object" || part.patternProperties !== undefined;

/** The names together with those that they demand, and the parts together with the schemas that they demand. */
function withDependencies(
  present: readonly string[],
  own: readonly SchemaObject[],
  { context }: Wish,
): { names: Set<string>; parts: SchemaObject[] } {
  const names = new Set(present);
  const parts = [...own];
  for (const name of names) {
    for (const { dependentRequired, dependentSchemas } of own) {
      const added = partsOf([ownValue(dependentSchemas, name) ?? true], context);
      parts.push(...added);
      for (const other of [...(ownValue(dependentRequired, name) ?? []), ...requiredOf(added)]) names.add(other);
    }
  }
  return { names, parts };
}

function* furtherNames(
  optional: string[],
  parts: readonly SchemaObject[],
  count: number,
  wish: Wish,
): Iterable<string> {
  yield* optional;
  const rules = parts.flatMap((part) => part.propertyNames ?? []);
  const patterns = parts.flatMap((part) => Object.keys(part.patternProperties ?? {}));
  for (let nth = 0; nth < count + SPARE; nth++) {
    for (const pattern of [...patterns, undefined]) {
      const name = wish.inner([{ type: ["string"], pattern, examples: [`key${nth + 1}`] }, ...rules], nth);
      if (typeof name === "string") yield name;
    }
  }
}

function schemasOf(name: string, parts: readonly SchemaObject[]): Schema[] {
  const schemas = parts.flatMap((part) => schemasOfProperty(part, name));
  return schemas.length > 0 ? schemas : parts.flatMap((part) => part.unevaluatedProperties ?? []);
}

function ownValue<T>(record: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}
