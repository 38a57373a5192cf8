/** The lengths, `pattern` and the formats of strings. */
import { type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Form } from "../../schema/form.js";
import type { Site } from "../site.js";
import { TEXT_FORMATS } from "../../schema/formats.js";
import { type Check, counted } from "./check.js";

const NOT_ABOUT_TEXT: ReadonlySet<string> = new Set(["binary", "int32", "int64"]);

/** They come before the other checks, so `maxLength` bounds the time that a pattern takes. */
export function lengthChecks(form: Form, subject: Code, site: Site): Check[] {
  const checks: Check[] = [];
  const { minLength, maxLength, isBinary } = form.string;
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
  if (maxLength < Infinity) {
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

export function textChecks({ string, formats }: Form, subject: Code, site: Site): Check[] {
  const patternChecks = string.patterns.map((pattern) => ({
    fails: code`!${site.pattern(pattern)}.test(${subject})`,
    message: `must match the pattern ${pattern}`,
  }));
  const formatChecks = formats
    .filter((format) => !NOT_ABOUT_TEXT.has(format))
    .map((format): Check => {
      const builtIn = TEXT_FORMATS.get(format);
      if (!builtIn) return userFormatCheck(format, subject, site);
      return { fails: failsFormat("hasFormat", format, subject, site), message: `must be ${builtIn.expected}` };
    });
  return [...patternChecks, ...formatChecks];
}

/** The built-in format of a string that has no other constraint. */
export function loneFormatOf({ declaredKinds, formats, assertions, representation }: Form): string | undefined {
  const [format] = formats;
  const isLone = formats.length === 1 && TEXT_FORMATS.has(format!) && assertions.length === 2;
  return isLone && declaredKinds?.join() === "string" && representation !== "file" ? format : undefined;
}

/** One check for the type and the format. */
export function formattedStringCheck(format: string, subject: Code, orNull: boolean, site: Site): Check {
  const { expected } = TEXT_FORMATS.get(format)!;
  return {
    fails: failsFormat("isFormatted", format, subject, site),
    expected: orNull ? `${expected} or null` : expected,
  };
}

function failsFormat(helper: "hasFormat" | "isFormatted", format: string, subject: Code, site: Site): Code {
  const builtIn = site.scope.runtime(TEXT_FORMATS.get(format)!.check);
  return code`!${site.helper(helper, subject, literal(format), site.frame.context, builtIn)}`;
}

export function userFormatCheck(format: string, subject: Code, site: Site): Check {
  const passes = site.helper("hasFormat", subject, literal(format), site.frame.context);
  return { fails: code`!${passes}`, message: `must have the format ${format}` };
}
