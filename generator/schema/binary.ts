import type { Schema } from "../load/document.js";
import { conjunctsOf } from "./conjuncts.js";
import type { SchemaContext } from "./context.js";

/** Whether a multipart field of this schema is a file. */
export function isBinary(schema: Schema, context: SchemaContext): boolean {
  return conjunctsOf(schema, context).some(
    ({ format, contentMediaType, contentEncoding }) =>
      format === "binary" || (contentMediaType !== undefined && contentEncoding === undefined),
  );
}
