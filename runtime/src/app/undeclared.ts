import { ignoreFailure } from "../http/awaitable.js";
import { pointerTo } from "../validation/pointer.js";
import type { ValidationContext } from "../validation/validator.js";

/** A property that the description does not declare. */
export interface UndeclaredProperty {
  operationId: string;
  /** Such as `body`, `query parameter filter` or `reply 200`. */
  part: string;
  /** Its JSON Pointer, with `*` for any item of a list and any key of a map. A request's names are the client's own text. */
  pointer: string;
}

/** A client can make up any number of names, of any length. */
const MOST_PER_PART = 100;
const LONGEST_POINTER = 200;

/** @internal Tells `listener` of each property once. */
export function reportingOnce(
  listener: (property: UndeclaredProperty) => unknown,
): NonNullable<ValidationContext["reportUndeclared"]> {
  const reported = new Map<string, Set<string>>();
  return (operationId, part, path) => {
    const key = `${operationId} ${part}`;
    const pointers = reported.get(key) ?? reported.set(key, new Set()).get(key)!;
    if (pointers.size >= MOST_PER_PART) return;
    // A slice would keep the whole of a long name alive, and joining its characters does not.
    const pointer = [
      ...path
        .map((name = "*") => pointerTo(name.slice(0, LONGEST_POINTER)))
        .join("")
        .slice(0, LONGEST_POINTER),
    ].join("");
    if (pointers.size < pointers.add(pointer).size) ignoreFailure(listener({ operationId, part, pointer }));
  };
}
