import type { Schema, SchemaObject } from "../document.js";
import type { SourceReporter } from "../source-reporter.js";

/** A schema with one of these is not shared: resolving discriminators edits some of them, and the others are rare. */
const COMPOSING: ReadonlySet<string> = new Set<keyof SchemaObject>([
  ...(["allOf", "oneOf", "not", "if", "then", "else", "dependentSchemas", "contentSchema"] as const),
  ...(["prefixItems", "contains", "unevaluatedItems", "patternProperties", "propertyNames"] as const),
  "unevaluatedProperties",
]);

/**
 * Makes equal schemas of properties and items one object, and the branches of their `anyOf` too. Large descriptions repeat most of theirs, and the later
 * stages work each object out only once.
 */
export class Interner {
  readonly #reporter: SourceReporter;
  readonly #byKey = new Map<string, SchemaObject>();
  readonly #texts = new Map<string, string>();
  readonly #numbers = new Map<SchemaObject, number>();

  constructor(reporter: SourceReporter) {
    this.#reporter = reporter;
  }

  /** The first schema that was equal to this one, which was read from `node`. */
  intern(schema: SchemaObject, node: object): SchemaObject {
    const key = this.#keyOf(schema);
    const first = key === undefined ? undefined : this.#byKey.get(key);
    if (first) return this.#reporter.repeat(first, node);
    if (key !== undefined) {
      this.#byKey.set(key, schema);
      this.#numbers.set(schema, this.#numbers.size);
    }
    return this.#reporter.derive(schema, node);
  }

  #keyOf(schema: SchemaObject): string | undefined {
    let key = "";
    for (const keyword in schema) {
      const value = schema[keyword as keyof SchemaObject];
      let text: string | undefined;
      if (keyword === "properties") text = this.#keyOfMembers(schema.properties!);
      else if (keyword === "anyOf") text = this.#keyOfMembers({ ...(schema.anyOf as object) });
      else if (keyword === "items" || keyword === "additionalProperties") text = this.#numberOf(value as Schema);
      else if (keyword === "type") text = schema.type!.join("|");
      else if (typeof value === "string") text = this.#numberOfText(value);
      else if (!COMPOSING.has(keyword)) text = typeof value === "object" ? JSON.stringify(value) : String(value);
      if (text === undefined) return undefined;
      key += `${keyword}:${text},`;
    }
    return key;
  }

  #keyOfMembers(members: Readonly<Record<string, Schema>>): string | undefined {
    let key = "{";
    for (const name in members) {
      const number = this.#numberOf(members[name]!);
      if (number === undefined) return undefined;
      key += `${name.length}"${name}${number} `;
    }
    return `${key}}`;
  }

  /** Keeps long descriptions out of the keys. */
  #numberOfText(text: string): string {
    let number = this.#texts.get(text);
    if (number === undefined) this.#texts.set(text, (number = `#${this.#texts.size}`));
    return number;
  }

  #numberOf(schema: Schema): string | undefined {
    return typeof schema === "boolean" ? String(schema) : this.#numbers.get(schema)?.toString();
  }
}
