import type { ValidationContext } from "../validation/validator.js";
import { takeBytes, takeText } from "./json-bytes.js";
import { stringifyJson } from "./json-text.js";
import { type Plan, planFor } from "./plan.js";
import { within } from "./run.js";
import type { Boundary, Schema } from "./schema.js";
import type { WriteMode } from "./write.js";
import { type Layout, layoutOf, writeJson } from "./write-json.js";
import { contextFor, replyModeOf, written } from "./writers.js";

export interface WriteOptions {
  readonly context?: ValidationContext | undefined;
  /** What an error calls the value. */
  readonly part?: string | undefined;
  /** For the body of an error, which is sent even if it does not fit: what is declared of it goes. */
  readonly isLenient?: boolean | undefined;
}

/** Gives what may be sent of a reply's body, item or header, or throws. */
export interface Writer {
  /** Whether it checks types. It then takes no bytes or finished text in place of a value. */
  readonly isTyped: boolean;
  value(value: unknown, options: WriteOptions): unknown;
  text(value: unknown, options: WriteOptions): string;
  /** The same JSON. The bytes share their buffer with other replies, so only a host may get them. */
  textOrBytes(value: unknown, options: WriteOptions): string | Uint8Array;
}

const toText = (layout: Layout, value: unknown, mode: WriteMode): string | undefined =>
  writeJson(layout, value, mode, takeText);

const toBytes = (layout: Layout, value: unknown, mode: WriteMode): Uint8Array | undefined =>
  writeJson(layout, value, mode, takeBytes);

type Adjust = (context: ValidationContext | undefined) => ValidationContext | undefined;

export class SchemaWriter implements Writer {
  readonly isTyped: boolean;
  readonly #schema: Schema;
  readonly #mode: WriteMode;
  readonly #adjust: Adjust;
  #plan: Plan | undefined;
  #layout: Layout | undefined;

  constructor(schema: Schema, boundary: Boundary, adjust: Adjust = (context) => context) {
    this.#adjust = adjust;
    this.#schema = schema;
    this.#mode = replyModeOf(boundary);
    this.isTyped = this.#mode.misfits === "fault";
  }

  value(value: unknown, { context, part, isLenient }: WriteOptions): unknown {
    const mode: WriteMode = isLenient ? { ...this.#mode, misfits: "omit" } : this.#mode;
    return written((this.#plan ??= planFor(this.#schema)), value, mode, this.#adjust(context), part);
  }

  text(value: unknown, options: WriteOptions): string {
    return this.#directly(toText, value, options) ?? stringifyJson(this.value(value, options));
  }

  textOrBytes(value: unknown, options: WriteOptions): string | Uint8Array {
    return this.#directly(toBytes, value, options) ?? stringifyJson(this.value(value, options));
  }

  #directly<Taken>(
    walk: (layout: Layout, value: unknown, mode: WriteMode) => Taken | undefined,
    value: unknown,
    { context, isLenient }: WriteOptions,
  ): Taken | undefined {
    if (!this.isTyped || isLenient || context?.reportUndeclared) return undefined;
    this.#layout ??= layoutOf((this.#plan ??= planFor(this.#schema)));
    return within(contextFor(this.#mode, context), walk, this.#layout, value, this.#mode);
  }
}
