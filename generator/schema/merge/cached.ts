import type { SchemaObject } from "../../load/document.js";
import type { SchemaContext } from "../context.js";

type Analysis<Result> = (schema: SchemaObject, context: SchemaContext) => Result;

/** Runs an analysis once for each schema of a run. */
export function cached<Result>(analyse: Analysis<Result>): Analysis<Result> {
  const runs = new WeakMap<SchemaContext, Map<SchemaObject, Result>>();
  return (schema, context) => {
    let results = runs.get(context);
    if (!results) runs.set(context, (results = new Map()));
    let result = results.get(schema);
    if (result === undefined && !results.has(schema)) results.set(schema, (result = analyse(schema, context)));
    return result as Result;
  };
}

let serial = 0;

/** Tells schemas apart within keys. It never reaches the output. */
export const serialOf: Analysis<number> = cached(() => serial++);
