import type { Outcome } from "../bodies/json.js";
import type { Limits } from "../../http/limits.js";
import { type Fault, findFaults, type ValidationContext, type Validator } from "../../validation/validator.js";
import type { Unescape } from "./escapes.js";
import { INEXACT } from "./faults.js";
import { roundWhereTyped } from "./large-numbers.js";
import type { UnionShape } from "./shapes.js";

/** The state of decoding one parameter or body. Pointers are built on the way out, so a valid value needs none. */
export class Reading {
  readonly limits: Limits;
  readonly validation: ValidationContext;
  readonly unescape: Unescape;
  readonly bigints: boolean | undefined;
  faults: Fault[] | undefined;
  /** What each union made of each nested value. Without it, unions inside unions would take exponential time. */
  unions: Map<UnionShape, Map<unknown, Outcome>> | undefined;
  /** The pointers at which an earlier reading of a form had faults. Only then is `pointer` kept. */
  refused: ReadonlySet<string> | undefined;
  pointer = "";

  constructor(limits: Limits, validation: ValidationContext, unescape: Unescape, bigints?: boolean) {
    this.limits = limits;
    this.validation = validation;
    this.unescape = unescape;
    this.bigints = bigints;
  }

  /** Notes a fault, and gives what stands in for the value. */
  fail(message: string, standIn: unknown = "", pointer: string = ""): unknown {
    this.faults ??= [];
    // The schema may yet allow large numbers, and one that was not noted would pass unseen.
    if (this.faults.length < this.limits.errors || message === INEXACT) this.faults.push({ pointer, message });
    return standIn;
  }

  /** The faults of decoding, and then those that the validator finds in other places. */
  conclude(value: unknown, validate: Validator | undefined): Fault[] | undefined {
    let { faults } = this;
    if (faults && validate) faults = roundWhereTyped(value, faults, validate, this.validation).faults;
    if (!validate || faults?.some(({ pointer }) => pointer === "")) return faults;
    let found = findFaults(validate, value, this.validation);
    if (found && typeof value === "object")
      found = roundWhereTyped(value, found, validate, this.validation, true).faults;
    if (!faults || !found) return faults ?? found;
    const isNew = ({ pointer }: Fault): boolean =>
      !faults.some(({ pointer: own }) => pointer.startsWith(own) && (pointer[own.length] ?? "/") === "/");
    return [...faults, ...found.filter(isNew)];
  }
}
