/** A named schema outside HTTP: for a queue's message, a webhook's payload, or a form in the browser. */
import {
  AS_REQUEST,
  type Fault,
  findFaults,
  type FormatCheck,
  type Receiver,
  type Validator,
} from "../validation/validator.js";
import { Refusal } from "./refusal.js";

export interface ParseOptions {
  /** Your own formats, as `createApp` takes them. */
  formats?: Readonly<Record<string, FormatCheck>> | undefined;
}

export type ParseResult<Value> = { ok: true; value: Value } | { ok: false; faults: Fault[] };

/** Checks a value as `JSON.parse` gives it, and decodes it. The value itself is never changed. */
export interface SchemaParser<Value> {
  /** Throws a TypeError that lists what is wrong, and has the faults as its `cause`. */
  parse(value: unknown, options?: ParseOptions): Value;
  safeParse(value: unknown, options?: ParseOptions): ParseResult<Value>;
  /** Standard Schema, by which form libraries take a validator: https://standardschema.dev */
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: "viewsmith";
    readonly validate: (value: unknown) => { value: Value; issues?: undefined } | { issues: Issue[] };
    readonly types?: { readonly input: unknown; readonly output: Value } | undefined;
  };
}

/** An alias, so that a user's declaration file can spell it out. */
type Issue = { message: string; path: (string | number)[] };

/**
 * Parses a whole value, as a reply has it.
 *
 * @example
 * const order = orderSchema.parse(JSON.parse(message));
 */
export interface Parsers<Value, Input = Value> extends SchemaParser<Value> {
  /** Parses a value as a request's body is: without what is `readOnly`, and with its defaults. */
  readonly input: SchemaParser<Input>;
}

/** `decode` gives a `Refusal` for a value that it cannot take. */
export function parsersOf<Value, Input>(validate: Validator, decode: Receiver | undefined): Parsers<Value, Input> {
  return { ...parserOf("reply", validate, decode), input: parserOf("request", validate, decode) };
}

function parserOf<Value>(
  direction: "request" | "reply",
  validate: Validator,
  decode: Receiver | undefined,
): SchemaParser<Value> {
  const safeParse = (value: unknown, { formats }: ParseOptions = {}): ParseResult<Value> => {
    if (value === undefined) return { ok: false, faults: [{ pointer: "", message: "is required" }] };
    const context = { ...AS_REQUEST, direction, formats: formats && new Map(Object.entries(formats)) };
    try {
      const faults = findFaults(validate, value, context);
      if (faults) return { ok: false, faults };
      const decoded = decode ? decode(value, direction === "request", context) : value;
      return decoded instanceof Refusal ? { ok: false, faults: decoded.faults } : { ok: true, value: decoded as Value };
    } catch (error) {
      // No reader has limited the depth of this value, as one does for a request. Firefox speaks of recursion.
      if (!/call stack|too much recursion/.test(String(error))) throw error;
      return { ok: false, faults: [{ pointer: "", message: "is nested too deeply" }] };
    }
  };
  return {
    safeParse,
    parse(value, options) {
      const result = safeParse(value, options);
      if (result.ok) return result.value;
      const lines = result.faults.map(
        ({ pointer, message }) => `${pointer ? JSON.stringify(pointer) : "it"} ${message}`,
      );
      throw new TypeError(`The value is not valid: ${lines.join("; ")}.`, { cause: result.faults });
    },
    "~standard": {
      version: 1,
      vendor: "viewsmith",
      validate(value) {
        const result = safeParse(value);
        if (result.ok) return { value: result.value };
        return { issues: result.faults.map(({ pointer, message }) => ({ message, path: pathOf(pointer, value) })) };
      },
    },
  };
}

/** The index of an item is a number. */
function pathOf(pointer: string, value: unknown): Issue["path"] {
  return pointer
    .split("/")
    .slice(1)
    .map((escaped) => {
      const key = Array.isArray(value) ? Number(escaped) : escaped.replaceAll("~1", "/").replaceAll("~0", "~");
      value = (value as Record<string, unknown> | undefined)?.[key];
      return key;
    });
}
