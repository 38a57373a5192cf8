import { isLarge, largeNumberFault } from "../../bodies/json.js";
import type { Shape } from "../../operation.js";
import { BROKEN_ESCAPES, INEXACT, OVERFLOWS } from "../faults.js";
import type { DecodeState } from "./decode-state.js";

export type ScalarShape = Extract<Shape, string>;

const INTEGER = /^-?\d+(?:\.0+)?$/;
/** HTML's "valid floating-point number": a browser sends `.5` as it was typed. */
const NUMBER = /^-?(?:\d*\.)?\d+(?:e[+-]?\d+)?$/i;

/** Unlike `Number` and `Boolean`, this refuses blanks, hexadecimal, Infinity and "no". It keeps text that it refuses. */
export function decodeScalar(sent: string, shape: ScalarShape, state: Pick<DecodeState, "unescape" | "fail">): unknown {
  const text = state.unescape(sent);
  if (text === undefined) return state.fail(BROKEN_ESCAPES);
  switch (shape) {
    case "integer":
    case "bigint": {
      if (!INTEGER.test(text)) return state.fail("must be an integer", text);
      const value = Number(text);
      if (!isLarge(value)) return value + 0;
      if (shape === "integer") return state.fail(INEXACT, text);
      return Number.isFinite(value) ? BigInt(text.split(".")[0]!) : state.fail(OVERFLOWS, text);
    }
    case "number": {
      if (!NUMBER.test(text)) return state.fail("must be a number", text);
      const value = Number(text);
      const fault = isLarge(value) && largeNumberFault(text);
      return fault ? state.fail(fault, fault === INEXACT ? value : text) : value;
    }
    case "boolean":
      if (text === "true" || text === "false") return text === "true";
      return /^(?:true|false)$/i.test(text) ? text.toLowerCase() === "true" : state.fail("must be true or false", text);
    case "null":
      return text === "null" ? null : state.fail("must be null", text);
    default:
      return text;
  }
}
