/** A team's own way to write one property. Without it, the emitters write what the built-in partials would. */
import type { Code } from "../code/code.js";
import type { SchemaContext, Variant } from "../schema/context.js";
import type { Property } from "../schema/form.js";

export interface TypeLine {
  name: string;
  /** Its comment, which may be empty. */
  doc: Code;
  key: Code;
  optional: boolean;
  /** A long union starts with a line break. */
  type: Code;
  variant: Variant;
}

export interface SchemaLine {
  name: string;
  key: Code;
  value: Code;
}

export interface Layout {
  typeProperty?: ((line: TypeLine, property: Property) => Code) | undefined;
  schemaProperty?: ((line: SchemaLine, property: Property) => Code) | undefined;
}

export interface EmitContext extends SchemaContext {
  layout?: Layout | undefined;
  /** What the runtime is imported as, where a team's templates have taken the usual name. */
  namespace?: string | undefined;
}
