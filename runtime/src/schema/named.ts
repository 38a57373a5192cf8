import { type ParseOptions, type Parsers, parsersOf } from "./parser.js";
import { locatingReader, validator } from "./readers.js";
import { SchemaWriter } from "./reply-writer.js";
import { type Boundary, type Schema, schemaOf } from "./schema.js";

/**
 * A schema of the description, for use outside HTTP too: a queue's message, a webhook's payload, or a form in the browser.
 *
 * @example
 * const order = orderSchema.parse(JSON.parse(message));
 */
export interface NamedSchema<Value, Input = Value> extends Parsers<Value, Input>, Schema {
  /** Gives JSON as a reply has it, without what is `writeOnly` or undeclared. Throws a TypeError if a type is wrong. */
  stringify(value: Value, options?: ParseOptions): string;
}

export function named<Value, Input = Value>(
  target: Schema | (() => Schema),
  boundary: Boundary = {},
): NamedSchema<Value, Input> {
  const schema = schemaOf({ target, boundary });
  // A large description has thousands of these, and few are ever called.
  let parsers: Parsers<Value, Input> | undefined;
  let writer: SchemaWriter | undefined;
  const prepared = (): Parsers<Value, Input> =>
    (parsers ??= parsersOf(validator(schema), locatingReader(schema, boundary)));
  return {
    ...schema,
    parse: (value, options) => prepared().parse(value, options),
    safeParse: (value, options) => prepared().safeParse(value, options),
    get input() {
      return prepared().input;
    },
    get "~standard"() {
      return prepared()["~standard"];
    },
    stringify(value, { formats } = {}) {
      const context = formats && {
        direction: "reply" as const,
        formats: new Map(Object.entries(formats)),
        maxFaults: 1,
      };
      return (writer ??= new SchemaWriter(schema, boundary)).text(value, { context, part: "value" });
    },
  };
}
