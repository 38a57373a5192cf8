/** The keywords that look at every property of an object. */
import { block, type Code, code } from "../../code/code.js";
import type { Schema, SchemaObject } from "../../load/document.js";
import { KEY, keyTests } from "../emit/keys.js";
import { acceptsAll } from "../emit/plan.js";
import type { Site } from "../emit/site.js";
import { call, ifThen, or } from "../../emit/statements.js";
import { validatorOf } from "../validator.js";
import { FAULTS } from "./check.js";
import { loopedStatements } from "./member.js";

export function otherPropertyStatements(schema: SchemaObject, site: Site): Code[] {
  const { patternProperties = {}, additionalProperties = true, propertyNames = true } = schema;
  const lines = Object.entries(patternProperties).flatMap(([pattern, matching]) =>
    eachProperty(matching, () => [code`!${site.pattern(pattern)}.test(key)`], site.child("Entry")),
  );
  const declared = (): Code[] => keyTests(Object.keys(schema.properties ?? {}), Object.keys(patternProperties), site);
  lines.push(...eachProperty(additionalProperties, declared, site.child("Value")));

  if (!acceptsAll(propertyNames, site.context)) {
    const found = call(validatorOf(propertyNames, site.child("Name")), KEY, site.frame.context);
    lines.push(keyLoop([], [code`faults = ${site.helper("addNameFaults", FAULTS, KEY, found)};`], site));
  }
  return lines;
}

/** Checks each property against `schema`, but for those that pass one of the tests that `skips` gives. */
export function eachProperty(schema: Schema, skips: () => Code[], site: Site): Code[] {
  const body = loopedStatements(schema, code`value[key]`, KEY, site);
  return body.length === 0 ? [] : [keyLoop(skips(), body, site)];
}

function keyLoop(skips: readonly Code[], body: readonly Code[], site: Site): Code {
  return code`for (const key in ${site.frame.value}) ${block([
    ...(skips.length === 0 ? [] : [ifThen(or(skips), code`continue;`)]),
    ifThen(site.helper("isFull", FAULTS, site.frame.context), code`break;`),
    ...body,
  ])}`;
}
