import type { Definition, Json, JsonType, Schema, SchemaObject } from "../document.js";
import { own } from "../raw.js";

/** A value of a discriminator's property. */
export type Tag = string | number | boolean;

/** What a schema says about one property. */
export interface TagRange {
  /** The only values that it allows, if it lists them. */
  values?: Tag[] | undefined;
  types?: JsonType[] | undefined;
}

const MOST_LEVELS = 64;

/** Finds which values of a property each schema allows, through references and composition. */
export class TagValues {
  readonly #definitions: ReadonlyMap<string, Definition>;
  readonly #known = new Map<string | undefined, Map<string, TagRange>>();

  constructor(definitions: ReadonlyMap<string, Definition>) {
    this.#definitions = definitions;
  }

  /** Without a `property`, `schema` is that of the property itself. */
  of(schema: Schema, property: string | undefined, level: number = 0): TagRange {
    if (typeof schema === "boolean" || level > MOST_LEVELS) return {};
    const parts = [this.#stated(schema, property, level)];
    if (schema.$ref !== undefined) parts.push(this.#ofDefinition(schema.$ref, property, level));
    for (const part of schema.allOf ?? []) parts.push(this.of(part, property, level + 1));
    for (const branches of [schema.oneOf, schema.anyOf]) {
      const lists = branches?.map((branch) => (isOnlyNull(branch) ? [] : this.of(branch, property, level + 1).values));
      if (lists?.every((values) => values !== undefined)) parts.push({ values: [...new Set(lists.flat())] });
    }
    return parts.reduce((a, b) => ({
      values: a.values && b.values ? a.values.filter((value) => b.values!.includes(value)) : (a.values ?? b.values),
      types: a.types ?? b.types,
    }));
  }

  #stated(schema: SchemaObject, property: string | undefined, level: number): TagRange {
    if (property !== undefined)
      return this.of((own(schema.properties, property) as Schema) ?? true, undefined, level + 1);
    return { values: (schema.const === undefined ? schema.enum : [schema.const])?.filter(isTag), types: schema.type };
  }

  #ofDefinition(id: string, property: string | undefined, level: number): TagRange {
    const known = this.#known.get(property) ?? new Map<string, TagRange>();
    this.#known.set(property, known);
    if (!known.has(id)) {
      // A loop, which is reported later, ends here.
      known.set(id, {});
      known.set(id, this.of(this.#definitions.get(id)!.schema, property, level + 1));
    }
    return known.get(id)!;
  }
}

/** A mapping's keys are always text, whatever the property's type. */
export function tagFrom(key: string, { values, types }: TagRange): Tag {
  if (values?.includes(key)) return key;
  const listed = values?.find((value) => String(value) === key);
  if (listed !== undefined) return listed;
  if (!types || types.includes("string")) return key;
  if (types.includes("boolean") && (key === "true" || key === "false")) return key === "true";
  return Number.isFinite(Number(key)) && String(Number(key)) === key ? Number(key) : key;
}

export function isOnlyNull(schema: Schema): boolean {
  return typeof schema === "object" && schema.type?.length === 1 && schema.type[0] === "null";
}

function isTag(value: Json): value is Tag {
  return typeof value !== "object";
}
