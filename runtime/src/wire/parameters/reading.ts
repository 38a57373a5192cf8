import type { Outcome } from "../bodies/json.js";
import type { Limits } from "../../http/limits.js";
import { type Fault, findFaults, type ValidationContext, type Validator } from "../../validation/validator.js";
import type { Unescape } from "./escapes.js";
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

  constructor(limits: Limits, validation: ValidationContext, unescape: Unescape, bigints?: boolean) {
    this.limits = limits;
    this.validation = validation;
    this.unescape = unescape;
    this.bigints = bigints;
  }

  /** Notes a fault, and gives what stands in for the value. */
  fail(message: string, standIn: unknown = "", pointer: string = ""): unknown {
    this.faults ??= [];
    if (this.faults.length < this.limits.errors) this.faults.push({ pointer, message });
    return standIn;
  }

  /** The faults of decoding, and then those that the validator finds in other places. */
  conclude(value: unknown, validate: Validator | undefined): Fault[] | undefined {
    const { faults } = this;
    if (!validate || faults?.some(({ pointer }) => pointer === "")) return faults;
    const found = findFaults(validate, value, this.validation);
    if (!faults || !found) return faults ?? found;
    const isNew = ({ pointer }: Fault): boolean =>
      !faults.some(({ pointer: own }) => pointer.startsWith(own) && (pointer[own.length] ?? "/") === "/");
    return [...faults, ...found.filter(isNew)];
  }
}
