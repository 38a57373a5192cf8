import type { Schema } from "../load/document.js";
import { conjunctsOf } from "./conjuncts.js";
import type { SchemaContext } from "./context.js";
import { kindsOf } from "./kinds.js";
import { reaching } from "./reach.js";
import { describingSubschemas } from "./subschemas.js";

/** Whether a number of this schema reaches the view as a bigint. */
export function isBigint(schema: Schema, context: SchemaContext): boolean {
  return (
    context.int64 === "bigint" &&
    conjunctsOf(schema, context).some(({ format }) => format === "int64") &&
    kindsOf(schema, context).includes("number")
  );
}

const reachesBigint = reaching(describingSubschemas, isBigint);

/** Whether any part of a value of this schema may be a bigint. */
export function hasBigints(schema: Schema, context: SchemaContext): boolean {
  return context.int64 === "bigint" && reachesBigint(schema, context);
}
