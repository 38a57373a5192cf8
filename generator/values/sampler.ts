/** Makes a value for a schema. The same schema always gives the same value, wherever and whenever it is asked for. */
import type { Json, SchemaObject } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import type { Direction, Form } from "../schema/form.js";
import { isPlainReference } from "../schema/members.js";
import { formOf, mergeForms } from "../schema/normal-form.js";
import { satisfies } from "../schema/verdict.js";
import { candidatesFor, type Constraints } from "./candidates.js";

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
  /** Grows with the work done, the same on any machine. */
  effort = 0;
  readonly #context: SchemaContext;
  readonly #direction: Direction;
  readonly #found = new Map<string, Json | undefined>();
  readonly #sizes = new WeakMap<object, number>();
  /** The searches that ran into their depth, and how often any has. Only those can end otherwise with more. */
  readonly #cut = new Set<string>();
  #cuts = 0;

  /** A value for a request has no `readOnly` property, and one for a reply no `writeOnly` one. */
  constructor(context: SchemaContext, direction: Direction) {
    this.#context = context;
    this.#direction = direction;
  }

  /** A valid value, or undefined if none was found. Each `nth` asks for another, and `full: 0` for a small one. */
  valid(form: Form, nth: number = 0, full: number = FULL_LEVELS): Json | undefined {
    let value = full > 0 ? this.#find(form, nth, { full }) : undefined;
    for (let depth = 0, cuts = -1; value === undefined && depth <= MAX_DEPTH && cuts !== this.#cuts; depth++) {
      cuts = this.#cuts;
      value = this.#find(form, nth, { depth });
    }
    return value;
  }

  /** A small valid value that also meets `constraint`, which must have no reference. */
  meeting(form: Form, constraint: SchemaObject, nth: number = 0): Json | undefined {
    return this.valid(this.merged([form, formOf(constraint, this.#context)]), nth, 0);
  }

  /** The form of a value that meets all of `forms`, which may be none. */
  merged(forms: readonly Form[]): Form {
    return forms.length === 0 ? formOf(true, this.#context) : mergeForms(forms, this.#context);
  }

  isValid(form: Form, value: Json): boolean {
    return satisfies(form, value, this.#direction);
  }

  /** For a schema without a valid value: one that is wrong in as few places as can be had. */
  nearest(form: Form, full: number = FULL_LEVELS): Json {
    const [first = null] = this.#candidates(form, 0, false, (within, nth) => {
      const value = this.valid(within, nth, 0);
      return value === undefined && full > 0 ? this.nearest(within, full - 1) : value;
    });
    return first;
  }

  #find(form: Form, nth: number, extent: Extent): Json | undefined {
    // Every plain reference to a schema has the same values.
    const { id } = isPlainReference(form) ? form.reference!.target : form;
    const key = "full" in extent ? `${id} ${nth} full ${extent.full}` : `${id} ${nth} ${extent.depth}`;
    if (!this.#found.has(key)) {
      const cuts = this.#cuts;
      this.#found.set(key, this.#search(form, nth, extent));
      if (cuts !== this.#cuts) this.#cut.add(key);
    } else if (this.#cut.has(key)) this.#cuts++;
    return this.#found.get(key);
  }

  #search(form: Form, nth: number, extent: Extent): Json | undefined {
    const candidates = this.#candidates(form, nth, "full" in extent, (within, which) => {
      if ("full" in extent) return this.valid(within, which, extent.full - 1);
      if (extent.depth > 0) return this.#find(within, which, { depth: extent.depth - 1 });
      this.#cuts++;
      return undefined;
    });
    let count = 0;
    for (const value of candidates) {
      if (count++ === MAX_CANDIDATES) break;
      this.effort += form.sources.length;
      if (this.#sizeOf(value) <= MAX_SIZE && this.isValid(form, value)) return value;
    }
    return undefined;
  }

  #candidates(
    form: Form,
    nth: number,
    isFull: boolean,
    find: (form: Form, nth: number) => Json | undefined,
  ): Iterable<Json> {
    const context = this.#context;
    const inner: Constraints["inner"] = (forms, which) => find(this.merged(forms), which);
    return candidatesFor(form, { context, direction: this.#direction, nth, isFull, inner });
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
