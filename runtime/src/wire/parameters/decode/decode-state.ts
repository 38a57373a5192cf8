import type { Outcome } from "../../bodies/json.js";
import type { Limits } from "../../../http/limits.js";
import { ungroup } from "../../../validation/fault-groups.js";
import { type Fault, findFaults, type ValidationContext, type Validator } from "../../../validation/validator.js";
import type { Unescape } from "../syntax/escapes.js";
import { MAX_ROUNDED, roundWhereTyped } from "./large-numbers.js";
import type { ResolvedShape } from "./shapes.js";

/** The state of decoding one parameter or body. Pointers are built on the way out, so a valid value needs none. */
export class DecodeState {
  readonly limits: Limits;
  readonly validation: ValidationContext;
  readonly unescape: Unescape;
  readonly bigints: boolean | undefined;
  /** In groups, until `conclude` lists them. */
  faults: Fault[] | undefined;
  /** What each shape made of each nested value under a union, whose branches would all decode it again. */
  outcomes: Map<ResolvedShape, Map<unknown, Outcome>> | undefined;
  /** The pointers at which an earlier reading of a form had faults. Only then is `pointer` kept. */
  refused: ReadonlySet<string> | undefined;
  pointer = "";

  constructor(limits: Limits, validation: ValidationContext, unescape: Unescape, bigints?: boolean) {
    this.limits = limits;
    this.validation = validation;
    this.unescape = unescape;
    this.bigints = bigints;
  }

  /** The schema may yet allow some large numbers, so enough are kept that a fault past them is still seen. */
  get #maxFaults(): number {
    return this.limits.errors + MAX_ROUNDED + 1;
  }

  /** Notes a fault or a group of them. */
  note(fault: Fault): void {
    if ((this.faults ??= []).length < this.#maxFaults) this.faults.push(fault);
  }

  /** Notes a fault, and gives what stands in for the value. */
  fail(message: string, standIn: unknown = ""): unknown {
    this.note({ pointer: "", message });
    return standIn;
  }

  /** The faults of decoding, and then those that the validator finds in other places. */
  conclude(value: unknown, validate: Validator | undefined): Fault[] | undefined {
    let faults = this.faults && ungroup(this.faults, this.#maxFaults);
    if (faults && validate) faults = roundWhereTyped(value, faults, validate, this.validation).faults;
    faults = faults?.slice(0, this.limits.errors);
    if (!validate || faults?.some(({ pointer }) => pointer === "")) return faults;
    let found = findFaults(validate, value, this.validation);
    if (found && typeof value === "object")
      found = roundWhereTyped(value, found, validate, this.validation, true).faults;
    if (!faults || !found) return faults ?? found;
    const isNew = ({ pointer }: Fault): boolean =>
      !faults.some(({ pointer: own }) => (pointer[own.length] ?? "/") === "/" && pointer.startsWith(own));
    return [...faults, ...found.filter(isNew)];
  }
}
