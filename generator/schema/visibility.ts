/** `readOnly` and `writeOnly`. */
import type { Schema } from "../load/document.js";
import { cached } from "./cached.js";
import { conjunctsOf, unionsOf } from "./conjuncts.js";
import type { SchemaContext } from "./context.js";
import { kindsOf } from "./kinds.js";

export type Mark = "readOnly" | "writeOnly";

/** The names of the properties that have each mark. */
export type Marked = Readonly<Record<Mark, ReadonlySet<string>>>;

export const UNMARKED: Marked = { readOnly: new Set(), writeOnly: new Set() };

/** A union counts where every branch but null has the mark, which is how generators write an optional secret. */
export function hasMark(schema: Schema, mark: Mark, context: SchemaContext): boolean {
  if (typeof schema === "boolean") return false;
  if (!(schema.$ref ?? schema.allOf ?? schema.anyOf ?? schema.oneOf)) return schema[mark] === true;
  return conjunctsOf(schema, context).some(
    (conjunct) =>
      conjunct[mark] === true ||
      unionsOf(conjunct).some((branches) => {
        const marks = branches.map((branch) => marksOf(branch, context)[mark]);
        const isNull = (branch: Schema): boolean => kindsOf(branch, context).every((kind) => kind === "null");
        return marks.includes(true) && branches.every((branch, index) => marks[index] || isNull(branch));
      }),
  );
}

const branchMarks = cached((schema, context) => ({
  readOnly: hasMark(schema, "readOnly", context),
  writeOnly: hasMark(schema, "writeOnly", context),
}));

export function marksOf(schema: Schema, context: SchemaContext): Record<Mark, boolean> {
  return typeof schema === "boolean" ? { readOnly: false, writeOnly: false } : branchMarks(schema, context);
}

/** The marked properties of a schema, through `$ref` and `allOf`, together with those marked `around` it. */
export function markedProperties(schema: Schema, context: SchemaContext, around: Marked = UNMARKED): Marked {
  const own = typeof schema === "boolean" ? UNMARKED : ownMarked(schema, context);
  if (own === UNMARKED || around === UNMARKED) return own === UNMARKED ? around : own;
  return {
    readOnly: new Set([...around.readOnly, ...own.readOnly]),
    writeOnly: new Set([...around.writeOnly, ...own.writeOnly]),
  };
}

const ownMarked = cached((schema, context): Marked => {
  let marked: Record<Mark, Set<string>> | undefined;
  for (const { properties } of conjunctsOf(schema, context)) {
    for (const name in properties) {
      for (const mark of ["readOnly", "writeOnly"] as const) {
        if (!hasMark(properties[name]!, mark, context)) continue;
        marked ??= { readOnly: new Set(), writeOnly: new Set() };
        marked[mark].add(name);
      }
    }
  }
  return marked ?? UNMARKED;
});
