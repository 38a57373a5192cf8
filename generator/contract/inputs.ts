/** The values with which an operation may succeed. */
import type { Json } from "../load/document.js";
import { type Part, partsOf, type Path, startsWith, valueAt, withValue } from "../values/parts.js";
import type { Sampler } from "../values/sampler.js";
import type { Endpoint, Field } from "./endpoints.js";
import type { Input, Renewal, Step } from "./exchange.js";
import { isUnique } from "./names.js";

export type Recipe = Pick<Step, "input" | "body" | "renewal">;

/** By the name of a parameter or property, which may follow an operation's id and a dot. `body` is the whole body. */
export type Supplied = Readonly<Record<string, Json>>;

/** Dates are made from the number too, and must keep to four digits. */
const MAX_NTH = 2_000_000;
const NOT_EMPTY = { minLength: 1, minItems: 1, minProperties: 1, not: { type: ["null" as const] } };

export class Inputs {
  readonly #sampler: Sampler;
  readonly #supplied: Supplied;
  readonly #recipes = new Map<Endpoint, Recipe[]>();
  #nth: number;

  /** Each `nth` gives the sampler's next value, so runs that start far apart use other names. */
  constructor(sampler: Sampler, supplied: Supplied, nth: number) {
    this.#sampler = sampler;
    this.#supplied = supplied;
    this.#nth = nth;
  }

  /** After a conflict, as an earlier run against the same server has used the next names too. */
  skipAhead(): void {
    this.#nth += 10_007;
  }

  /** In the order in which they are tried. The first has every property, so that later replies have much to show. */
  recipesOf(endpoint: Endpoint): Recipe[] {
    if (!this.#recipes.has(endpoint)) {
      const [body, ...others] = endpoint.bodies;
      const example = body?.content.examples.find(({ value }) => this.#sampler.isValid(body.form, value))?.value;
      const full = this.full(endpoint);
      const least = this.least(endpoint);
      const shown = example === undefined ? full : { ...least, input: { ...least.input, body: example } };
      const everyParameter = this.#recipe(endpoint, body, 0, 0, true);
      const as = (renewal: Renewal, ...recipes: Recipe[]): Recipe[] => recipes.map((one) => ({ ...one, renewal }));
      const recipes = [
        ...as("texts", full, least),
        ...as("names", shown, least),
        ...as("none", shown, least),
        ...as("all", least, full),
        ...as(
          "texts",
          everyParameter,
          this.full(endpoint, 1),
          ...others.map((one) => this.#recipe(endpoint, one, 0, 0)),
        ),
      ];
      // Without a text or a number to renew, the recipes that differ only in that are one.
      const keyOf = (one: Recipe): string =>
        JSON.stringify([
          one.input,
          one.body?.content.mediaType,
          this.#renewable({ ...one, endpoint }).map(({ path }) => path),
        ]);
      const keys = recipes.map(keyOf);
      this.#recipes.set(
        endpoint,
        recipes.filter((_, index) => keys.indexOf(keys[index]!) === index),
      );
    }
    return this.#recipes.get(endpoint)!;
  }

  least(endpoint: Endpoint, body: Recipe["body"] = endpoint.bodies[0]): Recipe {
    return this.#recipe(endpoint, body, 0, 0);
  }

  full(endpoint: Endpoint, nth: number = 0): Recipe {
    return this.#recipe(endpoint, endpoint.bodies[0], nth, 3);
  }

  #recipe(endpoint: Endpoint, body: Recipe["body"], nth: number, levels: number, hasAll: boolean = false): Recipe {
    let input: Input = {};
    for (const field of endpoint.parameters) {
      if (field.isRequired || hasAll) input = withValue(input, field.at, this.usual(field));
    }
    if (body) {
      const value = this.#sampler.valid(body.form, nth, levels) ?? this.#sampler.nearest(body.form);
      input = withValue(input, body.at, value);
    }
    return { input, body, renewal: "texts" };
  }

  /** A value for a parameter: its example, or else one that is not empty, as that is often not told from none. */
  usual({ form, parameter }: Field): Json {
    const example = parameter?.examples.find(({ value }) => this.#sampler.isValid(form, value))?.value;
    return (
      example ??
      this.#sampler.meeting(form, NOT_EMPTY) ??
      this.#sampler.valid(form, 0, 0) ??
      this.#sampler.nearest(form)
    );
  }

  /** All that the input holds, with paths from its root. */
  partsOf({ endpoint, body, input }: Pick<Step, "endpoint" | "body" | "input">): Part[] {
    return [...endpoint.parameters, ...(body ? [body] : [])].flatMap(({ at, form }) => {
      const value = valueAt(input, at);
      return value === undefined ? [] : [...partsOf(form, value, this.#sampler, at)];
    });
  }

  isValid({ endpoint, body, input }: Pick<Step, "endpoint" | "body" | "input">): boolean {
    return [...endpoint.parameters, ...(body ? [body] : [])].every((field) => this.#meets(field, input));
  }

  #meets({ at, form, isRequired }: Field, input: Input): boolean {
    const value = valueAt(input, at);
    return value === undefined ? !isRequired : this.#sampler.isValid(form, value);
  }

  /** The input with another value at the path, unless that makes a valid parameter or body invalid. */
  changed(
    { endpoint, body }: Pick<Step, "endpoint" | "body">,
    input: Input,
    path: Path,
    value: Json | undefined,
  ): Input {
    const field = path[0] === "body" ? body! : endpoint.parameters.find(({ at }) => startsWith(path, at))!;
    const result = withValue(input, path, value);
    return this.#meets(field, result) || !this.#meets(field, input) ? result : input;
  }

  /** A value that no request has had yet, where the form has so many. */
  another({ form }: Pick<Part, "form">): Json | undefined {
    const nth = this.#nth++ % MAX_NTH;
    const small = form.values ? nth % form.values.length : nth % 7;
    const isText = form.kinds.includes("string") && !form.values;
    return (isText ? this.#sampler.valid(form, nth, 0) : undefined) ?? this.#sampler.valid(form, small, 1);
  }

  renewed(step: Step): Input {
    let { input } = step;
    for (const part of this.#renewable(step)) {
      const isCounted = typeof part.value === "number" && isUnique(part.path.at(-1)!);
      const value = (isCounted ? this.#sampler.valid(part.form, this.#nth++, 0) : undefined) ?? this.another(part);
      if (typeof value === typeof part.value) input = this.changed(step, input, part.path, value);
    }
    return input;
  }

  #renewable(step: Pick<Step, "endpoint" | "body" | "input" | "renewal" | "kept">): Part[] {
    const { endpoint, renewal } = step;
    if (renewal === "none" || endpoint.isSafe) return [];
    return this.partsOf(step).filter(({ path, form, value }) => {
      if (typeof value === "object" || isKept(step, path)) return false;
      if (renewal === "all") return true;
      if (form.values || typeof value === "boolean") return false;
      if (isUnique(path.at(-1)!)) return true;
      const hasExample = form.examples.length > 0 || form.default !== undefined || hasParameterExample(endpoint, path);
      return renewal === "texts" && typeof value === "string" && !hasExample;
    });
  }

  suppliedFor({ id }: Endpoint, name: string | number): Json | undefined {
    return valueAt(this.#supplied, [`${id}.${name}`]) ?? valueAt(this.#supplied, [name]);
  }

  /** Puts in the values that the team has supplied, also for what is optional. */
  withSupplied(step: Step, input: Input): Input {
    if (Object.keys(this.#supplied).length === 0) return input;
    const properties = this.partsOf({ ...step, input }).flatMap(({ path, form, value }) =>
      typeof value === "object" && value !== null && !Array.isArray(value)
        ? [...form.object.properties.keys()].map((name) => [...path, name])
        : [],
    );
    const fields = [...step.endpoint.parameters, ...(step.body ? [step.body] : [])].map(({ at }) => at);
    for (const path of [...fields, ...properties]) {
      const value = this.suppliedFor(step.endpoint, path.at(-1)!);
      const isUnderTest = isKept(step, path) || step.kept?.some((kept) => startsWith(kept, path));
      if (value !== undefined && !isUnderTest) input = withValue(input, path, value);
    }
    return input;
  }
}

export function isKept({ kept = [] }: Pick<Step, "kept">, path: Path): boolean {
  return kept.some((start) => startsWith(path, start));
}

function hasParameterExample({ parameters }: Endpoint, path: Path): boolean {
  return parameters.some(({ at, parameter }) => startsWith(path, at) && parameter!.examples.length > 0);
}
