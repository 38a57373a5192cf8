import { parseJson } from "../bodies/json.js";
import { DEFAULT_LIMITS } from "../limits.js";
import type { Parameter } from "../operation.js";
import { decode } from "../parameters/decode.js";
import { getOwn } from "../parameters/own-property.js";
import { planParameter } from "../parameters/plan.js";
import { Reading } from "../parameters/reading.js";
import type { RenderedReply } from "../reply.js";
import { type Faults, findFaults, type ValidationContext, type Validator } from "../validation/validator.js";

/** The limits are for requests. */
const UNLIMITED = { ...DEFAULT_LIMITS, depth: Infinity };

/** Checks the text and not the view's value, as a Date, `undefined`, NaN and `toJSON` all change on the way. */
export function checkJson(
  text: string,
  validate: Validator | undefined,
  context: ValidationContext | undefined,
): string {
  if (validate && context) checkBody(parseJson(text, UNLIMITED, true).value, validate, context);
  return text;
}

export function checkBody(
  value: unknown,
  validate: Validator | undefined,
  context: ValidationContext | undefined,
): void {
  if (validate && context) refuse("body", findFaults(validate, value, context));
}

export function checkHeaders(
  headers: RenderedReply["headers"],
  declared: readonly Parameter[],
  context: ValidationContext,
): void {
  for (const header of declared) {
    const { name, shape, syntax, unescape, validate } = planParameter(header);
    const lines = [getOwn(headers, name) ?? []].flat();
    if (header.required && lines.length === 0) refuse(`header ${name}`, [{ pointer: "", message: "is required" }]);
    // Each Set-Cookie line is one value, or one item where a list is declared. Its commas separate nothing.
    const isCookieList = name === "set-cookie" && lines.length > 0 && shape !== "string";
    for (const sent of isCookieList ? [lines] : lines) {
      const reading = new Reading(UNLIMITED, context, unescape, true);
      const value = decode(sent, shape, reading, isCookieList ? undefined : syntax);
      refuse(`header ${name}`, reading.conclude(value, validate));
    }
  }
}

function refuse(part: string, faults: Faults): void {
  if (!faults) return;
  const list = faults.map(({ pointer, message }) => `${part}${pointer && ` at ${pointer}`} ${message}`);
  throw new Error(`it breaks the description: ${list.join("; ")}.`);
}
