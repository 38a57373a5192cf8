/** The keywords that need no loop and no subschema, as one list of checks. */
import { type Code, code } from "../../code/code.js";
import type { SchemaObject } from "../../load/document.js";
import { isOfKind } from "../emit/dispatch.js";
import type { Plan } from "../emit/plan.js";
import type { Site } from "../emit/site.js";
import { and } from "../../emit/statements.js";
import { declaredKinds, type Kind } from "../kinds.js";
import { hasSubschemas } from "../subschemas.js";
import type { Check } from "./check.js";
import { deepEnumChecks } from "./enum.js";
import { numberChecks } from "./numbers.js";
import { formattedStringCheck, lengthChecks, textChecks } from "./strings.js";
import { typeChecks } from "./type.js";

const ABOUT_CONTAINERS = [
  "minItems",
  "maxItems",
  "uniqueItems",
  "required",
  "dependentRequired",
  "minProperties",
  "maxProperties",
] as const;

/** Whether `scalarChecks` covers all of a schema. */
export function isScalarOnly(schema: SchemaObject): boolean {
  return !hasSubschemas(schema) && ABOUT_CONTAINERS.every((keyword) => schema[keyword] === undefined);
}

/** The kinds that a value can have once it has passed the check of its type. */
export function kindsLeft(schema: SchemaObject, orNull: boolean): readonly Kind[] {
  return declaredKinds(schema).filter((kind) => kind !== "null" || !orNull);
}

export function scalarChecks({ schema, site, orNull }: Plan & { form: "keywords" }, subject: Code): Check[] {
  const kinds = kindsLeft(schema, orNull);
  const formatted = kinds.length === 1 && kinds[0] === "string" && formattedStringCheck(schema, subject, orNull, site);
  if (formatted) return [formatted];
  const checks = [...typeChecks(schema, subject, orNull, site), ...deepEnumChecks(schema, subject, site)];
  const add = (own: Check[], guard: (() => Code) | false): void => {
    for (const check of own) checks.push(guard ? { ...check, fails: and([guard(), check.fails]) } : check);
  };
  const isMixed = kinds.length > 1;
  if (kinds.includes("number"))
    add(numberChecks(schema, subject, site), isMixed && (() => isNumber(schema, subject, site)));
  if (kinds.includes("string")) {
    const { isBinary } = site.around;
    add(lengthChecks(schema, subject, site), isMixed && (() => isOfKind("string", subject, site, isBinary)));
    add(textChecks(schema, subject, site), (isMixed || isBinary) && (() => isOfKind("string", subject, site)));
  }
  return checks;
}

function isNumber(schema: SchemaObject, subject: Code, site: Site): Code {
  const excludesBigints = schema.type !== undefined && !site.around.isBigint;
  return excludesBigints ? code`typeof ${subject} === "number"` : isOfKind("number", subject, site);
}
