import { didYouMean } from "../../diagnostics/closest.js";
import type { Json, JsonType, SchemaObject } from "../document.js";
import { flagOf, isContainer, type RawObject, shown, textOf } from "../raw.js";
import { fromOtherVersion, type KeywordReader, malformed, misspelt, type KeywordContext } from "./keyword-context.js";

const TYPES: readonly string[] = [
  "null",
  "boolean",
  "integer",
  "number",
  "string",
  "array",
  "object",
] satisfies JsonType[];

/** Names from programming languages whose meaning is not in doubt. */
const TYPE_ALIASES = new Map<string, JsonType>(
  Object.entries({
    boolean: ["bool"],
    integer: ["int", "int32", "int64", "long"],
    number: ["float", "double", "decimal"],
    string: ["str", "text", "file", "date", "datetime", "date-time", "uuid"],
    array: ["list"],
    object: ["dict", "map"],
  }).flatMap(([type, aliases]) => aliases.map((alias) => [alias, type as JsonType] as const)),
);

/** Escapes and classes of other dialects that JavaScript reads as plain letters outside Unicode mode. */
const FOREIGN_SYNTAX = /(?<!\\)(?:\\\\)*(\\[AZzhQ]|\\[pP]\{\w*\}?|\[:[a-z]+:\])/;

const readType: KeywordReader = (schema, node, key, context) => {
  const value = node[key];
  if (TYPES.includes(value as string)) {
    schema.type = [value as JsonType];
    return;
  }
  if (Array.isArray(value) && context.version < 3.1) fromOtherVersion("A list of types", node, key, context);
  const types = new Set<JsonType>();
  // YAML reads an unquoted null as a value, not as the name of a type.
  for (const written of Array.isArray(value) ? value : [value]) {
    const name = written === null ? "null" : (textOf(written)?.toLowerCase() ?? "?");
    const type = TYPES.includes(name) ? (name as JsonType) : TYPE_ALIASES.get(name);
    if (name === "any" || name === "")
      return malformed("a type", node, key, context, "To allow any value, leave it out.");
    if (!type) {
      const hint = didYouMean(name, TYPES) ?? `The types are ${TYPES.join(", ")}.`;
      return context.error({
        code: "unknown-type",
        message: `There is no type called ${shown(written)}.`,
        hint,
        node,
        key,
      });
    }
    if (name === "file") schema.format = "binary";
    if (type !== written && !(name === "file" && context.version === 2)) {
      context.warn({
        code: "invalid-keyword",
        message: `The type ${JSON.stringify(written)} is read as "${type}".`,
        node,
        key,
      });
    }
    types.add(type);
  }
  if (types.size > 0) schema.type = [...types];
  else malformed("at least one type", node, key, context);
};

function numberAt(
  node: RawObject,
  key: string,
  context: KeywordContext,
  wanted: string,
  isValid: (value: number) => boolean,
): number | undefined {
  const value = node[key];
  const number = typeof value === "string" && /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(value) ? Number(value) : value;
  if (typeof number !== "number" || !Number.isFinite(number) || !isValid(number)) {
    malformed(wanted, node, key, context);
    return undefined;
  }
  if (number !== value) misspelt(number, node, key, context);
  return number;
}

const readCount: KeywordReader = (schema, node, key, context) => {
  const count = numberAt(
    node,
    key,
    context,
    "a whole number, 0 or more",
    (value) => Number.isInteger(value) && value >= 0,
  );
  if (count !== undefined) schema[key as "minLength"] = count;
};

const readBound: KeywordReader = (schema, node, key, context) => {
  const isStep = key === "multipleOf";
  const bound = numberAt(node, key, context, isStep ? "above 0" : "a number", (value) => !isStep || value > 0);
  if (bound === undefined) return;
  // Draft 4 makes a bound exclusive with a flag beside it.
  const exclusive = key === "minimum" ? "exclusiveMinimum" : key === "maximum" ? "exclusiveMaximum" : undefined;
  schema[exclusive && flagOf(node[exclusive]) ? exclusive : (key as "minimum")] = bound;
  // Only an int64 is ever compared beyond 2^53, and the format itself enforces the ends of its range exactly.
  const isEndOfRange = Math.abs(bound) === 2 ** 63 && /^-?922337203685477580[78]$/.test(context.writtenAs(bound) ?? "");
  if (node["format"] === "int64" && !isEndOfRange) warnIfRounded(bound, node, key, context);
};

const readExclusiveBound: KeywordReader = (schema, node, key, context) => {
  const inclusive = key === "exclusiveMinimum" ? "minimum" : "maximum";
  const flag = flagOf(node[key]);
  if (flag === undefined) {
    if (context.version < 3.1 && typeof node[key] === "number") {
      fromOtherVersion(`A number as ${key}`, node, key, context, `Write it as ${inclusive}, with ${key}: true.`);
    }
    readBound(schema, node, key, context);
  } else if (flag && node[inclusive] === undefined) {
    context.warn({ code: "invalid-keyword", message: `${key} has no effect without ${inclusive}.`, node, key });
  } else if (context.version >= 3.1) {
    fromOtherVersion(`A flag as ${key}`, node, key, context, `Give the bound itself as ${key}.`);
  }
};

function warnIfRounded(value: unknown, node: RawObject, key: string, context: KeywordContext): void {
  if (isContainer(value)) for (const member of Object.values(value)) warnIfRounded(member, node, key, context);
  if (typeof value !== "number" || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return;
  const written = context.writtenAs(value);
  if (written === undefined) return;
  const message = `${written} in ${key} is too large to be held exactly, and is read as ${BigInt(value)}.`;
  context.warn({ code: "inexact-number", message, node, key });
}

const readData: KeywordReader = (schema, node, key, context) => {
  schema[key as "const" | "default"] = node[key] as Json;
  warnIfRounded(node[key], node, key, context);
};

const readEnum: KeywordReader = (schema, node, key, context) => {
  const values = node[key];
  if (!Array.isArray(values)) return malformed("a list", node, key, context);
  schema.enum = values;
  warnIfRounded(values, node, key, context);
  const unquoted = node["type"] === "string" ? values.findIndex((value) => /number|boolean/.test(typeof value)) : -1;
  if (unquoted >= 0) {
    const message = `${shown(values[unquoted])} is not a string, so no value can ever match it.`;
    context.warn({ code: "invalid-keyword", message, hint: "Put it in quotes.", node: values, key: String(unquoted) });
  }
};

/** Reports a pattern that JavaScript cannot compile, or reads otherwise than its author meant. */
export function checkPattern(pattern: string, node: object, key: string, context: KeywordContext): boolean {
  if (compileFault(pattern, "u") === undefined) return true;
  const fault = compileFault(pattern, "");
  const hint = "Patterns are ECMAScript regular expressions. An overlay can replace one that you cannot edit.";
  if (fault !== undefined) {
    context.error({
      code: "invalid-pattern",
      message: `The pattern ${shown(pattern)} does not compile: ${fault}.`,
      hint,
      node,
      key,
    });
    return false;
  }
  const foreign = FOREIGN_SYNTAX.exec(pattern)?.[1];
  if (foreign) {
    const message = `In this pattern, ${foreign} matches those very characters and has no special meaning.`;
    context.warn({ code: "foreign-pattern", message, hint, node, key });
  }
  return true;
}

function compileFault(pattern: string, flags: string): string | undefined {
  try {
    RegExp(pattern, flags);
    return undefined;
  } catch (error) {
    return (error as Error).message.split(": ").at(-1)!.toLowerCase();
  }
}

const readPattern: KeywordReader = (schema, node, key, context) => {
  const pattern = textOf(node[key]);
  if (pattern === undefined) malformed("text", node, key, context, "Put it in quotes.");
  else if (checkPattern(pattern, node, key, context)) schema.pattern = pattern;
};

const readText: KeywordReader = (schema, node, key, context) => {
  const text = textOf(node[key]);
  if (text !== undefined) schema[key as "title"] = text;
  else
    context.warn({ code: "invalid-value", message: `${key} should be text, but is ${shown(node[key])}.`, node, key });
};

function flagAt(node: RawObject, key: string, context: KeywordContext): boolean | undefined {
  const flag = flagOf(node[key]);
  if (flag === undefined) malformed("true or false", node, key, context);
  else if (flag !== node[key]) misspelt(flag, node, key, context);
  return flag;
}

const readFlag: KeywordReader = (schema, node, key, context) => {
  const flag = flagAt(node, key, context);
  if (flag !== undefined) schema[key as "readOnly"] = flag;
};

const readNullable: KeywordReader = (schema, node, key, context) => {
  if (!flagAt(node, key, context)) return;
  schema.nullable = true;
  if (key === "nullable" && context.version !== 3) {
    fromOtherVersion(key, node, key, context, context.version === 2 ? "Write x-nullable." : 'Add "null" to the type.');
  }
};

const readExamples: KeywordReader = (schema, node, key, context) => {
  const examples = key === "example" ? [node[key]] : node[key];
  if (Array.isArray(examples))
    schema.examples =
      key === "example" ? [...(schema.examples ?? []), ...examples] : [...examples, ...(schema.examples ?? [])];
  else
    context.warn({
      code: "invalid-value",
      message: `A schema's examples should be a list, but are ${shown(examples)}.`,
      node,
      key,
    });
};

function each(
  reader: KeywordReader,
  ...keywords: (keyof SchemaObject | "example" | "x-nullable")[]
): [string, KeywordReader][] {
  return keywords.map((keyword) => [keyword, reader]);
}

/** The keywords that hold no schemas. */
export const VALUE_KEYWORDS: readonly [string, KeywordReader][] = [
  ...each(readType, "type"),
  ...each(readNullable, "nullable", "x-nullable"),
  ...each(readEnum, "enum"),
  ...each(readData, "const", "default"),
  ...each(readBound, "minimum", "maximum", "multipleOf"),
  ...each(readExclusiveBound, "exclusiveMinimum", "exclusiveMaximum"),
  ...each(readCount, "minLength", "maxLength", "minItems", "maxItems", "minContains", "maxContains"),
  ...each(readCount, "minProperties", "maxProperties"),
  ...each(readPattern, "pattern"),
  ...each(readText, "format", "contentMediaType", "contentEncoding", "title", "description"),
  ...each(readFlag, "uniqueItems", "deprecated", "readOnly", "writeOnly"),
  ...each(readExamples, "example", "examples"),
];
