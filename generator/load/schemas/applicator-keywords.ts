import type { Schema } from "../document.js";
import { isObject, type RawObject, setOwn, textOf } from "../raw.js";
import { fromOtherVersion, type KeywordReader, malformed, misspelt, type KeywordContext } from "./keyword-context.js";
import { checkPattern } from "./value-keywords.js";

const readSingle: KeywordReader = (schema, node, key, context) => {
  const subschema = context.subschema(node, key, key === "items" || key === "additionalProperties");
  if (subschema !== undefined) schema[key as "not"] = subschema;
};

function listAt(node: RawObject, key: string, context: KeywordContext): Schema[] | undefined {
  const list = node[key];
  if (Array.isArray(list) && list.length > 0)
    return list.map((_, index) => context.subschema(list, String(index), key === "anyOf" && context.isShared) ?? true);
  if (isObject(list) && key.endsWith("Of")) {
    context.warn({
      code: "invalid-keyword",
      message: `${key} should be a list; it is read as a list of one.`,
      node,
      key,
    });
    return [context.subschema(node, key) ?? true];
  }
  if (Array.isArray(list))
    context.warn({ code: "invalid-keyword", message: `${key} is empty, and is ignored.`, node, key });
  else malformed("a list of schemas", node, key, context);
  return undefined;
}

const readList: KeywordReader = (schema, node, key, context) => {
  const list = listAt(node, key, context);
  if (list) schema[key as "allOf"] = list;
};

const readMap: KeywordReader = (schema, node, key, context) => {
  const map = node[key];
  if (!isObject(map)) return malformed("an object", node, key, context);
  const schemas = context.referredMembers(map) ?? {};
  for (const name in map) {
    if (name === "$ref" && context.isReference(map)) continue;
    if (key === "patternProperties" && !checkPattern(name, map, name, context)) continue;
    // A property with nothing after its name is still declared.
    const subschema = context.subschema(map, name, key === "properties") ?? (map[name] === null ? true : undefined);
    if (subschema !== undefined) setOwn(schemas, name, subschema);
  }
  schema[key as "properties"] = schemas;
};

const readItems: KeywordReader = (schema, node, key, context) => {
  const items = node[key];
  if (!Array.isArray(items)) return readSingle(schema, node, key, context);
  if (items.length === 1 && context.version < 3.1 && node["additionalItems"] === undefined) {
    const message = "items should be a schema, not a list; the one in this list is applied to every item.";
    context.warn({ code: "invalid-keyword", message, node, key });
    schema.items = context.subschema(items, "0") ?? true;
    return;
  }
  fromOtherVersion(
    "A list as items",
    node,
    key,
    context,
    "For a tuple, write prefixItems; for a choice, anyOf in items.",
  );
  const tuple = listAt(node, key, context);
  if (tuple) schema.prefixItems = tuple;
  const rest = node["additionalItems"] === undefined ? undefined : context.subschema(node, "additionalItems");
  if (rest !== undefined) schema.items = rest;
};

const readAdditionalItems: KeywordReader = (_schema, node, key, context) => {
  if (Array.isArray(node["items"])) return;
  const message = "additionalItems has no effect unless items is a list.";
  context.warn({ code: "unenforced-keyword", message, hint: "After prefixItems, write items.", node, key });
};

function namesAt(node: RawObject, key: string, context: KeywordContext): string[] | undefined {
  const value = node[key];
  if (typeof value === "string" && key === "required" && !/^(true|false)$/.test(value)) {
    misspelt([value], node, key, context);
    return [value];
  }
  const names = Array.isArray(value) ? value.map((name) => (name === null ? "null" : textOf(name))) : [undefined];
  if (names.includes(undefined)) {
    const hint =
      typeof value === "boolean" ? "List the property in the required of the object that has it." : undefined;
    malformed("a list of names", node, key, context, hint);
  }
  return Array.isArray(value) ? [...new Set(names.filter((name) => name !== undefined))] : undefined;
}

const readRequired: KeywordReader = (schema, node, key, context) => {
  const names = namesAt(node, key, context);
  if (names) schema.required = names;
};

/** Also reads draft 7's `dependencies`, which holds both names and schemas. */
const readDependencies: KeywordReader = (schema, node, key, context) => {
  const map = node[key];
  if (!isObject(map)) return malformed("an object", node, key, context);
  if (key === "dependencies") fromOtherVersion(key, node, key, context, "Write dependentRequired or dependentSchemas.");
  for (const name in map) {
    if (key === "dependentRequired" || (key === "dependencies" && Array.isArray(map[name]))) {
      const names = namesAt(map, name, context);
      if (names) setOwn((schema.dependentRequired ??= {}), name, names);
    } else {
      const subschema = context.subschema(map, name);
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
