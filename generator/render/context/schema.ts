/** What templates see of a schema. The built-in ones read none of it, so each field is worked out when it is read. */
import { ModuleScope } from "../../code/module-scope.js";
import { typeOfForm } from "../../emit/types/types.js";
import type { Example, Json, Schema, SchemaObject } from "../../load/document.js";
import { pointerOf } from "../../load/json-pointer.js";
import { onlyAnnotates } from "../../load/schemas/annotations.js";
import { mapSubschemas } from "../../load/schemas/subschemas.js";
import { isOnlyNull } from "../../schema/hierarchies/hierarchy.js";
import type { ApiModel } from "../../model/model.js";
import type { Form, Property } from "../../schema/form.js";
import { formOf, mergeForms } from "../../schema/normal-form.js";
import { open } from "../open-records.js";
import type { DescribedValue, ExampleContext, JsonObject, PropertyContext } from "./contexts.js";

/** The getters are shared, as thousands of objects have them. */
const SOURCE = Symbol("source");

interface DescribedSchema {
  schema: Schema;
  model: ApiModel;
  examples: readonly Example[];
  /** A value within another leaves the parts of a named schema to that schema's context, as they may lead back to it. */
  isNested: boolean;
  form?: Form;
}

const formIn = (source: DescribedSchema): Form => source.form ?? formOf(source.schema, source.model.context);

function isLeftToItsSchema(source: DescribedSchema): boolean {
  const { reference, bases } = formIn(source);
  return source.isNested && (reference !== undefined || bases.length > 0);
}

const READERS: { [Field in keyof DescribedValue]: (source: DescribedSchema) => DescribedValue[Field] } = {
  schema: ({ schema, model }) => open(keywordsThrough(schema, model)),
  schemaName(source) {
    const { reference } = formIn(source);
    return reference ? source.model.names.get(reference.id)!.type : null;
  },
  nullable: (source) => formIn(source).kinds.includes("null"),
  properties(source) {
    if (isLeftToItsSchema(source)) return [];
    return propertiesOf(formIn(source), source).map((property) => propertyContext(property, source.model));
  },
  items: (source) => partOf(source, formIn(source).array.items, ({ items }) => items),
  additionalProperties: (source) =>
    partOf(
      source,
      formIn(source).object.additionalProperties,
      (schema) => schema.additionalProperties ?? schema.unevaluatedProperties,
    ),
  branches(source) {
    const [union] = isLeftToItsSchema(source) ? [] : formIn(source).unions;
    if (!union) return [];
    return union.branches.map(({ index, form }) =>
      nested({}, [union.source[union.keyword]![index]!], form, source.model),
    );
  },
  values(source) {
    const form = formIn(source);
    const values = valuesOf(form);
    return values ? open([...values, ...(form.kinds.includes("null") ? [null] : [])]) : null;
  },
  examples: (source): ExampleContext[] =>
    source.examples.length > 0
      ? source.examples.map(({ name = null, value }) => ({ name, value: open(value) }))
      : formIn(source).examples.map((value) => ({ name: null, value: open(value) })),
};

const GETTERS: PropertyDescriptorMap = Object.fromEntries(
  Object.entries(READERS).map(([field, read]) => [
    field,
    {
      enumerable: true,
      get(this: { [SOURCE]: DescribedSchema }): unknown {
        return read(this[SOURCE]);
      },
    },
  ]),
);

function withSource<Fields extends object>(fields: Fields, source: DescribedSchema): Fields & DescribedValue {
  Object.assign(fields, { [SOURCE]: source });
  return Object.defineProperties(fields, GETTERS) as Fields & DescribedValue;
}

/** Adds the fields of `DescribedValue`. `examples` are those beside the schema, which replace its own. */
export function described<Fields extends object>(
  fields: Fields,
  schema: Schema,
  model: ApiModel,
  examples: readonly Example[] = [],
): Fields & DescribedValue {
  return withSource(fields, { schema, model, examples, isNested: false });
}

/** A value within another, to which all of `schemas` apply. */
function nested<Fields extends object>(
  fields: Fields,
  schemas: Schema[],
  form: Form,
  model: ApiModel,
): Fields & DescribedValue {
  const schema = schemas.length > 1 ? { allOf: schemas } : (schemas[0] ?? true);
  return withSource(fields, { schema, form, model, examples: [], isNested: true });
}

/** Null if nothing is said of such parts, or there may be none. */
function partOf(
  whole: DescribedSchema,
  form: Form | undefined,
  schemaIn: (schema: SchemaObject) => Schema | undefined,
): DescribedValue | null {
  if (!form || form.kinds.length === 0 || isLeftToItsSchema(whole)) return null;
  const schemas = formIn(whole).sources.flatMap((schema) => schemaIn(schema) ?? []);
  return nested({}, schemas, form, whole.model);
}

/** Also of a union of enums, as drf-spectacular writes a choice that may be blank. */
function valuesOf(form: Form): readonly Json[] | undefined {
  const [union] = form.unions;
  if (form.values || !union) return form.values;
  if (!union.branches.every((branch) => branch.form.values)) return undefined;
  const all = union.branches.flatMap(({ merged }) => merged.values ?? []);
  return all.filter((value, at) => (union.keyword === "oneOf" ? all.lastIndexOf(value) : at) === all.indexOf(value));
}

/** A parent with a discriminator is a choice among its children, and has the properties that they all inherit. */
function propertiesOf(form: Form, { model: { context }, isNested }: DescribedSchema): Property[] {
  const [first, ...others] = isNested ? [] : (form.unions[0]?.byKind.object ?? []).map((branch) => branch.form);
  const inherited = (first?.sources ?? []).filter(
    (source) => source.properties && others.every(({ sources }) => sources.includes(source)),
  );
  return [
    ...mergeForms([...inherited.map((source) => formOf(source, context)), form], context).object.properties.values(),
  ];
}

function propertyContext(property: Property, model: ApiModel): PropertyContext {
  const type = typeOfForm(property.form, "reply", new ModuleScope(model.names, []), model.context);
  return describedProperty({ type }, property, model);
}

/** Adds what the description says of a property. */
export function describedProperty<Fields extends object>(
  given: Fields,
  { name, form, required, readOnly, writeOnly, declaredIn }: Property,
  model: ApiModel,
): Fields & Omit<PropertyContext, "type"> {
  const schemas = declaredIn.map(({ properties }) => properties![name]!);
  const fields = {
    name,
    required,
    readOnly,
    writeOnly,
    ...given,
    description: form.description ?? null,
    deprecated: form.deprecated,
    extensions: form.extensions,
  };
  return nested(fields, schemas, form, model);
}

/** Its keywords, over those of the schemas that it refers to or is refined from, so that a limit is found at once. */
function keywordsThrough(schema: Schema, model: ApiModel): JsonObject {
  if (typeof schema === "boolean") return schema ? {} : { not: {} };
  const optional = soleBranchOf(schema);
  if (optional !== undefined) {
    const { anyOf: _anyOf, oneOf: _oneOf, ...beside } = schema;
    return orNull({ ...keywordsThrough(optional, model), ...keywordsOf(beside, model) });
  }
  const parts = [
    ...(schema.$ref === undefined ? [] : [model.context.definitions.get(schema.$ref)!.schema]),
    ...(schema.allOf ?? []),
  ];
  const inherited = parts.flatMap((part) => Object.entries(keywordsThrough(part, model)));
  const own = keywordsOf(schema, model);
  // Keywords that hold schemas or names do not replace each other, so of several parts they stay in `allOf`.
  const isAlone = parts.length === 1 && !Object.keys(own).some((keyword) => STRUCTURAL.has(keyword));
  const kept = inherited.filter(([keyword]) => keyword !== "$ref" && (isAlone || !STRUCTURAL.has(keyword)));
  const keywords = { ...Object.fromEntries(kept.filter(([keyword]) => keyword !== "allOf")), ...own };
  return schema.nullable ? orNull(keywords) : keywords;
}

/** The X of `anyOf: [X, { type: "null" }]`, which is how FastAPI writes every optional value. */
function soleBranchOf(schema: SchemaObject): Schema | undefined {
  const { anyOf, oneOf, ...beside } = schema;
  const branches = anyOf ?? oneOf ?? [];
  const others = branches.filter((branch) => !isOnlyNull(branch));
  const isPlain = !(anyOf && oneOf) && onlyAnnotates(beside);
  return isPlain && others.length === 1 && branches.length > 1 ? others[0] : undefined;
}

/** `nullable` is left only where there is no `type` that could say it. */
function orNull(all: JsonObject): JsonObject {
  const { nullable: _nullable, ...keywords } = all;
  const { type } = keywords;
  return type === undefined
    ? { ...keywords, nullable: true }
    : { ...keywords, type: [...new Set([type, "null"].flat())] };
}

const STRUCTURAL: ReadonlySet<string> = new Set<keyof SchemaObject>([
  ...(["properties", "patternProperties", "additionalProperties", "unevaluatedProperties", "required"] as const),
  ...(["items", "prefixItems", "contains", "unevaluatedItems", "propertyNames", "dependentSchemas"] as const),
  ...(["anyOf", "oneOf", "discriminator", "not", "if", "then", "else"] as const),
]);

/** As OpenAPI 3.1 writes a schema, whatever version the description has. */
function keywordsOf(schema: SchemaObject, model: ApiModel): JsonObject {
  const { $ref, type, nullable, discriminator, extensions, ...others } = schema;
  const types = type && nullable && !type.includes("null") ? [...type, "null"] : type;
  const entries = (Object.keys(others) as (keyof SchemaObject)[]).map((keyword) => [
    keyword,
    mapSubschemas(schema, keyword, (inner) => keywordsOf(inner, model)),
  ]);
  return {
    ...($ref !== undefined && { $ref: referenceTo($ref, model) }),
    ...(types && { type: types.length === 1 ? types[0]! : types }),
    ...(nullable && !type && { nullable }),
    ...(Object.fromEntries(entries) as JsonObject),
    ...(discriminator && { discriminator: discriminatorOf(schema, model) }),
    ...extensions,
  };
}

/** A schema of another file, which may have a namesake, goes by the name of its type. */
function referenceTo(id: string, { context, names }: ApiModel): string {
  const { name, isComponent } = context.definitions.get(id)!;
  return `#${pointerOf(["components", "schemas", isComponent ? name : names.get(id)!.type])}`;
}

function discriminatorOf({ discriminator, oneOf, anyOf }: SchemaObject, model: ApiModel): Json {
  const mapping = discriminator!.cases.flatMap(({ value, branch }) => {
    const chosen = (oneOf ?? anyOf)![branch];
    return typeof chosen === "object" && chosen.$ref !== undefined ? [[value, referenceTo(chosen.$ref, model)]] : [];
  });
  return { propertyName: discriminator!.propertyName, mapping: Object.fromEntries(mapping) };
}
