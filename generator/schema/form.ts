/**
 * The normal form of a schema: what a value can be, with `$ref` and `allOf` merged. Types, validators, decoders,
 * encoders, mocks, templates and `diff` all read it. `formOf` in normal-form.ts makes one.
 *
 * - Each field is worked out when it is first read. The same schemas give the same object, so a form can be a key.
 * - Forms lead to each other in circles. Each circle passes a form that has a `reference` or `bases`.
 * - Null is settled once: `kinds` has it exactly if it is valid, and every other field speaks of the other values.
 */
import type { Extensions, Json, JsonType, SchemaObject } from "../load/document.js";

/** The types of JSON itself, where an integer is a number. */
export type Kind = Exclude<JsonType, "integer">;

export type Scalar = string | number | boolean | null;

export type Direction = "request" | "reply";

export type Container = "object" | "array";

export interface Form extends Annotations {
  /** Tells forms apart within keys. It depends on the order of work, so it must never reach the output. */
  readonly id: number;
  /** The schema objects that were merged, bases first. A `Reporter` finds the place of each. */
  readonly sources: readonly SchemaObject[];
  /** The keywords by which they can refuse a value, each once. `["type"]` is a bare type. */
  readonly assertions: readonly (keyof SchemaObject)[];

  /** Every value is valid. The form may still describe properties, which then have no constraints. */
  readonly isAnything: boolean;
  /** The kinds that a valid value may have: perhaps too many, never too few. Empty if no value is valid. */
  readonly kinds: readonly Kind[];
  /** What `type` itself allows besides null, before values and branches narrow it. Undefined without a `type`. */
  readonly declaredKinds: readonly Kind[] | undefined;
  /** What the author means: `kinds`, but a schema that has no `type` and describes properties means an object. */
  readonly intendedKinds: readonly Kind[];
  /**
   * Every valid value but null, where `enum`, `const` or a union of constants lists them. A scalar in it is valid, so
   * no other field need be read for it; an array or an object may still fail the others.
   */
  readonly values: readonly Json[] | undefined;

  /** All must hold. They apply to strings and to numbers. */
  readonly formats: readonly string[];
  /** What a view has in place of a string or number. `file` holds only for a multipart field and its items. */
  readonly representation: "json" | "bigint" | "file" | "codec";
  /** The format whose codec applies, if `representation` is `codec`. */
  readonly codec: string | undefined;

  /** What holds for a value of each kind. Each counts only if `kinds` has that kind. */
  readonly string: StringForm;
  readonly number: NumberForm;
  readonly array: ArrayForm;
  readonly object: ObjectForm;
  /** Each must be met, besides all of the above. */
  readonly unions: readonly Union[];
  readonly remainder: Remainder;

  /** The definition that this form is, apart from null and annotations. Compare `kinds` with the target's for null. */
  readonly reference: Reference | undefined;
  /** The definitions that it extends directly. Empty if it has a `reference`. */
  readonly bases: readonly Reference[];
  /** What it adds to its `bases`, as a form of its own; itself if it has none. */
  readonly own: Form;
  /**
   * Empty, unless merging went too far here: two schemas that both describe a property give a new combination, whose
   * properties give more, up to every subset of a description's schemas. Such a form is left as the intersection of
   * these members, each a reference or its `own`. Its other fields still hold, so code that follows one value may read
   * them. Code that visits every form, as printing does, must go to the members instead.
   */
  readonly members: readonly Form[];
  /**
   * False for `anyOf: [Address, { type: "null" }]`, whose form is that of Address with null. Defaults are not filled
   * within a branch, at any depth, and that holds for this one too.
   */
  readonly fillsDefaults: boolean;
}

/** Of several schemas that give one, the one that extends the others wins. */
export interface Annotations {
  readonly title: string | undefined;
  readonly description: string | undefined;
  readonly deprecated: boolean;
  readonly examples: readonly Json[];
  readonly extensions: Extensions;
  /** Only one that can be filled in. Reading it reports one that cannot. */
  readonly default: Json | undefined;
  /** Also true if every branch but null of a union has the mark. */
  readonly readOnly: boolean;
  readonly writeOnly: boolean;
}

export interface Reference {
  /** A key of `SchemaContext.definitions`. */
  readonly id: string;
  /** The form of the definition's schema, for which its exported type and functions are written. */
  readonly target: Form;
  /**
   * The target as it is meant here. It is another object only where the schemas beside it excuse a property that it
   * requires (by `readOnly` or `writeOnly`), or change its representation.
   */
  readonly form: Form;
}

export interface StringForm {
  readonly minLength: number;
  /** Infinity if there is no limit, as with every maximum of a count. */
  readonly maxLength: number;
  readonly patterns: readonly string[];
  /** It stands for bytes: `format: binary`, or a `contentMediaType` with no `contentEncoding`. */
  readonly isBinary: boolean;
}

export interface NumberForm {
  readonly isInteger: boolean;
  /** `format: int64` under `--int64 bigint`. */
  readonly isBigint: boolean;
  readonly minimum: number | undefined;
  readonly exclusiveMinimum: number | undefined;
  readonly maximum: number | undefined;
  readonly exclusiveMaximum: number | undefined;
  readonly multipleOf: readonly number[];
}

export interface ArrayForm {
  readonly prefixItems: readonly Form[];
  /** Of the items after `prefixItems`. Undefined if nothing is said; it has no `kinds` if there may be none. */
  readonly items: Form | undefined;
  readonly minItems: number;
  readonly maxItems: number;
  readonly uniqueItems: boolean;
  readonly contains: readonly { readonly form: Form; readonly min: number; readonly max: number }[];
}

export interface ObjectForm {
  /** Each name in a `properties` or a `required`, inherited ones first. Those of branches are in the branches. */
  readonly properties: ReadonlyMap<string, Property>;
  /** For a name that is not in `properties`: each pattern that matches applies. */
  readonly patternProperties: readonly { readonly pattern: string; readonly form: Form }[];
  /**
   * For a name that is not in `properties` and matches no pattern. Undefined if nothing is said; it has no `kinds` if
   * such names are refused. `unevaluatedProperties` is here too, unless it depends on the value: see `Remainder`.
   */
  readonly additionalProperties: Form | undefined;
  /** Names that nothing declares are refused, by `additionalProperties` or by any `unevaluatedProperties`. */
  readonly isClosed: boolean;
  readonly propertyNames: Form | undefined;
  readonly minProperties: number;
  readonly maxProperties: number;
  /** If the key is present, the names must be. */
  readonly dependentRequired: ReadonlyMap<string, readonly string[]>;
  /** The names with each mark, here or in the schemas around this branch or base. */
  readonly readOnly: ReadonlySet<string>;
  readonly writeOnly: ReadonlySet<string>;
}

export interface Property {
  readonly name: string;
  /** All that applies to it, patterns and other members' `additionalProperties` included. It has the annotations. */
  readonly form: Form;
  /** As written: a request may still lack it if it is `readOnly`, and a reply if it is `writeOnly`. */
  readonly required: boolean;
  readonly readOnly: boolean;
  readonly writeOnly: boolean;
  /** What a request that lacks it gets, outside branches. Undefined if it is `readOnly`. */
  readonly default: Json | undefined;
  /** The sources whose `properties` have it. Empty if only `required` names it. */
  readonly declaredIn: readonly SchemaObject[];
}

/** An `anyOf` or a `oneOf`, with what narrows its branches down to those that a value can match. */
export interface Union {
  readonly keyword: "anyOf" | "oneOf";
  /** Without those that only null meets. */
  readonly branches: readonly Branch[];
  /** Empty for null. */
  readonly byKind: Readonly<Record<Kind, readonly Branch[]>>;
  /** For objects it takes the place of `byKind`. */
  readonly tag: Tag | undefined;
  readonly source: SchemaObject;
}

export interface Branch {
  /** Its place in the source's list. */
  readonly index: number;
  /** The branch alone, without the keywords beside the union and without its tag. */
  readonly form: Form;
  /** The values of the tag that lead to it. */
  readonly tags: readonly Scalar[];
  /**
   * The whole value once this branch is chosen: the form that has the union, the branch, and a declared tag's values.
   * This union is no longer among its `unions`. In an `anyOf` without a declared tag, others may match as well.
   */
  readonly merged: Form;
}

/** A property whose value tells the branches of an object apart. */
export interface Tag {
  readonly name: string;
  /**
   * A `discriminator` decides, and its property reaches the view even if it is `readOnly`. A tag that we found only
   * rules out branches that would fail anyway.
   */
  readonly isDeclared: boolean;
  readonly cases: ReadonlyMap<Scalar, readonly Branch[]>;
  /** Empty if the object must have the property. */
  readonly whenMissing: readonly Branch[];
  readonly whenUnknown: readonly Branch[];
}

/** What cannot be merged, because it depends on the value. */
export interface Remainder {
  readonly not: readonly Form[];
  readonly conditionals: readonly Conditional[];
  readonly unevaluated: readonly Unevaluated[];
}

/** `if`, or an entry of `dependentSchemas`. Like a branch, `then` and `else` stand without the keywords beside them. */
export interface Conditional {
  readonly when: { readonly matches: Form } | { readonly has: string };
  readonly then: Form | undefined;
  readonly else: Form | undefined;
}

/** `form` applies to each property or item that `evaluated` does not cover. */
export interface Unevaluated {
  readonly container: Container;
  readonly form: Form;
  readonly evaluated: Evaluated;
}

/** The properties or items that other keywords have evaluated (JSON Schema Core §11). Two conditions may share a `then`. */
export interface Evaluated {
  /** If set, the rest is empty. */
  readonly isAll: boolean;
  readonly names: readonly string[];
  readonly patterns: readonly string[];
  readonly prefixLength: number;
  readonly contains: readonly Form[];
  readonly conditional: readonly { readonly when: Condition; readonly then: Evaluated }[];
}

export type Condition =
  | { readonly union: Union; readonly branch: Branch }
  | { readonly matches: Form; readonly holds: boolean }
  | { readonly has: string };
