/**
 * Finds the schemas whose functions must remember their results. At a fork, two subschemas go over the same value.
 * One fork doubles the work; forks within forks make it exponential. Two levels are cheaper left alone, so a fork
 * remembers only where two of its routes each lead through two more, as those of a recursive schema do.
 */
import type { Schema, SchemaObject } from "../load/document.js";
import { choicesOf } from "./choices.js";
import { conjunctsOf, partsOf } from "./conjuncts.js";
import type { SchemaContext } from "./context.js";
import { hasUnevaluated } from "./evaluation.js";
import { reaching, type SchemaTest } from "./reach.js";
import { allSubschemas, branchesOf, childrenOf, hasSubschemas } from "./subschemas.js";
import { needsChanging, needsSending } from "./transforms/work.js";

/** The most routes that one value takes from `schema` into subschemas that are `heavy`. */
function routes(schema: SchemaObject, context: SchemaContext, isHeavy: SchemaTest): number {
  const count = (schemas: readonly (Schema | undefined)[]): number =>
    schemas.filter((inner) => isHeavy(inner, context)).length;
  const children = Math.min(1, count(childrenOf(schema)));
  const direct =
    (schema.uniqueItems ? 2 * children : children) +
    count([...Object.values(schema.patternProperties ?? {}), schema.contains, schema.not, schema.if]) +
    count([...partsOf(schema, context), ...Object.values(schema.dependentSchemas ?? {})]) +
    Math.min(1, count([schema.then, schema.else]));

  let chosen = 0;
  let isTried = schema.if !== undefined;
  for (const { branches, byKind, tag } of choicesOf(schema, context)) {
    const objects = tag ? [...tag.cases.values(), tag.whenMissing, tag.whenUnknown] : [byKind.object];
    const lists = [...objects, byKind.array, byKind.string, byKind.number, byKind.boolean, byKind.null];
    chosen += lists.reduce((most, indexes) => Math.max(most, count(indexes.map((index) => branches[index]))), 0);
    isTried ||= lists.some((indexes) => indexes.length > 1);
  }

  // Receivers, senders and the `unevaluated` keywords try the branches again.
  const total = direct + chosen;
  if (total !== 1) return total;
  const isTriedAgain = isTried && (needsChanging(schema, context) || needsSending(schema, context));
  return isTriedAgain || asksAgain(schema, context) ? 2 : 1;
}

function asksAgain(schema: SchemaObject, context: SchemaContext): boolean {
  if (!hasUnevaluated(schema)) return false;
  return conjunctsOf(schema, context).some(
    (conjunct) => branchesOf(conjunct).length > 0 || conjunct.contains !== undefined,
  );
}

function canFork(schema: SchemaObject): boolean {
  const { allOf, anyOf, oneOf, patternProperties, dependentSchemas, uniqueItems, $ref, not, contains } = schema;
  if ($ref !== undefined && Object.keys(schema).length > 1) return true;
  return [allOf, anyOf, oneOf, patternProperties, dependentSchemas, uniqueItems, not, contains, schema.if].some(
    (value) => value !== undefined,
  );
}

const forksInto =
  (isHeavy: SchemaTest) =>
  (schema: SchemaObject, context: SchemaContext): boolean =>
    canFork(schema) && routes(schema, context, isHeavy) > 1;

const isComposite: SchemaTest = (schema) => typeof schema === "object" && hasSubschemas(schema);
const reachesFork = reaching(allSubschemas, forksInto(isComposite));
const reachesTwoLevels = reaching(allSubschemas, forksInto(reachesFork));

export const isFork: (schema: SchemaObject, context: SchemaContext) => boolean = forksInto(reachesTwoLevels);
