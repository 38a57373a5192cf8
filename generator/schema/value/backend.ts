import type * as runtime from "#runtime/entries/codegen/v2-schema";
import type { Evaluated, Form, Property } from "../form.js";

/** A name that the runtime exports for schema values. */
export type RuntimeName = keyof typeof runtime;

/** What a schema value is made as: code that builds it, or the value itself. */
export interface Backend<Value> {
  /** Arguments are JSON, values, or lists and records of them. A record's undefined entries do not count. */
  call(builder: RuntimeName, ...parameters: unknown[]): Value;
  constant(name: RuntimeName): Value;
  /** The value of another form. It must not follow a circle without end: see `isSpelledOut`. */
  inner(form: Form): Value;
  /** The same, for a place that repeats a form and that may be evaluated as its module loads. */
  repeated(form: Form): Value;
  /** Data that several places have in common. */
  evaluated(evaluated: Evaluated, make: () => object): unknown;
  definition(id: string, form: Form): Value;
  /** The record of an object's properties. */
  properties(entries: readonly (readonly [Property, Value])[]): unknown;
  /** Undefined where values are only judged. */
  codec(format: string): Value | undefined;
  /** Whether `date-time` stands for a `Date`. */
  hasDates: boolean;
  hasDefaults: boolean;
  /** Leaves out all that is about objects and arrays, for a value that is known to be neither. */
  isForScalars: boolean;
}
