/** The lengths, `pattern` and the formats of strings. */
import { type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { SchemaObject } from "../../load/document.js";
import type { Site } from "../emit/site.js";
import { TEXT_FORMATS } from "../formats.js";
import { listedValues } from "../kinds.js";
import { type Check, counted } from "./check.js";

const NOT_ABOUT_TEXT: ReadonlySet<string> = new Set(["binary", "int32", "int64"]);

/** They come before the other checks, so `maxLength` bounds the time that a pattern takes. */
export function lengthChecks({ minLength, maxLength }: SchemaObject, subject: Code, site: Site): Check[] {
  const checks: Check[] = [];
  const { isBinary } = site.around;
  const size = (limit: number): string => (isBinary ? `a length of ${limit}` : counted(limit, "character"));
  if (minLength === 1 && !isBinary) {
    checks.push({ fails: code`${subject}.length === 0`, message: "must not be empty" });
  } else if (minLength) {
    const limit = literal(minLength);
    const fails = isBinary
      ? code`${site.helper("lengthOf", subject)} < ${limit}`
      : site.helper("isShorterThan", subject, limit);
    checks.push({
      fails,
      message: isBinary ? `must have ${size(minLength)} or more` : `must have at least ${size(minLength)}`,
    });
  }
  if (maxLength !== undefined) {
    const limit = literal(maxLength);
    const fails = isBinary
      ? code`${site.helper("lengthOf", subject)} > ${limit}`
      : site.helper("isLongerThan", subject, limit);
    checks.push({
      fails,
      message: isBinary ? `must have ${size(maxLength)} or less` : `must have at most ${size(maxLength)}`,
    });
  }
  return checks;
}

export function textChecks({ pattern, format }: SchemaObject, subject: Code, site: Site): Check[] {
  const checks: Check[] = [];
  if (pattern !== undefined) {
    checks.push({
      fails: code`!${site.pattern(pattern)}.test(${subject})`,
      message: `must match the pattern ${pattern}`,
    });
  }
  if (format === undefined || NOT_ABOUT_TEXT.has(format)) return checks;
  const builtIn = TEXT_FORMATS.get(format);
  if (!builtIn) return [...checks, userFormatCheck(format, subject, site)];
  const passes = site.helper(
    "hasFormat",
    subject,
    literal(format),
    site.frame.context,
    site.scope.runtime(builtIn.check),
  );
  return [...checks, { fails: code`!${passes}`, message: `must be ${builtIn.expected}` }];
}

/** One check for the type and the format, where a string's schema has no other. */
export function formattedStringCheck(
  schema: SchemaObject,
  subject: Code,
  orNull: boolean,
  site: Site,
): Check | undefined {
  const { format, minLength, maxLength, pattern } = schema;
  const builtIn = TEXT_FORMATS.get(format ?? "");
  if (!builtIn || site.around.isBinary || (minLength ?? maxLength ?? pattern ?? listedValues(schema)) !== undefined)
    return undefined;
  const passes = site.helper(
    "isFormatted",
    subject,
    literal(format),
    site.frame.context,
    site.scope.runtime(builtIn.check),
  );
  return { fails: code`!${passes}`, expected: orNull ? `${builtIn.expected} or null` : builtIn.expected };
}

export function userFormatCheck(format: string, subject: Code, site: Site): Check {
  const passes = site.helper("hasFormat", subject, literal(format), site.frame.context);
  return { fails: code`!${passes}`, message: `must have the format ${format}` };
}
