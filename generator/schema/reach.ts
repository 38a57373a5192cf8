import type { Schema, SchemaObject } from "../load/document.js";
import type { Analysis } from "./cached.js";
import type { SchemaContext } from "./context.js";
import { hasSubschemas } from "./subschemas.js";

export type SchemaTest = (schema: Schema | undefined, context: SchemaContext) => boolean;

/** Asks whether a schema leads along `edges` to one that `isGoal`. Each schema of a run is visited once. */
export function reaching(edges: Analysis<readonly (Schema | undefined)[]>, isGoal: Analysis<boolean>): SchemaTest {
  const runs = new WeakMap<SchemaContext, Map<SchemaObject, boolean>>();

  return (start, context) => {
    if (typeof start !== "object") return false;
    if (!hasSubschemas(start)) return isGoal(start, context);
    let answers = runs.get(context);
    if (!answers) runs.set(context, (answers = new Map()));
    const known = answers.get(start);
    if (known !== undefined) return known;

    // References form cycles, so all that is new is explored first, and each yes is then passed back.
    const parents = new Map<SchemaObject, SchemaObject[]>([[start, []]]);
    const found = new Set<SchemaObject>();
    for (const schema of parents.keys()) {
      if (isGoal(schema, context)) {
        found.add(schema);
        continue;
      }
      for (const next of edges(schema, context)) {
        if (typeof next !== "object") continue;
        const answer = hasSubschemas(next) ? answers.get(next) : isGoal(next, context);
        if (answer) found.add(schema);
        if (answer !== undefined) continue;
        if (!parents.get(next)?.push(schema)) parents.set(next, [schema]);
      }
    }
    for (const schema of found) for (const parent of parents.get(schema)!) found.add(parent);
    for (const schema of parents.keys()) answers.set(schema, found.has(schema));
    return found.has(start);
  };
}
