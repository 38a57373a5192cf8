import { didYouMean } from "../../diagnostics/closest.js";
import type { Json, JsonType, SchemaObject } from "../document.js";
import { flagOf, isContainer, type RawObject, shown, textOf } from "../raw.js";
import { fromOtherVersion, type KeywordReader, malformed, misspelt, type SchemaReading } from "./schema-reading.js";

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

const readType: KeywordReader = (schema, node, key, reading) => {
  const value = node[key];
  if (TYPES.includes(value as string)) {
    schema.type = [value as JsonType];
    return;
  }
  if (Array.isArray(value) && reading.version < 3.1) fromOtherVersion("A list of types", node, key, reading);
  const types = new Set<JsonType>();
  // YAML reads an unquoted null as a value, not as the name of a type.
  for (const written of Array.isArray(value) ? value : [value]) {
    const name = written === null ? "null" : (textOf(written)?.toLowerCase() ?? "?");
    const type = TYPES.includes(name) ? (name as JsonType) : TYPE_ALIASES.get(name);
    if (name === "any" || name === "")
      return malformed("a type", node, key, reading, "To allow any value, leave it out.");
    if (!type) {
      const hint = didYouMean(name, TYPES) ?? `The types are ${TYPES.join(", ")}.`;
      return reading.error({
        code: "unknown-type",
        message: `There is no type called ${shown(written)}.`,
        hint,
        node,
        key,
      });
    }
    if (name === "file") schema.format = "binary";
    if (type !== written && !(name === "file" && reading.version === 2)) {
      reading.warn({
        code: "invalid-keyword",
        message: `The type ${JSON.stringify(written)} is read as "${type}".`,
        node,
        key,
      });
    }
    types.add(type);
  }
  if (types.size > 0) schema.type = [...types];
  else malformed("at least one type", node, key, reading);
};

function numberAt(
  node: RawObject,
  key: string,
  reading: SchemaReading,
  wanted: string,
  isValid: (value: number) => boolean,
): number | undefined {
  const value = node[key];
  const number = typeof value === "string" && /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(value) ? Number(value) : value;
  if (typeof number !== "number" || !Number.isFinite(number) || !isValid(number)) {
    malformed(wanted, node, key, reading);
    return undefined;
  }
  if (number !== value) misspelt(number, node, key, reading);
  return number;
}

const readCount: KeywordReader = (schema, node, key, reading) => {
  const count = numberAt(
    node,
    key,
    reading,
    "a whole number, 0 or more",
    (value) => Number.isInteger(value) && value >= 0,
  );
  if (count !== undefined) schema[key as "minLength"] = count;
};

const readBound: KeywordReader = (schema, node, key, reading) => {
  const isStep = key === "multipleOf";
  const bound = numberAt(node, key, reading, isStep ? "above 0" : "a number", (value) => !isStep || value > 0);
  if (bound === undefined) return;
  // Draft 4 makes a bound exclusive with a flag beside it.
  const exclusive = key === "minimum" ? "exclusiveMinimum" : key === "maximum" ? "exclusiveMaximum" : undefined;
  schema[exclusive && flagOf(node[exclusive]) ? exclusive : (key as "minimum")] = bound;
  // Only an int64 is ever compared beyond 2^53, and the format itself enforces the ends of its range exactly.
  const isEndOfRange = Math.abs(bound) === 2 ** 63 && /^-?922337203685477580[78]$/.test(reading.writtenAs(bound) ?? "");
  if (node["format"] === "int64" && !isEndOfRange) warnIfRounded(bound, node, key, reading);
};

const readExclusiveBound: KeywordReader = (schema, node, key, reading) => {
  const inclusive = key === "exclusiveMinimum" ? "minimum" : "maximum";
  const flag = flagOf(node[key]);
  if (flag === undefined) {
    if (reading.version < 3.1 && typeof node[key] === "number") {
      fromOtherVersion(`A number as ${key}`, node, key, reading, `Write it as ${inclusive}, with ${key}: true.`);
    }
    readBound(schema, node, key, reading);
  } else if (flag && node[inclusive] === undefined) {
    reading.warn({ code: "invalid-keyword", message: `${key} has no effect without ${inclusive}.`, node, key });
  } else if (reading.version >= 3.1) {
    fromOtherVersion(`A flag as ${key}`, node, key, reading, `Give the bound itself as ${key}.`);
  }
};

function warnIfRounded(value: unknown, node: RawObject, key: string, reading: SchemaReading): void {
  if (isContainer(value)) for (const member of Object.values(value)) warnIfRounded(member, node, key, reading);
  if (typeof value !== "number" || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return;
  const written = reading.writtenAs(value);
  if (written === undefined) return;
  const message = `${written} in ${key} is too large to be held exactly, and is read as ${BigInt(value)}.`;
  reading.warn({ code: "inexact-number", message, node, key });
}

const readData: KeywordReader = (schema, node, key, reading) => {
  schema[key as "const" | "default"] = node[key] as Json;
  warnIfRounded(node[key], node, key, reading);
};

const readEnum: KeywordReader = (schema, node, key, reading) => {
  const values = node[key];
  if (!Array.isArray(values)) return malformed("a list", node, key, reading);
  schema.enum = values;
  warnIfRounded(values, node, key, reading);
  const unquoted = node["type"] === "string" ? values.findIndex((value) => /number|boolean/.test(typeof value)) : -1;
  if (unquoted >= 0) {
    const message = `${shown(values[unquoted])} is not a string, so no value can ever match it.`;
    reading.warn({ code: "invalid-keyword", message, hint: "Put it in quotes.", node: values, key: String(unquoted) });
  }
};

/** Reports a pattern that JavaScript cannot compile, or reads otherwise than its author meant. */
export function checkPattern(pattern: string, node: object, key: string, reading: SchemaReading): boolean {
  if (compileFault(pattern, "u") === undefined) return true;
  const fault = compileFault(pattern, "");
  const hint = "Patterns are ECMAScript regular expressions. An overlay can replace one that you cannot edit.";
  if (fault !== undefined) {
    reading.error({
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
    reading.warn({ code: "foreign-pattern", message, hint, node, key });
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

const readPattern: KeywordReader = (schema, node, key, reading) => {
  const pattern = textOf(node[key]);
  if (pattern === undefined) malformed("text", node, key, reading, "Put it in quotes.");
  else if (checkPattern(pattern, node, key, reading)) schema.pattern = pattern;
};

const readText: KeywordReader = (schema, node, key, reading) => {
  const text = textOf(node[key]);
  if (text !== undefined) schema[key as "title"] = text;
  else
    reading.warn({ code: "invalid-value", message: `${key} should be text, but is ${shown(node[key])}.`, node, key });
};

function flagAt(node: RawObject, key: string, reading: SchemaReading): boolean | undefined {
  const flag = flagOf(node[key]);
  if (flag === undefined) malformed("true or false", node, key, reading);
  else if (flag !== node[key]) misspelt(flag, node, key, reading);
  return flag;
}

const readFlag: KeywordReader = (schema, node, key, reading) => {
  const flag = flagAt(node, key, reading);
  if (flag !== undefined) schema[key as "readOnly"] = flag;
};

const readNullable: KeywordReader = (schema, node, key, reading) => {
  if (!flagAt(node, key, reading)) return;
  schema.nullable = true;
  if (key === "nullable" && reading.version !== 3) {
    fromOtherVersion(key, node, key, reading, reading.version === 2 ? "Write x-nullable." : 'Add "null" to the type.');
  }
};

const readExamples: KeywordReader = (schema, node, key, reading) => {
  const examples = key === "example" ? [node[key]] : node[key];
  if (Array.isArray(examples))
    schema.examples =
      key === "example" ? [...(schema.examples ?? []), ...examples] : [...examples, ...(schema.examples ?? [])];
  else
    reading.warn({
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
