import type { Json, Schema, SchemaObject } from "../load/document.js";
import { accepts } from "./accepts.js";
import { isBigint } from "./bigints.js";
import { cached } from "./cached.js";
import { schemasOfItem, schemasOfProperty } from "./children.js";
import { conjunctsOf, propertiesOf } from "./conjuncts.js";
import type { SchemaContext } from "./context.js";

/** The default of a schema, if it has a valid one. */
export function defaultOf(schema: Schema, context: SchemaContext): Json | bigint | undefined {
  const value = validDefault([schema], context);
  return typeof value === "number" && isBigint(schema, context) ? BigInt(value) : value;
}

/** The default of a value that all of `schemas` describe. One that cannot be filled in is reported. */
export function validDefault(schemas: readonly Schema[], context: SchemaContext): Json | undefined {
  const owner = ownerOfDefault(schemas, context);
  if (!owner) return undefined;
  const value = owner.default as Json;
  const isValid = schemas.every((schema) => accepts(schema, value, context, "request"));
  if (isValid && !isEndless(value, schemas, [owner], context)) return value;

  const state = reportState(owner, context);
  if (!state.isReported) {
    state.isReported = true;
    context.reporter.warn({
      code: "invalid-default",
      message: isValid
        ? "This default would be filled into itself without end, so it is not filled in."
        : "This default is not valid against its schema, so it is not filled in.",
      hint: value === null ? "Remove it, or let the schema allow null." : "Correct it or remove it.",
      node: owner,
      key: "default",
    });
  }
  return undefined;
}

const reportState = cached(() => ({ isReported: false }));

function ownerOfDefault(schemas: readonly Schema[], context: SchemaContext): SchemaObject | undefined {
  for (const schema of schemas) {
    const owner = conjunctsOf(schema, context).find((conjunct) => conjunct.default !== undefined);
    if (owner) return owner;
  }
  return undefined;
}

/** A default gets the defaults of its own properties, which in a recursive schema may lead back to one being filled. */
function isEndless(value: Json, schemas: readonly Schema[], filling: SchemaObject[], context: SchemaContext): boolean {
  if (typeof value !== "object" || value === null) return false;
  const conjuncts = schemas.flatMap((schema) => conjunctsOf(schema, context));
  const inside = (key: string): Schema[] =>
    conjuncts.flatMap((conjunct) => {
      const found = Array.isArray(value) ? schemasOfItem(conjunct, Number(key)) : schemasOfProperty(conjunct, key);
      const rest = Array.isArray(value) ? conjunct.unevaluatedItems : conjunct.unevaluatedProperties;
      return found.length === 0 && rest !== undefined ? [rest] : found;
    });
  if (Object.entries(value).some(([key, item]) => isEndless(item, inside(key), filling, context))) return true;
  if (Array.isArray(value)) return false;
  return [...propertiesOf(conjuncts)].some(([name, declared]) => {
    const owner = Object.hasOwn(value, name) ? undefined : ownerOfDefault(declared, context);
    if (!owner || !declared.every((schema) => accepts(schema, owner.default as Json, context, "request"))) return false;
    return filling.includes(owner) || isEndless(owner.default as Json, inside(name), [...filling, owner], context);
  });
}
