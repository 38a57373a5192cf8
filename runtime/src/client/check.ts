import { type Fault, findFaults, type Validator } from "../validation/validator.js";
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

export function faultsError(faults: readonly Fault[]): TypeError {
  const list = faults.map(({ pointer, message }) => `${pointer || "It"} ${message}`);
  return new TypeError(`${list.join("; ")}.`, { cause: faults });
}
