import type { Reporter } from "../../diagnostics/diagnostic.js";
import { findLoops } from "../../load/schemas/loops.js";
import type { SchemaSet } from "../../load/schemas/schema-reader.js";
import type { SchemaContext } from "../context.js";

/**
 * A context for the forms of schemas that are not finished. Forms are cached by context, so a new one is needed after
 * the schemas change. A definition that loops has no form and counts as `true`; the loop is reported later.
 */
export function draftContext(set: SchemaSet, reporter: Reporter): SchemaContext {
  const definitions = new Map(set.definitions);
  for (const id of findLoops(set).endless) definitions.set(id, { ...definitions.get(id)!, schema: true });
  return { definitions, int64: "number", reporter };
}
