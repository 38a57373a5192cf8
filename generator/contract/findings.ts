/** Gathers what the checks see, so that one cause gives one finding. */
import type { Endpoint } from "./endpoints.js";
import type { Exchange } from "./exchange.js";
import type { FindingCode } from "./result.js";

export interface Symptom {
  code: FindingCode;
  message: string;
  /** Two symptoms of one code and operation that share a sign are taken to have one cause. No seed changes the first. */
  signs: readonly string[];
  /** The part of the server at fault, if operations share it. The same sign in another is then the same finding. */
  sharedPart?: string | undefined;
}

/** Gives an exchange as it went when the requests were sent again. */
export type Repeated = (original: Exchange) => Exchange;

export interface Evidence extends Symptom {
  endpoint: Endpoint;
  /** The last is the one that shows it. Those that they build on need not be listed. */
  exchanges: readonly Exchange[];
  /** It rests on a thing that no replay can stand in for, so it is not shrunk. */
  isFinal?: boolean;
  /** Whether it shows again. */
  holds(repeated: Repeated): boolean | Promise<boolean>;
}

export interface Cause extends Evidence {
  /** The other operations in which it shows. */
  others: Set<Endpoint>;
}

/** When a plain request fails, every odd one does, and says nothing new. Nor does one with several odd values, after any other. */
export const ANY = "any request";
export const COMBINED = "a valid request with several unusual values";
export const REPEATED = "a request that is sent a second time";

export class Findings {
  readonly causes: Cause[] = [];

  causeOf(symptom: Symptom, endpoint: Endpoint): Cause | undefined {
    return this.causes.find(
      ({ code, signs, endpoint: own, sharedPart }) =>
        code === symptom.code &&
        (own === endpoint || (sharedPart !== undefined && sharedPart === symptom.sharedPart)) &&
        (signs.includes(ANY) || symptom.signs.some((sign) => [ANY, COMBINED].includes(sign) || signs.includes(sign))),
    );
  }

  add(evidence: Evidence): void {
    const cause = this.causeOf(evidence, evidence.endpoint);
    if (!cause) return void this.causes.push({ ...evidence, others: new Set() });
    cause.signs = [...new Set([...cause.signs, ...evidence.signs.filter((sign) => sign !== ANY)])];
    if (cause.endpoint !== evidence.endpoint) cause.others.add(evidence.endpoint);
  }
}
