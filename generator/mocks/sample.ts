/** Makes a value for a schema. The same schema always gives the same value, wherever and whenever it is asked for. */
import type { Json, Schema, SchemaObject } from "../load/document.js";
import { accepts } from "../schema/accepts.js";
import type { SchemaContext } from "../schema/context.js";
import { candidatesFor, type Wish } from "./candidates.js";

/** Optional properties and items are given down to this many levels. Below them, a value is as small as it can be. */
const FULL_LEVELS = 3;
/** How deep the values that a schema requires may nest. */
const MAX_DEPTH = 24;
/** Values within one value. Schemas that require each other twice over can demand any number. */
const MAX_SIZE = 20_000;
const MAX_CANDIDATES = 400;

/** `full` levels with all that is optional; or else, only what is required, in at most `depth` levels. */
type Extent = { full: number } | { depth: number };

export class Sampler {
  readonly #context: SchemaContext;
  readonly #found = new Map<string, Json | undefined>();
  readonly #numbers = new WeakMap<SchemaObject, number>();
  readonly #sizes = new WeakMap<object, number>();
  #lastNumber = 0;

  constructor(context: SchemaContext) {
    this.#context = context;
  }

  /** A value that is valid in a reply, or undefined if none was found. */
  valid(schemas: readonly Schema[], nth: number = 0, full: number = FULL_LEVELS): Json | undefined {
    let value = full > 0 ? this.#find(schemas, nth, { full }) : undefined;
    for (let depth = 0; value === undefined && depth <= MAX_DEPTH; depth++) value = this.#find(schemas, nth, { depth });
    return value;
  }

  /** For a schema without a valid value: one that is wrong in as few places as can be had. */
  nearest(schemas: readonly Schema[], full: number = FULL_LEVELS): Json {
    const inner: Wish["inner"] = (within, nth) => {
      const value = this.valid(within, nth, 0);
      return value === undefined && full > 0 ? this.nearest(within, full - 1) : value;
    };
    const [first = null] = candidatesFor(schemas, { context: this.#context, nth: 0, isFull: false, inner });
    return first;
  }

  #find(schemas: readonly Schema[], nth: number, extent: Extent): Json | undefined {
    const key = JSON.stringify([nth, extent, schemas.map((schema) => this.#identify(schema))]);
    if (!this.#found.has(key)) this.#found.set(key, this.#search(schemas, nth, extent));
    return this.#found.get(key);
  }

  #search(schemas: readonly Schema[], nth: number, extent: Extent): Json | undefined {
    const context = this.#context;
    const inner: Wish["inner"] = (within, which) => {
      if ("full" in extent) return this.valid(within, which, extent.full - 1);
      return extent.depth > 0 ? this.#find(within, which, { depth: extent.depth - 1 }) : undefined;
    };
    const whole = schemas.length === 1 ? schemas[0]! : { allOf: [...schemas] };
    let count = 0;
    for (const value of candidatesFor(schemas, { context, nth, isFull: "full" in extent, inner })) {
      if (count++ === MAX_CANDIDATES) break;
      if (this.#sizeOf(value) <= MAX_SIZE && accepts(whole, value, context, "reply")) return value;
    }
    return undefined;
  }

  #identify(schema: Schema): string | number | boolean {
    if (typeof schema === "boolean") return schema;
    if (schema.$ref !== undefined && Object.keys(schema).length === 1) return schema.$ref;
    if (!this.#numbers.has(schema)) this.#numbers.set(schema, ++this.#lastNumber);
    return this.#numbers.get(schema)!;
  }

  #sizeOf(value: Json): number {
    if (typeof value !== "object" || value === null) return 1;
    let size = this.#sizes.get(value);
    if (size === undefined) {
      size = Object.values(value).reduce<number>((sum, item) => sum + this.#sizeOf(item), 1);
      this.#sizes.set(value, size);
    }
    return size;
  }
}
