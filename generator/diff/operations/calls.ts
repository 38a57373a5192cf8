/** The smallest request that the old version of an operation accepts, and requests that differ from it in one part. */
import type { Content, Json, Operation, Parameter, Schema } from "../../load/document.js";
import { contentsOf } from "../../model/contents.js";
import { formOf } from "../../schema/normal-form.js";
import type { Version, Versions } from "../finding.js";
import { type Call, credentialsFor } from "../proofs/call.js";

/** An empty value is often not told from a missing one. */
const NOT_EMPTY: Schema = { minLength: 1, minItems: 1, minProperties: 1, not: { type: ["null"] } };

export class Calls {
  readonly #path: string;
  readonly #old: Operation;
  readonly #now: Operation | undefined;
  readonly #versions: Versions;

  constructor(path: string, old: Operation, now: Operation | undefined, versions: Versions) {
    this.#path = path;
    this.#old = old;
    this.#now = now;
    this.#versions = versions;
  }

  /** Only what the old version requires. Nothing, if no valid value is found for a part. */
  *least(hasBody: boolean = true): Iterable<Call> {
    const { old } = this.#versions;
    const { parameters, requestBody, security } = this.#old;
    const values = new Map<Parameter, Json>();
    for (const parameter of parameters.filter(({ required }) => required)) {
      const value = sampleOf(parameter.schema, old, NOT_EMPTY);
      if (value === undefined) return;
      values.set(parameter, value);
    }
    const credentials = credentialsFor(security[0] ?? {}, old);
    const call = { path: this.#path, operation: this.#old, values, credentials, body: undefined };
    if (!hasBody || !requestBody?.required) return yield call;
    for (const content of requestBody.content) {
      for (const value of this.valuesOf(content)) yield { ...call, body: { content, value } };
    }
  }

  valuesOf(content: Content): Json[] {
    const { old } = this.#versions;
    const value = sampleOf(contentsOf([content], old.context)[0]!.payload.schema, old, { minLength: 1 });
    return value === undefined ? [] : [value];
  }

  /** `least` with what the new version asks for besides, so that a refusal has no other cause than the part that is changed. */
  *usual(hasBody: boolean = true): Iterable<Call> {
    const now = this.#versions.new;
    const isNamed = (one: Parameter, other: Parameter): boolean =>
      one.in === other.in && one.name.toLowerCase() === other.name.toLowerCase();
    for (const call of this.least(hasBody)) {
      const values = new Map(call.values);
      for (const parameter of this.#now?.parameters ?? []) {
        if (!parameter.required || parameter.in === "path" || [...values.keys()].some((one) => isNamed(one, parameter)))
          continue;
        const own = this.#old.parameters.find((one) => isNamed(one, parameter));
        const value = sampleOf((own ?? parameter).schema, own ? this.#versions.old : now, NOT_EMPTY);
        if (value !== undefined) values.set(own ?? parameter, value);
      }
      const credentials = [...credentialsFor(this.#now?.security[0] ?? {}, now), ...call.credentials];
      return yield { ...call, values, credentials };
    }
  }

  *withParameter(parameter: Parameter, values: Iterable<Json>): Iterable<Call> {
    for (const call of this.usual())
      for (const value of values) yield { ...call, values: new Map(call.values).set(parameter, value) };
  }

  *withoutParameter(isMeant: (parameter: Parameter) => boolean): Iterable<Call> {
    for (const call of this.usual())
      yield { ...call, values: new Map([...call.values].filter(([one]) => !isMeant(one))) };
  }

  *withBody(content: Content, values: Iterable<Json>): Iterable<Call> {
    for (const call of this.usual(false)) for (const value of values) yield { ...call, body: { content, value } };
  }
}

function sampleOf(schema: Schema, { samples, context }: Version, wish: Schema): Json | undefined {
  const form = formOf(schema, context);
  return samples.one(form, "request", wish) ?? samples.one(form, "request");
}
