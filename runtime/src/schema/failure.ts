/**
 * What is wrong with a value, as a tree that follows the value. Unions share the failures of the parts that they have
 * in common, so no level copies those below it, and pointers are built only for the faults that are reported.
 */
import { pointerTo } from "../validation/pointer.js";
import type { Fault } from "../validation/validator.js";

export type Key = string | number | undefined;

export class Failure {
  /** Of a single fault. Where there are parts too, only the first fault of those counts, and this follows its message. */
  readonly message: string | undefined;
  /** Each is about the property or item with that key, or without a key about the value itself. */
  readonly parts: [Key, Failure][] = [];
  /** How many faults it has. */
  count: number;
  /** How deep its shallowest fault lies. One that lacks or forbids a property is half a level above a wrong value. */
  depth: number;

  constructor(message?: string) {
    this.message = message;
    this.count = message === undefined ? 0 : 1;
    this.depth = message === undefined ? Infinity : message === "is required" || message === "is not allowed" ? 0.5 : 1;
  }

  add(key: Key, part: Failure): this {
    this.parts.push([key, part]);
    this.count += part.count;
    this.depth = Math.min(this.depth, part.depth + (key === undefined ? 0 : 1));
    return this;
  }
}

/** Undefined for a valid value, which so allocates nothing. */
export type Result = Failure | undefined;

/** Pointers hold the client's property names, so many faults under one long name would multiply its size. */
const LONG_POINTER = 256;
const MOST_TEXT_OF_LONG_POINTERS = 65_536;

/** Up to `limit` faults. One that several subschemas find is listed once. */
export function faultsOf(failure: Failure, limit: number): Fault[] {
  const faults = new Map<string, Fault>();
  const visited = new Map<Failure, string>();
  let size = 0;
  const visit = (current: Failure, pointer: string): void => {
    if (faults.size >= limit || (pointer.length > LONG_POINTER && size > MOST_TEXT_OF_LONG_POINTERS)) return;
    const { message, parts } = current;
    if (message !== undefined) {
      const [first] = parts[0] ? faultsOf(parts[0][1], 1) : [];
      const fault = { pointer: pointer + (first?.pointer ?? ""), message: (first?.message ?? "") + message };
      faults.set(`${fault.message}\n${fault.pointer}`, fault);
      if (fault.pointer.length > LONG_POINTER) size += fault.pointer.length;
    } else if (visited.get(current) !== pointer) {
      visited.set(current, pointer);
      for (const [key, part] of parts) visit(part, key === undefined ? pointer : pointer + pointerTo(key));
    }
  };
  visit(failure, "");
  return [...faults.values()];
}

/** For an error's message: "body at /id must be an integer; …". */
export const listFaults = (faults: readonly Fault[], part: string): string =>
  faults.map(({ pointer, message }) => `${part}${pointer && ` at ${pointer}`} ${message}`).join("; ");
