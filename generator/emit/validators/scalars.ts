/** The keywords that need no loop and no subschema, as one list of checks. */
import { type Code, code } from "../../code/code.js";
import type { Form, Kind } from "../../schema/form.js";
import { KINDS } from "../../schema/kinds.js";
import { isComposite } from "../../schema/members.js";
import { isOfKind } from "../dispatch.js";
import type { Site } from "../site.js";
import { and } from "../statements.js";
import type { Check } from "./check.js";
import { enumCheck, scalarValuesOf } from "./enum.js";
import { numberChecks } from "./numbers.js";
import { formattedStringCheck, lengthChecks, loneFormatOf, textChecks } from "./strings.js";
import { typeChecks, typesOfBareUnion } from "./type.js";

const ABOUT_CONTAINERS: ReadonlySet<string> = new Set<Form["assertions"][number]>([
  ...(["minItems", "maxItems", "uniqueItems"] as const),
  ...(["required", "dependentRequired", "minProperties", "maxProperties"] as const),
]);

/** Whether `scalarChecks` covers all of a form. */
export function isScalarOnly(form: Form): boolean {
  if (scalarValuesOf(form, false) || typesOfBareUnion(form)) return true;
  return !isComposite(form) && !form.assertions.some((keyword) => ABOUT_CONTAINERS.has(keyword));
}

/** The kinds that a value can have once it has passed the check of its type. */
export function kindsLeft(form: Form): readonly Kind[] {
  return form.declaredKinds ?? (form.kinds.includes("null") ? KINDS.filter((kind) => kind !== "null") : KINDS);
}

/** With `orNull`, null has passed already, unless all of the form is a list of values. */
export function scalarChecks(form: Form, subject: Code, orNull: boolean, site: Site): Check[] {
  const scalars = scalarValuesOf(form, orNull);
  if (scalars) return [enumCheck(scalars, subject, site)];
  const format = loneFormatOf(form);
  if (format !== undefined) return [formattedStringCheck(format, subject, orNull, site)];

  const checks = typeChecks(form, subject, orNull, site);
  if (form.values) checks.push(enumCheck(form.values, subject, site));
  const add = (own: Check[], guard: (() => Code) | false): void => {
    for (const check of own) checks.push(guard ? { ...check, fails: and([guard(), check.fails]) } : check);
  };
  const kinds = kindsLeft(form);
  const isMixed = kinds.length > 1;
  if (kinds.includes("number"))
    add(numberChecks(form, subject, site), isMixed && (() => isNumber(form, subject, site)));
  if (kinds.includes("string")) {
    const { isBinary } = form.string;
    add(lengthChecks(form, subject, site), isMixed && (() => isOfKind("string", subject, site, isBinary)));
    add(textChecks(form, subject, site), (isMixed || isBinary) && (() => isOfKind("string", subject, site)));
  }
  return checks;
}

function isNumber(form: Form, subject: Code, site: Site): Code {
  const excludesBigints = form.declaredKinds !== undefined && !form.number.isBigint;
  return excludesBigints ? code`typeof ${subject} === "number"` : isOfKind("number", subject, site);
}
