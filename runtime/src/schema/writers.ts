/** The ways into the writer. Each prepares its schema at first use, so that loading a module costs nothing. */
import { AS_REQUEST, type Sender, type ValidationContext } from "../validation/validator.js";
import { Failure, faultsOf, listFaults } from "./failure.js";
import { stringifyJson } from "./json-text.js";
import { type Plan, planFor } from "./plan.js";
import { within } from "./run.js";
import { type Boundary, boundaryOf, type Schema } from "./schema.js";
import { write, type WriteMode } from "./write.js";

/** Writes a whole body, item or parameter as JSON, or throws. `part` is what an error calls it. */
export type PartEncoder = (value: unknown, context?: ValidationContext, part?: string) => string;

const MOST_LISTED = 10;

const AS_REPLY: ValidationContext = { direction: "reply", formats: undefined, maxFaults: 1 };

/** Only the formats of the `given` context count, and whether it wants to hear of undeclared properties. */
export function contextFor(mode: WriteMode, given: ValidationContext | undefined): ValidationContext {
  const base = mode.hides === "writeOnly" ? AS_REPLY : AS_REQUEST;
  return given?.formats || given?.onUndeclared
    ? { ...base, formats: given.formats, onUndeclared: given.onUndeclared }
    : base;
}

/** The plain value that may be sent. Throws if there is none. */
export function written(
  plan: Plan,
  value: unknown,
  mode: WriteMode,
  context?: ValidationContext,
  part = "body",
): unknown {
  const result = within(contextFor(mode, context), write, plan, value, mode);
  if (result instanceof Failure) throw new TypeError(`The ${listFaults(faultsOf(result, MOST_LISTED), part)}.`);
  return result;
}

/** Without an option a reply goes as it is, but for what is `writeOnly` and what a closed schema forbids. */
export function replyModeOf({ undeclared, typed, nulls }: Boundary): WriteMode {
  const isTyped = !!(undeclared ?? typed);
  return {
    hides: "writeOnly",
    prunes: undeclared !== undefined,
    omitsNull: nulls === "omit",
    misfits: isTyped ? "fault" : "pass",
    isSparing: !isTyped,
  };
}

export function encoderWith(schema: Schema, mode: WriteMode): PartEncoder {
  let plan: Plan | undefined;
  return (value, context, part) => stringifyJson(written((plan ??= planFor(schema)), value, mode, context, part));
}

/** Writes a value as the JSON of a reply. */
export const encoder = (schema: Schema, boundary: Boundary = boundaryOf(schema)): ((value: unknown) => string) => {
  const encode = encoderWith(schema, replyModeOf(boundary));
  return (value) => encode(value);
};

/** Takes out of a value what a reply must not have, and leaves the rest as it is. */
export function sender(schema: Schema, { nulls }: Boundary = boundaryOf(schema)): Sender {
  let plan: Plan | undefined;
  const mode = replyModeOf({ nulls });
  return (value, context) => written((plan ??= planFor(schema)), value, mode, context);
}

/** For a client. The server checks a request, so a value of the wrong type passes. */
export const requestEncoder = (schema: Schema, { undeclared }: Boundary = {}): PartEncoder =>
  encoderWith(schema, { hides: "readOnly", prunes: undeclared !== undefined, omitsNull: false, misfits: "pass" });
