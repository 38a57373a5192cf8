/** `unevaluatedProperties` and `unevaluatedItems`. */
import { type Code, code } from "../../code/code.js";
import type { SchemaObject } from "../../load/document.js";
import { evaluatedTests, type Inspector } from "../emit/evaluated.js";
import type { Site } from "../emit/site.js";
import { guarded } from "../../emit/statements.js";
import { type Container, evaluationOf } from "../evaluation.js";
import { matchesCall } from "../validator.js";
import { eachItem } from "./arrays.js";
import { eachProperty } from "./other-properties.js";

const AS_IT_IS: Inspector = {
  matches: (schema, subject, site) => matchesCall(schema, subject, site),
  read: (name, site) => site.read(name),
};

export function unevaluatedStatements(schema: SchemaObject, container: Container, site: Site): Code[] {
  const rest = container === "object" ? schema.unevaluatedProperties : schema.unevaluatedItems;
  if (rest === undefined) return [];
  const evaluation = evaluationOf(schema, container, site.context);
  if (evaluation.isAll) return [];

  let setup: Code[] = [];
  const skips = (): Code[] => {
    const evaluated = evaluatedTests({ ...evaluation, prefixLength: 0 }, container, code`value[index]`, AS_IT_IS, site);
    setup = evaluated.setup;
    return evaluated.tests;
  };
  const inner = site.child("Rest");
  const loop =
    container === "object" ? eachProperty(rest, skips, inner) : eachItem(rest, evaluation.prefixLength, skips, inner);
  // A branch that fails evaluates nothing, and its properties would all be called extra.
  return setup.length === 0 ? loop : guarded([code`faults === undefined`], [...setup, ...loop]);
}
