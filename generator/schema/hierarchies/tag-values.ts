/** The values that a discriminator's property can have in a schema. */
import type { Schema } from "../../load/document.js";
import type { SchemaContext } from "../context.js";
import type { Form, Kind } from "../form.js";
import { memoise } from "../memoise.js";
import { formOf, mergeForms } from "../normal-form.js";

export type TagValue = string | number | boolean;

export interface TagRange {
  /** The only values that are allowed, if the schema lists them. */
  values: readonly TagValue[] | undefined;
  /** What its `type` allows, if it has one. */
  kinds: readonly Kind[] | undefined;
}

type Listing = (form: Form) => readonly TagValue[] | undefined;

/** Gives the range of the property `name` in any schema. */
export function tagRangesOf(name: string, context: SchemaContext): (schema: Schema) => TagRange {
  // Not the property's whole form: a misplaced `additionalProperties: false` would empty that, and hide what was meant.
  const declared = ({ object }: Form): Form => {
    const declarations = object.properties.get(name)?.declaredIn.map(({ properties }) => properties![name]!) ?? [];
    return mergeForms(
      declarations.map((schema) => formOf(schema, context)),
      context,
    );
  };
  const valuesOf = throughUnions((form) => listedValues(declared(form)));
  return (schema) => {
    const form = formOf(schema, context);
    return { values: valuesOf(form), kinds: declared(form).declaredKinds };
  };
}

const listedValues: Listing = throughUnions(({ values }) => values?.filter((value) => typeof value !== "object"));

/** Narrows what a form lists itself by each of its unions in which every branch lists values. */
function throughUnions(listedBy: Listing): Listing {
  const listing: Listing = memoise((form) => {
    const lists = form.unions.map(({ branches }) => {
      const each = branches.map((branch) => listing(branch.form));
      return each.every((values) => values !== undefined) ? [...new Set(each.flat())] : undefined;
    });
    const [first, ...others] = [listedBy(form), ...lists].filter((values) => values !== undefined);
    return first?.filter((value) => others.every((values) => values.includes(value)));
  });
  return listing;
}

/** The value that a key of a mapping stands for. Keys are always text, whatever the property's type. */
export function tagFrom(key: string, { values, kinds }: TagRange): TagValue {
  if (values?.includes(key)) return key;
  const listed = values?.find((value) => String(value) === key);
  if (listed !== undefined) return listed;
  if (!kinds || kinds.includes("string")) return key;
  if (kinds.includes("boolean") && (key === "true" || key === "false")) return key === "true";
  return Number.isFinite(Number(key)) && String(Number(key)) === key ? Number(key) : key;
}
