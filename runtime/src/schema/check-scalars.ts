/** The keywords about one string or number. Only the first that fails is reported. */
import { isLongerThan, isShorterThan, lengthOf } from "../validation/lengths.js";
import { isInt32, isInt64, isMultipleOf } from "../validation/numbers.js";
import type { Failure, Result } from "./failure.js";
import { fail, mismatch, UNLISTED } from "./faults.js";
import { withArticle } from "./kinds.js";
import { formatsOf, type Node, type NumberRules, type TextRules } from "./node.js";
import { run } from "./run.js";
import type { Format, TypeName } from "./schema.js";
import { counted, describeValues, eitherOf } from "./wording.js";

/** The lengths come first, so that `maxLength` bounds the time that a pattern takes. */
export function checkText(node: Node, rules: TextRules, text: string): Result {
  const { minLength, maxLength, patterns, formats } = rules;
  if (isShorterThan(text, minLength)) return tooShort(node, minLength);
  if (isLongerThan(text, maxLength)) return tooLong(node, maxLength);
  for (let index = 0; index < patterns.length; index++) {
    const { pattern, source } = patterns[index]!;
    if (!pattern.test(text)) return fail(`must match the pattern ${source}`);
  }
  for (let index = 0; index < formats.length; index++) {
    const format = formats[index]!;
    if (typeof format === "string") {
      if (!meetsUserFormat(text, format)) return fail(`must have the format ${format}`);
    } else if (!(run.context.formats?.get(format.name) ?? format.check)(text)) {
      return loneFormatOf(node) ? wrongType(node, text) : fail(`must be ${format.expected}`);
    }
  }
  return undefined;
}

export function checkFile(node: Node, file: Blob): Result {
  const { minLength = 0, maxLength = Infinity } = node.definition;
  const size = lengthOf(file);
  return size < minLength ? tooShort(node, minLength) : size > maxLength ? tooLong(node, maxLength) : undefined;
}

function tooShort({ definition }: Node, limit: number): Failure {
  if (definition.binary) return fail(`must have a length of ${limit} or more`);
  return fail(limit === 1 ? "must not be empty" : `must have at least ${counted(limit, "character")}`);
}

function tooLong({ definition }: Node, limit: number): Failure {
  if (definition.binary) return fail(`must have a length of ${limit} or less`);
  return fail(`must have at most ${counted(limit, "character")}`);
}

/** A format that the user does not check passes. */
function meetsUserFormat(value: string | number, name: string): boolean {
  const check = run.context.formats?.get(name);
  return check === undefined || check(value);
}

export function checkNumber(node: Node, rules: NumberRules, value: number | bigint): Result {
  const { minimum, maximum, exclusiveMinimum: above, exclusiveMaximum: below, multipleOf, formats } = rules;
  if (value < minimum) return fail(`must be at least ${minimum}`);
  if (above !== undefined && value <= above) return fail(`must be greater than ${above}`);
  if (value > maximum) return fail(`must be at most ${maximum}`);
  if (below !== undefined && value >= below) return fail(`must be less than ${below}`);
  for (let index = 0; index < multipleOf.length; index++) {
    if (!isMultipleOf(value, multipleOf[index]!)) return fail(`must be a multiple of ${multipleOf[index]}`);
  }
  for (let index = 0; index < formats.length; index++) {
    const format = formats[index]!;
    if (format === "int32") {
      if (!isInt32(value)) return fail("must be a 32-bit integer");
    } else if (format === "int64") {
      if (!isInt64(value)) return fail(node.isBigint ? "must be a 64-bit integer" : "must be an integer below 2^53");
    } else if (!meetsUserFormat(typeof value === "bigint" ? `${value}` : value, format)) {
      return fail(`must have the format ${format}`);
    }
  }
  return undefined;
}

/** The fault of a value whose type is wrong, or that is none of a list of scalars. */
export function wrongType(node: Node, value: unknown): Failure {
  if (run.wantsVerdict) return UNLISTED;
  const { scalars, definition, mentionsNull } = node;
  if (node.kinds === 0) return fail(value === undefined ? "is required" : "is not allowed");
  if (scalars) return mismatch(value, describeValues(mentionsNull ? [...scalars, null] : [...scalars]));
  if (!definition.type) return fail("must not be null");
  const words = definition.type.map((type) => loneFormatOf(node)?.expected ?? wordsFor(type, node));
  return mismatch(value, eitherOf(mentionsNull ? [...words, "null"] : words));
}

function wordsFor(type: TypeName, { isBigint, definition }: Node): string {
  if (isBigint && (type === "integer" || type === "number")) return "a 64-bit integer";
  return type === "string" && formatsOf(definition).includes("binary") ? "a file or a string" : withArticle(type);
}

/** The built-in format of a string that has no other constraint. One message then serves for its type and its format. */
function loneFormatOf({ definition, text, isComposed }: Node): Format | undefined {
  const [format, other] = formatsOf(definition);
  if (typeof format !== "object" || other || isComposed || definition.file) return undefined;
  const isLone = text!.minLength + text!.patterns.length === 0 && text!.maxLength === Infinity;
  return isLone && definition.type?.join() === "string" ? format : undefined;
}
