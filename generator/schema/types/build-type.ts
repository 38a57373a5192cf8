/** Works out the type of a schema. Where TypeScript cannot say what a keyword demands, the type is the wider one. */
import type { Json, Schema, SchemaObject } from "../../load/document.js";
import { cached } from "../cached.js";
import { targetOf } from "../conjuncts.js";
import type { SchemaContext } from "../context.js";
import { buildObject, describesProperties, overriddenIn } from "./build-object.js";
import { type FilePlace, holdsFiles, isFile, placeOfItems } from "./files.js";
import * as Kind from "./kinds.js";
import { BASIC, intersection, kindsOfType, lazy, type LazyType, type TypeNode, union } from "./node.js";
import { isInt64, itemsOf, partsOf, splitParts, valuesOf } from "./parts.js";
import { tagOf } from "./tags.js";

export interface Place {
  context: SchemaContext;
  /** Schemas that the value meets too, whose type is written elsewhere: the one around a branch, for instance. */
  around: readonly Schema[];
  /** Whether defaults are filled in here. They are not within a branch. */
  fills: boolean;
  /** Whether the union around this branch has `null` already. */
  hasNull: boolean;
  files: FilePlace;
}

/** The schemas of one value, taken apart. */
export interface Conjunction {
  schemas: readonly Schema[];
  /** What is written in place. */
  own: SchemaObject[];
  references: string[];
  /** Its own parts, those of its references, and those around it. */
  all: SchemaObject[];
  place: Place;
}

export const startingPlace = (context: SchemaContext, files?: FilePlace): Place => ({
  context,
  around: [],
  fills: true,
  hasNull: false,
  files,
});

const typeOfObject = cached((schema, context) => buildType([schema], startingPlace(context)));

const lazyTypeOf = cached((schema, context) => lazy(() => typeOfObject(schema, context)));
const lazyUnfilledTypeOf = cached((schema, context) =>
  lazy(() => buildType([schema], { ...startingPlace(context), fills: false })),
);

export function typeOfSchema(schema: Schema, context: SchemaContext): TypeNode {
  return schema === true ? BASIC.unknown : schema === false ? BASIC.never : typeOfObject(schema, context);
}

export function buildType(schemas: readonly Schema[], place: Place): TypeNode {
  const { context, around } = place;
  const met = around.length === 0 ? schemas : [...around, ...schemas];
  const kinds = Kind.kindsOf(met, context);
  if (kinds === 0) return BASIC.never;

  const all = partsOf(met, context);
  const big = isInt64(all, context);
  // A named type knows nothing of the files and bigints that only this place makes of it, so it is spelled out.
  const { parts: own, references } = splitParts(schemas, context, (id) => {
    const target = targetOf(id, context);
    return (big && !isInt64(partsOf([target], context), context)) || holdsFiles(target, place.files, context);
  });
  const hasNull = (kinds & Kind.NULL) !== 0 && (kinds !== Kind.ANY || own.some((part) => part.nullable));
  const conjunction = { schemas, own, references, all, place };

  const type = own.some((part) => part.enum || part.const !== undefined)
    ? literals(valuesOf(all)!, kinds, big)
    : intersection(
        [
          ...references.map((id) => named(id, conjunction)),
          ownType(conjunction, kinds, big),
          ...choices(own, { ...place, around: met, fills: false, hasNull }),
        ],
        hasNull,
      );
  return hasNull && !place.hasNull && !(kindsOfType(type) & Kind.NULL) ? union([type, BASIC.null]) : type;
}

/** The type of a value within an object or array. */
export function innerType(schemas: readonly Schema[], place: Place, files: FilePlace, around: Schema[] = []): LazyType {
  const only = schemas.length === 1 && around.length === 0 && files === undefined ? schemas[0] : undefined;
  if (typeof only === "object") return (place.fills ? lazyTypeOf : lazyUnfilledTypeOf)(only, place.context);
  return lazy(() => buildType(schemas, { context: place.context, fills: place.fills, hasNull: false, around, files }));
}

function literals(values: readonly Json[], kinds: Kind.Kinds, big: boolean): TypeNode {
  const allowed = values.filter((value) => value !== null && Kind.kindOfValue(value) & kinds);
  return union(
    allowed.map((value) => ({
      form: "literal",
      value: big && Number.isInteger(value) ? BigInt(value as number) : value,
    })),
  );
}

function named(id: string, conjunction: Conjunction): TypeNode {
  const { context, fills } = conjunction.place;
  const schema = targetOf(id, context);
  return { form: "named", id, target: typeOfSchema(schema, context), fills, ...overriddenIn(schema, conjunction) };
}

/** What the keywords that are written in place say, apart from null and the choices. */
function ownType(conjunction: Conjunction, stated: Kind.Kinds, big: boolean): TypeNode {
  const { own, all, place } = conjunction;
  const file = isFile(all, place.files);
  const mayRestate = conjunction.references.length > 1 && describesProperties(all);
  const implied = Kind.impliedKinds(own) | (file ? Kind.STRING : 0) | (mayRestate ? Kind.OBJECT : 0);
  const kinds = stated === Kind.ANY ? implied : stated;
  if (kinds === 0) return BASIC.unknown;

  const types: TypeNode[] = [];
  if (kinds & Kind.STRING) types.push(file ? BASIC.file : BASIC.string);
  if (big && kinds & Kind.INTEGER) types.push(BASIC.bigint);
  if (kinds & (big ? Kind.FRACTION : Kind.NUMBER)) types.push(BASIC.number);
  if (kinds & Kind.BOOLEAN) types.push(BASIC.boolean);
  if (kinds & Kind.ARRAY) types.push(buildArray(conjunction));
  if (kinds & Kind.OBJECT) types.push(buildObject(conjunction));
  return union(types);
}

function buildArray({ own, all, place }: Conjunction): TypeNode {
  const { prefix, rest } = itemsOf(own);
  if (prefix.length === 0 && rest.length === 0) return BASIC.list;
  const maxItems = Math.min(...all.map((part) => part.maxItems ?? Infinity));
  const files = placeOfItems(place.files);
  const isClosed = rest.includes(false) || (prefix.length > 0 && maxItems <= prefix.length);
  return {
    form: "array",
    prefix: prefix.slice(0, maxItems).map((schemas) => innerType(schemas, place, files)),
    minItems: Math.max(...all.map((part) => part.minItems ?? 0)),
    rest: isClosed ? undefined : innerType(rest, place, files),
  };
}

/** One union for each `anyOf` and `oneOf`. */
function choices(own: readonly SchemaObject[], place: Place): TypeNode[] {
  return own.flatMap((part) =>
    [part.anyOf, part.oneOf].flatMap((branches) => {
      const tagged = branches?.map((branch, index) => [branch, tagOf(part, branches, index, place.context)]);
      return tagged ? union(tagged.map((schemas) => buildType(schemas, place))) : [];
    }),
  );
}
