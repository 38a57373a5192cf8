/** Small values of a form, from which proofs are made. */
import type { Json, Schema, SchemaObject } from "../../load/document.js";
import { Sampler } from "../../values/sampler.js";
import type { SchemaContext } from "../../schema/context.js";
import type { Direction, Form, Kind } from "../../schema/form.js";
import { formOfItem } from "../../schema/members.js";
import { formOf, mergeForms } from "../../schema/normal-form.js";

/** How many different values are asked for under one constraint. */
const TRIES = 3;
const MAX_VARIED_PROPERTIES = 24;
/** What the search for one proof may cost. */
const MAX_EFFORT = 20_000;

/** Those that patterns, formats and divisors tend to refuse. */
const UNUSUAL: Partial<Record<Kind, Json[]>> = {
  string: ["a", "A", "0", "-", "a b", "!", "é", "", "aaaaaaaaaaaa", "000000000000"],
  number: [0, -1, 7, 0.5, -0.5, 0.001, 1001],
};

export class Samples {
  readonly #context: SchemaContext;
  readonly #constraints = new Map<string, Form>();
  #limit = Infinity;
  readonly #samplers: Record<Direction, Sampler>;

  constructor(context: SchemaContext) {
    this.#context = context;
    this.#samplers = { request: new Sampler(context, "request"), reply: new Sampler(context, "reply") };
  }

  get #effort(): number {
    return this.#samplers.request.effort + this.#samplers.reply.effort;
  }

  /** Once the budget is spent, no more values are found until it is renewed. */
  renewBudget(): void {
    this.#limit = this.#effort + MAX_EFFORT;
  }

  /** The smallest valid value that also meets `constraint`, which must have no reference. */
  one(form: Form, direction: Direction, constraint: Schema = true): Json | undefined {
    return [...take(this.some(form, direction, constraint), 1)][0];
  }

  /** A few of them. */
  *some(form: Form, direction: Direction, constraint: Schema = true): Iterable<Json> {
    const wanted = constraint === true ? form : mergeForms([form, this.#formOf(constraint)], this.#context);
    for (let nth = 0; nth < TRIES && this.#effort < this.#limit; nth++) {
      const value = this.#samplers[direction].valid(wanted, nth, 0);
      if (value === undefined) return;
      yield value;
    }
  }

  #formOf(constraint: Schema): Form {
    const key = JSON.stringify(constraint);
    if (!this.#constraints.has(key)) this.#constraints.set(key, formOf(constraint, this.#context));
    return this.#constraints.get(key)!;
  }

  /** Values of one kind that differ in many ways, for when it is not known what to look for. Not all are valid. */
  *varied(form: Form, direction: Direction, kind: Kind, depth: number = 1): Iterable<Json> {
    const type = [kind];
    yield* this.some(form, direction, { type });
    yield* form.values ?? UNUSUAL[kind] ?? [];
    const meeting = (constraint: SchemaObject): Json[] => {
      const value = this.one(form, direction, { type, ...constraint });
      return value === undefined ? [] : [value];
    };
    const inner = (member: Form | undefined): Json[] => {
      if (!member) return ["a", 1, true, null];
      if (depth === 0) return [...this.some(member, direction)];
      return member.kinds.flatMap((each) => [...this.varied(member, direction, each, depth - 1)]);
    };

    if (kind === "object") {
      const properties = [...form.object.properties.values()].slice(0, MAX_VARIED_PROPERTIES);
      for (const { name } of properties) yield* meeting({ required: [name] });
      yield* meeting({ required: properties.map(({ name }) => name) });
      for (const { name, form: member } of properties)
        for (const value of inner(member)) yield* meeting(having(name, value));
    } else if (kind === "array") {
      for (const minItems of [1, 2, 3]) yield* meeting({ minItems });
      for (const value of inner(formOfItem(form, 0))) yield* meeting(havingItem(0, value));
    }
  }
}

export function having(name: string, value: Json): SchemaObject {
  return { type: ["object"], required: [name], properties: { [name]: { const: value } } };
}

export function havingItem(index: number, value: Json): SchemaObject {
  return { type: ["array"], minItems: index + 1, prefixItems: [...Array<Schema>(index).fill(true), { const: value }] };
}

export function* take<Item>(items: Iterable<Item>, most: number): Iterable<Item> {
  let count = 0;
  for (const item of items) {
    yield item;
    if (++count === most) return;
  }
}
