import { isLarge, largeNumberFault } from "../bodies/json.js";
import type { Shape } from "../operation.js";
import { BROKEN_ESCAPES, INEXACT, OVERFLOWS } from "./faults.js";
import type { Reading } from "./reading.js";

export type ScalarShape = Extract<Shape, string>;

const INTEGER = /^-?\d+(?:\.0+)?$/;
/** HTML's "valid floating-point number": a browser sends `.5` as it was typed. */
const NUMBER = /^-?(?:\d*\.)?\d+(?:e[+-]?\d+)?$/i;

/** Unlike `Number` and `Boolean`, this refuses blanks, hexadecimal, Infinity and "no". It keeps text that it refuses. */
export function decodeScalar(sent: string, shape: ScalarShape, reading: Pick<Reading, "unescape" | "fail">): unknown {
  const text = reading.unescape(sent);
  if (text === undefined) return reading.fail(BROKEN_ESCAPES);
  switch (shape) {
    case "integer":
    case "bigint": {
      if (!INTEGER.test(text)) return reading.fail("must be an integer", text);
      const value = Number(text);
      if (!isLarge(value)) return value + 0;
      if (shape === "integer") return reading.fail(INEXACT, text);
      return Number.isFinite(value) ? BigInt(text.split(".")[0]!) : reading.fail(OVERFLOWS, text);
    }
    case "number": {
      if (!NUMBER.test(text)) return reading.fail("must be a number", text);
      const value = Number(text);
      const fault = isLarge(value) && largeNumberFault(text);
      return fault ? reading.fail(fault, fault === INEXACT ? value : text) : value;
    }
    case "boolean":
      if (text === "true" || text === "false") return text === "true";
      return /^(?:true|false)$/i.test(text)
        ? text.toLowerCase() === "true"
        : reading.fail("must be true or false", text);
    case "null":
      return text === "null" ? null : reading.fail("must be null", text);
    default:
      return text;
  }
}
