/** A schema's shape, which tells the runtime how text from a URL, a header or a form becomes a typed value. */
import { type Code, code } from "../code/code.js";
import { literal } from "../code/escape.js";
import { camelCase, pascalCase } from "../code/identifiers.js";
import type { ModuleScope } from "../code/module-scope.js";
import type { Schema, SchemaObject } from "../load/document.js";
import type { SchemaContext } from "./context.js";
import { validatorFor } from "./functions.js";
import { type Reading, readingsOf } from "./shapes/readings.js";
import { type FilePlace, isFile, placeOfItems, placeOfProperties } from "./types/files.js";
import { isInt64, itemsOf, otherPropertiesOf, propertiesOf, splitParts } from "./types/parts.js";

export { fieldsOf } from "./shapes/fields.js";

interface Writer {
  scope: ModuleScope;
  context: SchemaContext;
  /** The named shapes that are in use and still have to be written. */
  pending: (() => void)[];
}

/** Where a value stands. `name` is the hint for the functions that its shape needs. */
interface Spot {
  name: string;
  files: FilePlace;
  isNested: boolean;
}

const STRING = literal("string");

/** An expression of the runtime's type `Shape`; undefined for `"string"`. With `files`, it is a multipart body's. */
export function shapeFor(
  schema: Schema,
  name: string,
  scope: ModuleScope,
  context: SchemaContext,
  options: { files?: boolean } = {},
): Code | undefined {
  const writer: Writer = { scope, context, pending: [] };
  const shape = shapeOf([schema], { name, files: options.files ? "body" : undefined, isNested: false }, writer);
  for (const write of writer.pending) write();
  return shape.toString() === STRING.toString() ? undefined : shape;
}

function shapeOf(schemas: readonly Schema[], spot: Spot, writer: Writer): Code {
  const readings = readingsOf(schemas, writer.context);
  if (!readings.some(({ type }) => type === "object" || type === "array")) return choose(readings, spot, writer);
  const id = firstReference(schemas, writer.context);
  if (id === undefined) return choose(readings, spot, writer);

  // What a reference leads to gets a constant: it may be used many times over, or contain itself.
  const { scope, context } = writer;
  const constant = scope.once(`shape ${spot.files} ${keyOf(schemas, context)}`, () => {
    const name = pascalCase(context.definitions.get(id)!.name);
    const claimed = scope.claim(`${camelCase(name)}Shape`);
    writer.pending.push(() => {
      const shape = choose(readings, { ...spot, name }, writer);
      scope.constants.push(code`const ${claimed}: ${scope.runtimeType("Shape")} = ${shape};`);
    });
    return claimed;
  });
  return spot.isNested ? code`() => ${constant}` : constant;
}

const branchesOf = (part: SchemaObject): Schema[] => [...(part.anyOf ?? []), ...(part.oneOf ?? [])];

function firstReference(schemas: readonly Schema[], context: SchemaContext): string | undefined {
  const { parts, references } = splitParts(schemas, context, () => false);
  const branches = parts.flatMap(branchesOf);
  return references[0] ?? (branches.length > 0 ? firstReference(branches, context) : undefined);
}

const numbers = new WeakMap<SchemaObject, number>();
let lastNumber = 0;

/** The same for lists of schemas that come to the same parts, apart from those that only refer or annotate. */
function keyOf(schemas: readonly Schema[], context: SchemaContext): string {
  const { parts } = splitParts(schemas, context, () => true);
  const telling = parts.filter((part) => Object.keys(part).some((keyword) => !SILENT.has(keyword)));
  for (const part of telling) if (!numbers.has(part)) numbers.set(part, ++lastNumber);
  return telling.map((part) => numbers.get(part)).join();
}

const SILENT = new Set(["$ref", "allOf", "title", "description", "examples", "deprecated", "default", "extensions"]);

/** One shape for the readings: the first that decodes and is valid wins, so the last needs no check. */
function choose(readings: readonly Reading[], spot: Spot, writer: Writer): Code {
  const shapes = readings.map((reading) => shapeOfReading(reading, spot, writer));
  const last = shapes.at(-1) ?? literal("any");
  const count = shapes.findLastIndex((shape) => shape.toString() !== last.toString()) + 1;
  if (count === 0) return last;

  const choices = new Map<string, Code>();
  for (const [index, { check, type }] of readings.slice(0, count).entries()) {
    const hint = `${spot.name}As${pascalCase(type)}`;
    const { scope, context } = writer;
    const validate = check === undefined ? undefined : validatorFor(check, hint, scope, context);
    const choice = literal({ shape: shapes[index], validate });
    choices.set(choice.toString(), choice);
  }
  return literal({ anyOf: [...choices.values(), { shape: last }] });
}

function shapeOfReading({ type, parts }: Reading, spot: Spot, writer: Writer): Code {
  const inner = (schemas: readonly Schema[], suffix: string, files: FilePlace): Code =>
    shapeOf(schemas, { name: spot.name + suffix, files, isNested: true }, writer);

  if (type === "array") {
    const { prefix, rest } = itemsOf(parts);
    const files = placeOfItems(spot.files);
    const prefixItems = prefix.map((schemas) => inner(schemas, "Item", files));
    return literal({ items: inner(rest, "Item", files), prefixItems: prefix.length > 0 ? prefixItems : undefined });
  }
  if (type === "object") {
    const files = placeOfProperties(spot.files);
    const others = otherPropertiesOf(parts);
    const properties = Array.from(propertiesOf(parts), ([name, schemas]) => [
      name,
      inner(schemas, pascalCase(name), files),
    ]);
    const rest = others.length === 0 || others.includes(false) ? undefined : inner(others, "Value", files);
    return literal({ properties: Object.fromEntries(properties), rest });
  }
  if ((type === "string" || type === "any") && isFile(parts, spot.files)) return literal("file");
  return literal(type === "integer" && isInt64(parts, writer.context) ? "bigint" : type);
}
