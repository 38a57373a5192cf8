import type { Fault } from "../validation/validator.js";

/** What a decoder gives in place of a value that cannot be taken. */
export class Refusal {
  readonly faults: Fault[];

  constructor(faults: Fault[]) {
    this.faults = faults;
  }
}
