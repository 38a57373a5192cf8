/** What the subschemas of a schema evaluate (JSON Schema Core §11), as far as that is known while generating. */
import type { Schema, SchemaObject } from "../load/document.js";
import { type Choice, choicesOf } from "./choices.js";
import { conjunctsOf } from "./conjuncts.js";
import type { SchemaContext } from "./context.js";

export type Condition = { choice: Choice; index: number } | { if: Schema; holds: boolean } | { present: string };

export interface Evaluation {
  /** If set, the rest is empty. */
  isAll: boolean;
  names: string[];
  patterns: string[];
  prefixLength: number;
  contains: Schema[];
  /** `owner` is the schema whose subschema it is. */
  conditional: { when: Condition; owner: SchemaObject; then: Evaluation }[];
}

export type Container = "object" | "array";

const nothing = (isAll: boolean): Evaluation => ({
  isAll,
  names: [],
  patterns: [],
  prefixLength: 0,
  contains: [],
  conditional: [],
});

const isEmpty = ({ isAll, prefixLength, names, patterns, contains, conditional }: Evaluation): boolean =>
  !isAll && prefixLength + names.length + patterns.length + contains.length + conditional.length === 0;

export function hasUnevaluated(schema: SchemaObject): boolean {
  return schema.unevaluatedProperties !== undefined || schema.unevaluatedItems !== undefined;
}

/** What `unevaluatedProperties` or `unevaluatedItems` of `schema` leaves to others. */
export function evaluationOf(schema: SchemaObject, container: Container, context: SchemaContext): Evaluation {
  return evaluate(schema, schema, container, context);
}

function evaluate(schema: Schema, root: SchemaObject, container: Container, context: SchemaContext): Evaluation {
  const evaluation = nothing(false);
  for (const owner of conjunctsOf(schema, context)) {
    const [rest, unevaluated] =
      container === "object"
        ? [owner.additionalProperties, owner.unevaluatedProperties]
        : [owner.items, owner.unevaluatedItems];
    if (rest !== undefined || (unevaluated !== undefined && owner !== root)) return nothing(true);
    if (container === "object") {
      evaluation.names.push(...Object.keys(owner.properties ?? {}));
      evaluation.patterns.push(...Object.keys(owner.patternProperties ?? {}));
    } else {
      evaluation.prefixLength = Math.max(evaluation.prefixLength, owner.prefixItems?.length ?? 0);
      if (owner.contains !== undefined) evaluation.contains.push(owner.contains);
    }
    for (const [when, branch] of conditionalSchemas(owner, container, context)) {
      const then = evaluate(branch, root, container, context);
      if (!isEmpty(then)) evaluation.conditional.push({ when, owner, then });
    }
  }
  return { ...evaluation, names: [...new Set(evaluation.names)], patterns: [...new Set(evaluation.patterns)] };
}

function conditionalSchemas(schema: SchemaObject, container: Container, context: SchemaContext): [Condition, Schema][] {
  const found = choicesOf(schema, context).flatMap((choice) =>
    choice.byKind[container].map((index): [Condition, Schema] => [{ choice, index }, choice.branches[index]!]),
  );
  if (schema.if !== undefined) {
    found.push([{ if: schema.if, holds: true }, { allOf: [schema.then ?? true, schema.if] }]);
    found.push([{ if: schema.if, holds: false }, schema.else ?? true]);
  }
  if (container === "object") {
    for (const [present, dependent] of Object.entries(schema.dependentSchemas ?? {}))
      found.push([{ present }, dependent]);
  }
  return found;
}
