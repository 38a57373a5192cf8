/** The functions with which generated code writes a schema. They only collect data: `nodeOf` does the work, at first use. */
import { type ByName, type Keywords, type Scalar, type Schema, schemaOf, type Tags, type TypeName } from "./schema.js";

const typed = (type: TypeName, keywords: Keywords | undefined): Schema => schemaOf({ type: [type], ...keywords });

export const string = (keywords?: Keywords): Schema => typed("string", keywords);
export const integer = (keywords?: Keywords): Schema => typed("integer", keywords);
export const number = (keywords?: Keywords): Schema => typed("number", keywords);
export const boolean = (keywords?: Keywords): Schema => typed("boolean", keywords);

/** An integer of 64 bits, which a view has as a bigint. */
export const bigint = (keywords?: Keywords): Schema => integer({ bigint: true, ...keywords });

export const file = (keywords?: Keywords): Schema =>
  string({ format: "binary", binary: true, file: true, ...keywords });

/** Each property is required unless it is `optional`. */
export const object = (properties: ByName<Schema>, keywords?: Keywords): Schema =>
  schemaOf({ type: ["object"], properties, ...keywords });

export const map = (values: Schema, keywords?: Keywords): Schema =>
  object({}, { additionalProperties: values, ...keywords });

export const array = (items?: Schema, keywords?: Keywords): Schema => schemaOf({ type: ["array"], items, ...keywords });

/** A schema without a type, or with several. */
export const any = (keywords: Keywords = {}): Schema => schemaOf(keywords);

export const never = (): Schema => schemaOf({ type: [] });

const enumOf = (values: readonly unknown[], keywords?: Keywords): Schema => schemaOf({ enum: values, ...keywords });
const onlyNull = (): Schema => nullable(enumOf([]));
export { enumOf as enum, onlyNull as null };

export const allOf = (members: readonly Schema[], keywords?: Keywords): Schema =>
  schemaOf({ allOf: members, ...keywords });

/** A property that only `required` names. */
export const required = (): Schema => schemaOf({ isOnlyRequired: true });

export const optional = (target: Schema, options?: { readonly default?: unknown }): Schema =>
  schemaOf({ target, optional: true, ...options });

/** Null passes, whatever `target` says. */
export const nullable = (target: Schema): Schema => schemaOf({ target, nullable: true });
export const notNull = (target: Schema): Schema => schemaOf({ target, nullable: false });
export const readOnly = (target: Schema): Schema => schemaOf({ target, readOnly: true });
export const writeOnly = (target: Schema): Schema => schemaOf({ target, writeOnly: true });

/** For what was the one branch of a union, since defaults are not filled within a branch. */
export const withoutDefaults = (target: Schema): Schema => schemaOf({ target, fillsDefaults: false });

/** A schema that is made at first use, so that it may contain itself. */
export const lazy = (target: () => Schema): Schema => schemaOf({ target });

/** The branch for objects whose tag has one of `values`. */
export const when = (values: Scalar | readonly Scalar[], target: Schema, others?: Omit<Tags, "values">): Schema =>
  schemaOf({ target, tags: { values: [values].flat(), ...others } });
