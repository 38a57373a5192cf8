/** A form's shape, which tells the runtime how text from a URL, a header or a form body becomes a typed value. */
import { type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import { camelCase, pascalCase } from "../../code/identifiers.js";
import type { Form } from "../../schema/form.js";
import { formOf } from "../../schema/normal-form.js";
import type { ModuleWriter } from "../modules/module.js";
import { Site } from "../site.js";
import { othersOf } from "../types/build-object.js";
import { type FileLevel, isFile, levelOfItems, levelOfProperties } from "../types/files.js";
import { validatorOf } from "../validators/validator.js";
import { type Reading, readingsOf } from "./readings.js";

interface ShapeWriter extends ModuleWriter {
  /** The named shapes that are in use and still have to be written. */
  pending: (() => void)[];
}

/** Where a value stands. `name` is the hint for the functions that its shape needs. */
interface Spot {
  name: string;
  files: FileLevel;
  isNested: boolean;
}

const isContainer = ({ type }: Reading): boolean => type === "object" || type === "array";

/** An expression of the runtime's type `Shape`; undefined for `"string"`. With `files`, it is a multipart body's. */
export function shapeFor(form: Form, name: string, module: ModuleWriter, files: boolean = false): Code | undefined {
  if (scalarShapeOf(form) === "string") return undefined;
  const writer: ShapeWriter = { pending: [], scope: module.scope, context: module.context };
  const shape = shapeOf([form], { name, files: files ? "body" : undefined, isNested: false }, writer);
  for (const write of writer.pending) write();
  return shape;
}

/** Whether it is one type of scalar, or a list of those. */
export function hasPlainShape(form: Form): boolean {
  const readings = readingsOf(form);
  const { prefixItems, items } = readings[0]?.form.array ?? {};
  const isList = readings.length === 1 && readings[0]!.type === "array" && prefixItems!.length === 0;
  return ![undefined, "any"].includes(scalarShapeOf(isList && items ? items : form));
}

/** Undefined unless every reading gives the same scalar. */
function scalarShapeOf(form: Form): string | undefined {
  const readings = readingsOf(form);
  const shapes = new Set(readings.map((reading) => shapeOfScalar(reading, undefined)));
  return shapes.size === 1 && !readings.some(isContainer) ? [...shapes][0] : undefined;
}

function shapeOfScalar({ type, form }: Reading, files: FileLevel): string {
  if ((type === "string" || type === "any") && isFile(form, files)) return "file";
  return type === "integer" && form.number.isBigint ? "bigint" : type;
}

/** The shape of a value that meets one of `forms`. */
function shapeOf(forms: readonly Form[], spot: Spot, writer: ShapeWriter): Code {
  const readings = forms.flatMap(readingsOf);
  const id = readings.some(isContainer) ? firstReference(forms) : undefined;
  if (id === undefined) return choose(readings, spot, writer);

  // What a reference leads to gets a constant: it may be used many times over, or contain itself.
  const { scope, context } = writer;
  const constant = scope.once(`shape ${spot.files} ${forms.map(keyOf).join("|")}`, () => {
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

function firstReference(forms: readonly Form[]): string | undefined {
  const [reference] = forms.flatMap((form) => form.reference ?? form.bases);
  const branches = forms.flatMap(({ unions }) => unions.flatMap((choice) => choice.branches.map(({ form }) => form)));
  return reference?.id ?? (branches.length > 0 ? firstReference(branches) : undefined);
}

const keyOf = (form: Form): string => `${(form.reference?.target ?? form).id} ${form.kinds.includes("null")}`;

/** One shape for the readings: the first that decodes and is valid wins, so the last needs no check. */
function choose(readings: readonly Reading[], spot: Spot, writer: ShapeWriter): Code {
  const shapes = readings.map((reading) => shapeOfReading(reading, spot, writer));
  const last = shapes.at(-1) ?? literal("any");
  const count = shapes.findLastIndex((shape) => shape.toString() !== last.toString()) + 1;
  if (count === 0) return last;

  const choices = new Map<string, Code>();
  for (const [index, { check, type }] of readings.slice(0, count).entries()) {
    const site = Site.root(`${spot.name}As${pascalCase(type)}`, writer.scope, writer.context);
    const choice = literal({
      shape: shapes[index],
      validate: check && !check.isAnything ? validatorOf(check, site) : undefined,
    });
    choices.set(choice.toString(), choice);
  }
  return literal({ anyOf: [...choices.values(), { shape: last }] });
}

function shapeOfReading(reading: Reading, spot: Spot, writer: ShapeWriter): Code {
  const { type, form } = reading;
  const anything = formOf(true, writer.context);
  const inner = (forms: readonly Form[], suffix: string, files: FileLevel): Code =>
    shapeOf(forms, { name: spot.name + suffix, files, isNested: true }, writer);

  if (type === "array") {
    const files = levelOfItems(spot.files);
    const prefixItems = form.array.prefixItems.map((item) => inner([item], "Item", files));
    const items = inner([form.array.items ?? anything], "Item", files);
    return literal({ items, prefixItems: prefixItems.length > 0 ? prefixItems : undefined });
  }
  if (type !== "object") return literal(shapeOfScalar(reading, spot.files));

  const files = levelOfProperties(spot.files);
  const properties = [...form.object.properties.values()]
    .filter((property) => property.declaredIn.length > 0)
    .map((property) => [property.name, inner([property.form], pascalCase(property.name), files)]);
  const others = othersOf(form);
  const { patternProperties, additionalProperties = anything } = form.object;
  const rest = others === "free" ? [...patternProperties.map((each) => each.form), additionalProperties] : others;
  return literal({
    properties: Object.fromEntries(properties),
    rest: Array.isArray(rest) ? inner(rest, "Value", files) : undefined,
  });
}
