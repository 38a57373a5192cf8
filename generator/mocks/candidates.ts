/** Values that may meet a list of schemas, the most natural first. The caller checks them. */
import type { Json, JsonType, Schema, SchemaObject } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import * as Kind from "../schema/types/kinds.js";
import { partsOf, valuesOf } from "../schema/types/parts.js";
import { tagOf } from "../schema/types/tags.js";
import { arraysFor, objectsFor } from "./containers.js";
import { numbersFor } from "./numbers.js";
import { stringsFor } from "./strings.js";

export interface Wish {
  context: SchemaContext;
  /** Asks for a different value from those of lower numbers, for `uniqueItems`. */
  nth: number;
  /** Whether objects get their optional properties, and arrays an item. */
  isFull: boolean;
  /** A value for a property or an item; undefined if none was found. */
  inner(schemas: readonly Schema[], nth: number): Json | undefined;
}

/** Choices side by side multiply, so the search gives up after this many combinations of branches. */
const MAX_COMBINATIONS = 200;

export function* candidatesFor(schemas: readonly Schema[], wish: Wish): Iterable<Json> {
  let count = 0;
  for (const met of combinations(schemas, new Set(), wish.context)) {
    if (count++ === MAX_COMBINATIONS) break;
    const kinds = Kind.kindsOf(met, wish.context) & ~Kind.NULL;
    if (kinds !== 0) yield* valuesFor(met, kinds, wish);
  }
  if (Kind.kindsOf(schemas, wish.context) & Kind.NULL) yield null;
}

/** The schemas together with one branch of each of their choices and conditions. */
function* combinations(
  schemas: readonly Schema[],
  settled: ReadonlySet<object>,
  context: SchemaContext,
): Iterable<readonly Schema[]> {
  for (const part of partsOf(schemas, context)) {
    const branches = [part.oneOf, part.anyOf].find((list) => list && !settled.has(list));
    const isCondition = !branches && part.if !== undefined && !settled.has(part);
    if (!branches && !isCondition) continue;
    const options = branches?.map((branch, index) => [branch, tagOf(part, branches, index, context, true)]) ?? [
      [part.if!, part.then ?? true],
      [part.else ?? true],
    ];
    const further = new Set([...settled, branches ?? part]);
    for (const option of options) yield* combinations([...schemas, ...option], further, context);
    return;
  }
  yield schemas;
}

function* valuesFor(schemas: readonly Schema[], kinds: Kind.Kinds, wish: Wish): Iterable<Json> {
  const parts = partsOf(schemas, wish.context);
  const outermostFirst = parts.toReversed();
  const given = [...outermostFirst.flatMap((part) => part.examples ?? []), ...defaultsOf(outermostFirst, wish)];
  const listed = valuesOf(parts)?.filter((value) => value !== null);
  const known = [...new Set([...given.filter((value) => value !== null), ...(listed ?? [])])];
  yield* known.slice(wish.nth);
  if (listed) return yield* listed;

  for (const type of typesOf(parts, kinds)) {
    if (type === "object") yield* objectsFor(schemas, parts, wish);
    else if (type === "array") yield* arraysFor(parts, wish);
    else if (type === "string") yield* stringsFor(parts, wish.nth);
    else if (type === "number") yield* numbersFor(parts, wish.nth, !(kinds & Kind.FRACTION));
    else yield* wish.nth % 2 === 0 ? [true, false] : [false, true];
  }
}

/** A default such as `[]` or `""` is valid, but shows nothing of the schema. */
function defaultsOf(parts: readonly SchemaObject[], wish: Wish): Json[] {
  const defaults = parts.flatMap((part) => (part.default === undefined ? [] : [part.default]));
  return wish.isFull ? defaults.filter((value) => typeof value !== "object" && value !== "") : defaults;
}

const TYPES = ["object", "array", "string", "number", "boolean"] as const satisfies JsonType[];

/** The types that the keywords speak of come first. */
function typesOf(parts: readonly SchemaObject[], kinds: Kind.Kinds): (typeof TYPES)[number][] {
  let likely = Kind.impliedKinds(parts);
  for (const part of parts) {
    if ((part.pattern ?? part.minLength ?? part.maxLength ?? part.format) !== undefined) likely |= Kind.STRING;
    if ((part.minimum ?? part.maximum ?? part.multipleOf) !== undefined) likely |= Kind.NUMBER;
    if (part.type?.includes("integer") || part.type?.includes("number")) likely |= Kind.NUMBER;
  }
  const among = (some: Kind.Kinds): (typeof TYPES)[number][] => TYPES.filter((type) => some & Kind.KINDS_OF_TYPE[type]);
  // Properties without a `type` mean an object, although any string would be valid too.
  const isImplied = kinds === (Kind.ANY & ~Kind.NULL) && Kind.impliedKinds(parts) !== 0;
  return isImplied ? among(Kind.impliedKinds(parts)) : [...among(kinds & likely), ...among(kinds & ~likely)];
}
