/** A schema as generated code writes it. Committed code depends on these types: only ever add optional fields. */

export type TypeName = "string" | "integer" | "number" | "boolean" | "array" | "object";

export type Scalar = string | number | boolean | null;

/** In a plain `Record`, the compiler expects a function under `constructor` or `toString`, and widens a literal there. */
export type ByName<Value> =
  | Readonly<Record<string, Value>>
  | (Readonly<Record<string, Value>> & Readonly<Record<keyof typeof Object.prototype, Value>>);

type OneOrMore<Value> = Value | readonly Value[];

/** A format that we check. Generated code names it, so a bundle holds only those in use. */
export interface Format {
  readonly name: string;
  readonly check: (text: string) => boolean;
  /** Follows "must be". */
  readonly expected: string;
}

/**
 * Gives a `format` a type of your own. Name it under `codecs` in the configuration.
 *
 * @example
 * export type Link = URL;
 * export const Link: Codec<Link> = { is: (value) => value instanceof URL, decode: (text) => new URL(text), encode: String };
 */
export interface Codec<Value, Wire extends string | number | bigint = string> {
  /** Tells such a value from a wrong one, and from the other alternatives of a union. */
  is(value: unknown): boolean;
  /** Gets a value that meets its schema. What it throws is a 400, which tells the detail of an `HttpError`. */
  decode(wire: Wire): Value;
  encode(value: Value): Wire;
}

export type AnyCodec = Codec<unknown, string | number | bigint>;

/** JSON Schema's keywords, and four of ours that say what a view gets in place of a string or a number. */
export interface Keywords {
  readonly type?: readonly TypeName[];
  /** Without null. If all are scalars, nothing else is checked. */
  readonly enum?: readonly unknown[];
  readonly format?: OneOrMore<string | Format>;

  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: OneOrMore<string>;

  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly multipleOf?: OneOrMore<number>;

  readonly prefixItems?: readonly Schema[];
  readonly items?: Schema | undefined;
  readonly minItems?: number;
  readonly maxItems?: number;

  /** Each is required unless it is `optional`. */
  readonly properties?: ByName<Schema>;
  /** For the names that are not in `properties`. */
  readonly patternProperties?: ByName<Schema>;
  readonly additionalProperties?: Schema;
  readonly propertyNames?: Schema;
  readonly minProperties?: number;
  readonly maxProperties?: number;

  readonly allOf?: readonly Schema[];
  readonly readOnly?: boolean;
  readonly writeOnly?: boolean;

  readonly bigint?: boolean;
  /** The string stands for bytes, so a `Blob` meets it too. */
  readonly binary?: boolean;
  /** As a field of multipart content, it is read as a file. */
  readonly file?: boolean;
  readonly codec?: AnyCodec;
}

export interface Definition extends Keywords {
  /** The schema that this one wraps, or refers to. */
  readonly target?: Schema | (() => Schema);
  readonly nullable?: boolean;
  readonly fillsDefaults?: boolean;
  /** Makes a `Rule`: see `ruled`. */
  readonly rule?: () => object;
  /** For a property. */
  readonly optional?: boolean;
  readonly default?: unknown;
  readonly isOnlyRequired?: boolean;
  /** For a branch of a union with a tag. */
  readonly tags?: Tags;
  /** For a named schema. */
  readonly boundary?: Boundary;
}

/** The values of a union's tag that lead to a branch. */
export interface Tags {
  readonly values: readonly Scalar[];
  /** An object without the tag may match the branch. */
  readonly missing?: boolean;
  /** So may one whose tag no branch lists. */
  readonly unknown?: boolean;
}

export interface Schema {
  readonly "~definition": object;
}

export const schemaOf = (definition: Definition): Schema => ({ "~definition": definition });

export const definitionOf = (schema: Schema): Definition => schema["~definition"];

/** The generator's options that say what crosses between the wire and a view. */
export interface Boundary {
  /** What happens to a request's undeclared properties. With either value, a reply's are never sent. */
  readonly undeclared?: "drop" | "refuse";
  /** Leaves out a reply's null where the property is optional and cannot be null. */
  readonly nulls?: "omit";
  /** Checks the types in a reply even though undeclared properties are kept, as dates and codecs need. */
  readonly typed?: boolean;
  /** Some schema may have a bigint. */
  readonly bigints?: boolean;
}

/** That of a named schema. */
export const boundaryOf = (schema: Schema): Boundary => definitionOf(schema).boundary ?? {};
