import type { Schema } from "../document.js";
import { isObject, type RawObject, setOwn, textOf } from "../raw.js";
import { fromOtherVersion, type KeywordReader, malformed, misspelt, type SchemaReading } from "./schema-reading.js";
import { checkPattern } from "./value-keywords.js";

const readSingle: KeywordReader = (schema, node, key, reading) => {
  const subschema = reading.subschema(node, key, key === "items" || key === "additionalProperties");
  if (subschema !== undefined) schema[key as "not"] = subschema;
};

function listAt(node: RawObject, key: string, reading: SchemaReading): Schema[] | undefined {
  const list = node[key];
  if (Array.isArray(list) && list.length > 0)
    return list.map((_, index) => reading.subschema(list, String(index)) ?? true);
  if (isObject(list) && key.endsWith("Of")) {
    reading.warn({
      code: "invalid-keyword",
      message: `${key} should be a list; it is read as a list of one.`,
      node,
      key,
    });
    return [reading.subschema(node, key) ?? true];
  }
  if (Array.isArray(list))
    reading.warn({ code: "invalid-keyword", message: `${key} is empty, and is ignored.`, node, key });
  else malformed("a list of schemas", node, key, reading);
  return undefined;
}

const readList: KeywordReader = (schema, node, key, reading) => {
  const list = listAt(node, key, reading);
  if (list) schema[key as "allOf"] = list;
};

const readMap: KeywordReader = (schema, node, key, reading) => {
  const map = node[key];
  if (!isObject(map)) return malformed("an object", node, key, reading);
  const schemas = reading.referredMembers(map) ?? {};
  for (const name in map) {
    if (name === "$ref" && reading.isReference(map)) continue;
    if (key === "patternProperties" && !checkPattern(name, map, name, reading)) continue;
    // A property with nothing after its name is still declared.
    const subschema = reading.subschema(map, name, key === "properties") ?? (map[name] === null ? true : undefined);
    if (subschema !== undefined) setOwn(schemas, name, subschema);
  }
  schema[key as "properties"] = schemas;
};

const readItems: KeywordReader = (schema, node, key, reading) => {
  const items = node[key];
  if (!Array.isArray(items)) return readSingle(schema, node, key, reading);
  if (items.length === 1 && reading.version < 3.1 && node["additionalItems"] === undefined) {
    const message = "items should be a schema, not a list; the one in this list is applied to every item.";
    reading.warn({ code: "invalid-keyword", message, node, key });
    schema.items = reading.subschema(items, "0") ?? true;
    return;
  }
  fromOtherVersion(
    "A list as items",
    node,
    key,
    reading,
    "For a tuple, write prefixItems; for a choice, anyOf in items.",
  );
  const tuple = listAt(node, key, reading);
  if (tuple) schema.prefixItems = tuple;
  const rest = node["additionalItems"] === undefined ? undefined : reading.subschema(node, "additionalItems");
  if (rest !== undefined) schema.items = rest;
};

const readAdditionalItems: KeywordReader = (_schema, node, key, reading) => {
  if (Array.isArray(node["items"])) return;
  const message = "additionalItems has no effect unless items is a list.";
  reading.warn({ code: "unenforced-keyword", message, hint: "After prefixItems, write items.", node, key });
};

function namesAt(node: RawObject, key: string, reading: SchemaReading): string[] | undefined {
  const value = node[key];
  if (typeof value === "string" && key === "required" && !/^(true|false)$/.test(value)) {
    misspelt([value], node, key, reading);
    return [value];
  }
  const names = Array.isArray(value) ? value.map((name) => (name === null ? "null" : textOf(name))) : [undefined];
  if (names.includes(undefined)) {
    const hint =
      typeof value === "boolean" ? "List the property in the required of the object that has it." : undefined;
    malformed("a list of names", node, key, reading, hint);
  }
  return Array.isArray(value) ? [...new Set(names.filter((name) => name !== undefined))] : undefined;
}

const readRequired: KeywordReader = (schema, node, key, reading) => {
  const names = namesAt(node, key, reading);
  if (names) schema.required = names;
};

/** Also reads draft 7's `dependencies`, which holds both names and schemas. */
const readDependencies: KeywordReader = (schema, node, key, reading) => {
  const map = node[key];
  if (!isObject(map)) return malformed("an object", node, key, reading);
  if (key === "dependencies") fromOtherVersion(key, node, key, reading, "Write dependentRequired or dependentSchemas.");
  for (const name in map) {
    if (key === "dependentRequired" || (key === "dependencies" && Array.isArray(map[name]))) {
      const names = namesAt(map, name, reading);
      if (names) setOwn((schema.dependentRequired ??= {}), name, names);
    } else {
      const subschema = reading.subschema(map, name);
      if (subschema !== undefined) setOwn((schema.dependentSchemas ??= {}), name, subschema);
    }
  }
};

const readers: readonly [KeywordReader, string[]][] = [
  [readSingle, ["not", "if", "then", "else", "contains", "contentSchema", "propertyNames"]],
  [readSingle, ["additionalProperties", "unevaluatedProperties", "unevaluatedItems"]],
  [readList, ["allOf", "anyOf", "oneOf", "prefixItems"]],
  [readMap, ["properties", "patternProperties"]],
  [readItems, ["items"]],
  [readAdditionalItems, ["additionalItems"]],
  [readRequired, ["required"]],
  [readDependencies, ["dependencies", "dependentRequired", "dependentSchemas"]],
];

/** The keywords that hold schemas or name properties. */
export const APPLICATOR_KEYWORDS: readonly [string, KeywordReader][] = readers.flatMap(([reader, keywords]) =>
  keywords.map((keyword): [string, KeywordReader] => [keyword, reader]),
);
