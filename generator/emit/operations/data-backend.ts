import type { Schema } from "../../load/document.js";
import type { SchemaContext } from "../../schema/context.js";
import type { ModuleWriter } from "../modules/module.js";
import { schemaValue } from "../schemas/printer.js";

export type ReaderName = keyof typeof import("#runtime/entries/codegen/v1-readers");

/** What the schemas and readers in an operation's data are made as: code, or the values themselves. */
export interface DataBackend {
  context: SchemaContext;
  schema(schema: Schema): unknown;
  reader(name: ReaderName): unknown;
}

export function asCode(writer: ModuleWriter): DataBackend {
  return {
    context: writer.context,
    schema: (schema) => schemaValue(schema, writer),
    reader: (name) => writer.scope.runtime(name),
  };
}
