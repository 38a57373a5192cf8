/**
 * The steps of a generated decoder. It never changes its value, so each branch of a union sees what was sent. It builds
 * no pointers either: a refusal takes the place of the value, and `locatingDecoder` finds it there.
 */
import { pointerTo } from "./faults.js";
import { setOwnValue } from "../validation/json-types.js";
import type { Fault, Receiver, ValidationContext } from "../validation/validator.js";
import { Refusal } from "../schema/refusal.js";

type Properties = Record<string, unknown>;

/** Undefined outside `locatingDecoder`. Decoders are synchronous, so one flag serves every request. */
let hasRefused: boolean | undefined;

/** The `readOnly` names of each result, while there may be results of several branches to merge. */
let leftOut: WeakMap<object, readonly string[]> | undefined;

export function refuse(message: string): unknown {
  if (hasRefused === undefined) throw new TypeError(`A value ${message}.`);
  hasRefused = true;
  return new Refusal([{ pointer: "", message }]);
}

/** A decoder that gives one `Refusal` with the pointers of all that `decode` refuses. */
export function locatingDecoder(decode: Receiver): Receiver {
  return (value, fillDefaults, context) => {
    const outer = hasRefused;
    hasRefused = false;
    try {
      const result = decode(value, fillDefaults, context);
      const faults: Fault[] = [];
      let size = 0;
      const collect = (item: unknown, sent: unknown, pointer: string): void => {
        // Pointers hold the client's names, so many faults under one long name would multiply its size.
        if (faults.length >= context.maxFaults || size > 65_536) return;
        if (item instanceof Refusal) {
          size += pointer.length;
          faults.push({ pointer, message: item.faults[0]!.message });
        } else if (item !== sent && isData(item) && (sent === undefined || typeof sent === "object")) {
          for (const key of Object.keys(item))
            collect(item[key], (sent as Properties)?.[key], pointer + pointerTo(key));
        }
      };
      if (hasRefused) collect(result, value, "");
      return faults.length > 0 ? new Refusal(faults) : result;
    } finally {
      hasRefused = outer;
    }
  };
}

function isData(value: unknown): value is Properties {
  return Array.isArray(value) || (value instanceof Object && Object.getPrototypeOf(value) === Object.prototype);
}

/** A copy with only the `declared` properties and those that match one of `patterns`, and in a request no `readOnly` ones. */
export function dropUndeclared(
  value: Properties,
  context: ValidationContext,
  declared: ReadonlySet<unknown>,
  readOnly?: readonly string[],
  patterns?: readonly RegExp[],
): Properties {
  return copyDeclared(value, declared, context.direction === "request" ? readOnly : undefined, patterns, false);
}

/** As `dropUndeclared`, but a request must not have other properties. */
export const refuseUndeclared: typeof dropUndeclared = (value, context, declared, readOnly, patterns) => {
  const isRequest = context.direction === "request";
  return copyDeclared(value, declared, isRequest ? readOnly : undefined, patterns, isRequest);
};

function copyDeclared(
  value: Properties,
  declared: ReadonlySet<unknown>,
  readOnly: readonly string[] | undefined,
  patterns: readonly RegExp[] | undefined,
  refuses: boolean,
): Properties {
  let isWhole = true;
  for (const key in value) isWhole &&= declared.has(key) && !readOnly?.includes(key);
  const result: Properties = isWhole ? { ...value } : {};
  if (readOnly) leftOut?.set(result, readOnly);
  if (isWhole) return result;
  for (const key of Object.keys(value)) {
    if (readOnly?.includes(key)) continue;
    if (declared.has(key) || patterns?.some((pattern) => pattern.test(key))) put(result, key, value[key]);
    else if (refuses) put(result, key, refuse("is not declared"));
  }
  return result;
}

/** A copy, which in a request has no `readOnly` properties. */
export function dropReadOnly(value: Properties, context: ValidationContext, readOnly: readonly string[]): Properties {
  const result = { ...value };
  if (context.direction !== "request") return result;
  for (const name of readOnly) delete result[name];
  leftOut?.set(result, readOnly);
  return result;
}

export function put(object: Properties, key: string, value: unknown): void {
  if (key === "__proto__") setOwnValue(object, key, value);
  else object[key] = value;
}

/** Runs `work`, which learns the `readOnly` names of each object that is decoded meanwhile. */
export function notingReadOnly<Result>(work: (names: WeakMap<object, readonly string[]>) => Result): Result {
  const outer = leftOut;
  try {
    return work((leftOut ??= new WeakMap()));
  } finally {
    leftOut = outer;
  }
}
