/** The ways in which text can be read as a value of a schema, in the order in which they are tried. */
import type { JsonType, Schema, SchemaObject } from "../../load/document.js";
import type { SchemaContext } from "../context.js";
import * as Kind from "../types/kinds.js";
import { partsOf, valuesOf } from "../types/parts.js";

export interface Reading {
  type: JsonType | "any";
  /** All that the value must meet when it is read this way. */
  parts: SchemaObject[];
  /** What a value read this way has to meet for the reading to win; undefined if decoding is proof enough. */
  check: Schema | undefined;
}

/** Several choices side by side multiply. Past this many readings, the later choices are left to the validator. */
const MAX_COMBINATIONS = 256;

export function readingsOf(schemas: readonly Schema[], context: SchemaContext): Reading[] {
  const readings = expand(schemas, [], new Set(), 1, context).filter(({ type }) => type !== "null");
  // Any other reading comes before null, so that the text "null" stays text where text is allowed.
  const kinds = Kind.kindsOf(schemas, context);
  const takesAll = readings.some(({ type, check }) => type === "any" || (type === "string" && check === undefined));
  const isScalar = !readings.some(({ type }) => type === "object" || type === "array");
  if (kinds & Kind.NULL && !takesAll && isScalar) readings.push({ type: "null", parts: [], check: undefined });
  return readings;
}

function expand(
  schemas: readonly Schema[],
  chosen: readonly Schema[],
  settled: ReadonlySet<Schema[]>,
  combinations: number,
  context: SchemaContext,
): Reading[] {
  const met = [...schemas, ...chosen];
  const parts = partsOf(met, context);
  const open = parts
    .flatMap((part) => [part.anyOf, part.oneOf])
    .filter((branches) => branches !== undefined && !settled.has(branches));
  const branches = open[0];
  if (branches && (combinations === 1 || combinations * branches.length <= MAX_COMBINATIONS)) {
    const further = new Set([...settled, branches]);
    return branches.flatMap((branch) =>
      expand(schemas, [...chosen, branch], further, combinations * branches.length, context),
    );
  }

  const isPlain = parts.every((part) => Object.keys(part).every((keyword) => PLAIN.has(keyword)));
  const types = typesOf(parts, Kind.kindsOf(met, context));
  // Without a type, a number that is out of bounds must stay a number: as text it would be valid.
  const isSettled = isPlain || (chosen.length === 0 && types.includes("any"));
  const check = isSettled ? undefined : checkOf(schemas, chosen, context);
  return types.map((type) => ({ type, parts, check }));
}

/** Keywords that refuse no value of the right type, or whose schemas are among the parts. */
const PLAIN = new Set(
  "type nullable $ref allOf anyOf oneOf title description default examples deprecated readOnly writeOnly extensions".split(
    " ",
  ),
);

/** The branch alone where nothing around it limits the value, as a named branch has a validator already. */
function checkOf(schemas: readonly Schema[], chosen: readonly Schema[], context: SchemaContext): Schema {
  const isBare = (part: SchemaObject): boolean =>
    Object.keys(part).every((keyword) => PLAIN.has(keyword) || keyword === "discriminator");
  const standsAlone = chosen.length > 0 && partsOf([...schemas, ...chosen.slice(0, -1)], context).every(isBare);
  const isDiscriminated = partsOf(schemas, context).some((part) => part.discriminator);
  const all = standsAlone && !isDiscriminated ? chosen.slice(-1) : [...schemas, ...chosen];
  return all.length === 1 ? all[0]! : { allOf: all };
}

const ALL_TYPES: readonly JsonType[] = ["boolean", "number", "integer", "array", "object", "string"];

const NUMBER_KEYWORDS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"] as const;

/** In the order in which the schema names them. */
function typesOf(parts: readonly SchemaObject[], stated: Kind.Kinds): Reading["type"][] {
  const kinds = stated === Kind.ANY ? Kind.impliedKinds(parts) : stated;
  if (stated === Kind.ANY && kinds === 0) {
    const isBounded = parts.some((part) => NUMBER_KEYWORDS.some((keyword) => part[keyword] !== undefined));
    return isBounded ? ["number", "any"] : ["any"];
  }
  const named = [...(valuesOf(parts)?.map(Kind.typeOfValue) ?? []), ...parts.flatMap((part) => part.type ?? [])];
  const types = [...named, ...ALL_TYPES]
    .filter((type) => kinds & Kind.KINDS_OF_TYPE[type])
    .map((type) => (type === "number" || type === "integer" ? (kinds & Kind.FRACTION ? "number" : "integer") : type));
  return [...new Set(types)];
}
