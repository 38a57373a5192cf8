/** What the keyword families give to a validator, and the statements that record a fault. */
import { type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Site } from "../site.js";
import { call } from "../statements.js";

/** A test of one value. Of a list of them, only the first that fails is reported. */
export type Check = { fails: Code } & (
  | { message: string }
  /** Follows "must be". Such a check also fails for a value that is not there. */
  | { expected: string }
);

export const FAULTS: Code = code`faults`;
export const HERE: Code = code`""`;

export function pointerOf(key: string | number): Code {
  return literal(`/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`);
}

export function addFault(pointer: Code, message: string, site: Site): Code {
  return code`faults = ${site.helper("addFault", FAULTS, pointer, literal(message))};`;
}

export function addFaults(pointer: Code, found: Code, site: Site): Code {
  return code`faults = ${site.helper("addFaults", FAULTS, pointer, found, site.frame.context)};`;
}

/** Checks the function's own value with another validator. */
export function addOwnFaults(validator: Code, site: Site): Code {
  return addFaults(HERE, call(validator, site.frame.value, site.frame.context), site);
}

export function addFailed(check: Check, pointer: Code, subject: Code, site: Site): Code {
  if ("message" in check) return addFault(pointer, check.message, site);
  return code`faults = ${site.helper("addMismatch", FAULTS, pointer, subject, literal(check.expected))};`;
}

export function returnFailed(check: Check, site: Site): Code {
  if ("message" in check) return code`return ${site.helper("fault", literal(check.message))};`;
  return code`return ${site.helper("mismatch", site.frame.value, literal(check.expected))};`;
}

/** "1 item", "2 items". */
export function counted(count: number, one: string, many: string = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** "a, b or c". */
export function alternatives(words: readonly string[]): string {
  return words.length < 2 ? words.join() : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}
