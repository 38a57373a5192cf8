/** `readOnly` and `writeOnly`, and what else the keywords beside a branch or a base change about its meaning. */
import type { Schema, SchemaObject } from "../../load/document.js";
import { cached } from "./cached.js";
import type { SchemaContext } from "../context.js";
import { branchListsOf, sourcesOf } from "./conjunction.js";
import { BITS, bitsOf, NOT_NULL } from "./kinds.js";

export type Mark = "readOnly" | "writeOnly";

/** The names of the properties that have each mark. */
export type Marked = Readonly<Record<Mark, ReadonlySet<string>>>;

export interface Surroundings extends Marked {
  isBigint: boolean;
  isBinary: boolean;
}

const NO_NAMES: ReadonlySet<string> = new Set();

export const NOTHING_AROUND: Surroundings = {
  readOnly: NO_NAMES,
  writeOnly: NO_NAMES,
  isBigint: false,
  isBinary: false,
};

/** A union counts where every branch but null has the mark, which is how generators write an optional secret. */
export function hasMark(schema: Schema, mark: Mark, context: SchemaContext): boolean {
  if (typeof schema === "boolean") return false;
  const isComposed = (schema.$ref ?? schema.allOf ?? schema.anyOf ?? schema.oneOf) !== undefined;
  return isComposed ? composedMarks[mark](schema, context) : schema[mark] === true;
}

const composedMark = (mark: Mark): ((schema: SchemaObject, context: SchemaContext) => boolean) =>
  cached((schema, context) =>
    sourcesOf(schema, context).some(
      (source) =>
        source[mark] === true ||
        branchListsOf(source).some((branches) => {
          const counted = branches.filter((one) => bitsOf(one, context) & NOT_NULL || hasMark(one, mark, context));
          return counted.length > 0 && counted.every((branch) => hasMark(branch, mark, context));
        }),
    ),
  );

const composedMarks = { readOnly: composedMark("readOnly"), writeOnly: composedMark("writeOnly") };

/** What `sources` and what is `around` them say to their branches and bases. */
export function surroundingsOf(
  sources: readonly SchemaObject[],
  around: Surroundings,
  context: SchemaContext,
): Surroundings {
  const marked = (mark: Mark): ReadonlySet<string> => {
    let names: Set<string> | undefined;
    for (const { properties } of sources) {
      for (const name in properties) {
        if (hasMark(properties[name]!, mark, context)) (names ??= new Set(around[mark])).add(name);
      }
    }
    return names ?? around[mark];
  };
  const [readOnly, writeOnly] = [marked("readOnly"), marked("writeOnly")];
  const isBigint = around.isBigint || (context.int64 === "bigint" && sources.some(({ format }) => format === "int64"));
  const isBinary = around.isBinary || sources.some(standsForBytes);
  const isPlain = readOnly.size + writeOnly.size === 0 && !isBigint && !isBinary;
  return isPlain ? NOTHING_AROUND : { readOnly, writeOnly, isBigint, isBinary };
}

function standsForBytes({ format, contentMediaType, contentEncoding }: SchemaObject): boolean {
  return format === "binary" || (contentMediaType !== undefined && contentEncoding === undefined);
}

/** The part of `around` that changes what `schema` means, such as `readOnly` on a property that it requires. */
export function relevantTo(schema: Schema, around: Surroundings, context: SchemaContext): Surroundings | undefined {
  if (around === NOTHING_AROUND || typeof schema === "boolean") return undefined;
  const own = ownSurroundings(schema, context);
  const bits = bitsOf(schema, context);
  const excused = (mark: Mark): Set<string> =>
    new Set([...around[mark]].filter((name) => !own[mark].has(name) && requiredAnywhere(schema, context).has(name)));
  const [readOnly, writeOnly] = [excused("readOnly"), excused("writeOnly")];
  const isBigint = around.isBigint && !own.isBigint && (bits & BITS.number) !== 0;
  const isBinary = around.isBinary && !own.isBinary && (bits & BITS.string) !== 0;
  return readOnly.size + writeOnly.size > 0 || isBigint || isBinary
    ? { readOnly, writeOnly, isBigint, isBinary }
    : undefined;
}

const ownSurroundings = cached((schema, context) =>
  surroundingsOf(sourcesOf(schema, context), NOTHING_AROUND, context),
);

const requiredAnywhere = cached((schema, context): ReadonlySet<string> => {
  const names = sourcesOf(schema, context).flatMap((source) => {
    const inner = [
      ...branchListsOf(source).flat(),
      ...Object.values(source.dependentSchemas ?? {}),
      source.then,
      source.else,
    ];
    return [
      ...(source.required ?? []),
      ...Object.values(source.dependentRequired ?? {}).flat(),
      ...inner.flatMap((one) => (typeof one === "object" ? [...requiredAnywhere(one, context)] : [])),
    ];
  });
  return new Set(names);
});
