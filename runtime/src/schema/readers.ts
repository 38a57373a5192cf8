/** The ways into the reader. Each prepares its schema at first use, so that loading a module costs nothing. */
import { AS_REQUEST, type Faults, type Receiver, type ValidationContext } from "../validation/validator.js";
import { check } from "./check.js";
import { Failure, faultsOf } from "./failure.js";
import { type Node, nodeOf } from "./node.js";
import { type Plan, planFor } from "./plan.js";
import { read, type ReadMode } from "./read.js";
import { Refusal } from "./refusal.js";
import { within } from "./run.js";
import { type Boundary, boundaryOf, type Schema } from "./schema.js";

/** Gives a value's faults, or undefined. Without a context it judges the value as part of a request. */
export type Validator = (value: unknown, context?: ValidationContext) => Faults;

export function validator(schema: Schema): Validator {
  let node: Node | undefined;
  return (value, context = AS_REQUEST) => {
    const failure = within(context, check, (node ??= nodeOf(schema)), value, undefined);
    return failure && faultsOf(failure, context.maxFaults);
  };
}

export function readModeOf({ undeclared }: Boundary, isRequest: boolean, fillsDefaults: boolean): ReadMode {
  // A reply that someone else has written may have more than we know of, and that is no fault.
  return {
    undeclared: undeclared && !isRequest ? "drop" : undeclared,
    dropsReadOnly: isRequest,
    fillsDefaults,
    isValidated: true,
  };
}

/** Makes a valid value what a view gets, or gives a `Refusal`. */
export function locatingReader(schema: Schema, boundary: Boundary): Receiver {
  let plan: Plan | undefined;
  const modes = [false, true].flatMap((isRequest) =>
    [false, true].map((fills) => readModeOf(boundary, isRequest, fills)),
  );
  return (value, fillDefaults, context) => {
    const mode = modes[(context.direction === "request" ? 2 : 0) + (fillDefaults ? 1 : 0)]!;
    const result = within(context, read, (plan ??= planFor(schema)), value, mode);
    return result instanceof Failure ? new Refusal(faultsOf(result, context.maxFaults)) : result;
  };
}

/** Makes a valid value what a view gets, or throws. */
export function receiver(schema: Schema, boundary: Boundary = boundaryOf(schema)): Receiver {
  const receive = locatingReader(schema, boundary);
  return (value, fillDefaults, context) => {
    const result = receive(value, fillDefaults, context);
    if (result instanceof Refusal) throw new TypeError(`A value ${result.faults[0]!.message}.`);
    return result;
  };
}

const AS_SENT: ReadMode = { undeclared: undefined, dropsReadOnly: false, fillsDefaults: false, isValidated: false };

/** For a client: makes the bigints, dates and codecs' values in a reply that has not been validated, or throws. */
export function decoder(schema: Schema): Receiver {
  let plan: Plan | undefined;
  return (value, _fillDefaults, context) => {
    const result = within(context, read, (plan ??= planFor(schema)), value, AS_SENT);
    if (!(result instanceof Failure)) return result;
    const faults = faultsOf(result, context.maxFaults);
    const list = faults.map(({ pointer, message }) => `${pointer || "It"} ${message}`);
    throw new TypeError(`${list.join("; ")}.`, { cause: faults });
  };
}
