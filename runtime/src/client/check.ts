import { TOO_LARGE } from "../validation/types.js";
import { type Fault, findFaults, type Validator } from "../validation/validator.js";
import { roundWhereTyped } from "../wire/parameters/decode/large-numbers.js";
import type { ReplyValue } from "./operation.js";

type Decoder = NonNullable<ReplyValue["decode"]>;

/** A decoder that first checks the value against its schema. Only a client that checks replies names it. */
export function checked(validate: Validator, decode?: Decoder): Decoder {
  return (value, fillDefaults, context) => {
    const faults = findFaults(validate, value, context);
    if (faults) throw faultsError(faults);
    return decode ? decode(value, fillDefaults, context) : value;
  };
}

/**
 * For a schema in which the name of a property does not tell a bigint from a `number`. Both are read as bigints, and this
 * makes doubles of those that the schema calls `number`.
 */
export function withDoubles(validate: Validator, decode?: Decoder): Decoder {
  return (given, fillDefaults, context) => {
    const found = validate(given, context);
    const { value, faults } = found
      ? roundWhereTyped(given, found, validate, context, true)
      : { value: given, faults: [] };
    const inexact = faults?.filter(({ message }) => message.startsWith(TOO_LARGE)) ?? [];
    if (inexact.length > 0) throw faultsError(inexact);
    return decode ? decode(value, fillDefaults, context) : value;
  };
}

export function faultsError(faults: readonly Fault[]): TypeError {
  const list = faults.map(({ pointer, message }) => `${pointer || "It"} ${message}`);
  return new TypeError(`${list.join("; ")}.`, { cause: faults });
}
