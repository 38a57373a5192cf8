/** The keywords that look at every property of an object. */
import { block, type Code, code } from "../../code/code.js";
import type { Form, ObjectForm } from "../../schema/form.js";
import { regExpOf } from "../../schema/patterns.js";
import { KEY, keyTests } from "../keys.js";
import type { Site } from "../site.js";
import { call, ifThen, or } from "../statements.js";
import { validatorOf } from "./validator.js";
import { FAULTS } from "./check.js";
import { loopedStatements } from "./member.js";

export function otherPropertyStatements(object: ObjectForm, site: Site): Code[] {
  const { patternProperties, additionalProperties, propertyNames } = object;
  const names = [...object.properties.keys()];
  const lines = patternProperties.flatMap(({ pattern, form }) => {
    const checked = names.filter((name) => regExpOf(pattern).test(name));
    const skips = (): Code[] => [...keyTests(checked, [], site), code`!${site.pattern(pattern)}.test(key)`];
    return eachProperty(form, skips, site.child("Entry"));
  });
  if (additionalProperties) {
    const patterns = patternProperties.map(({ pattern }) => pattern);
    lines.push(...eachProperty(additionalProperties, () => keyTests(names, patterns, site), site.child("Value")));
  }

  if (propertyNames && !propertyNames.isAnything) {
    const found = call(validatorOf(propertyNames, site.child("Name")), KEY, site.frame.context);
    lines.push(keyLoop([], [code`faults = ${site.helper("addNameFaults", FAULTS, KEY, found)};`], site));
  }
  return lines;
}

/** Checks each property against `form`, but for those that pass one of the tests that `skips` gives. */
export function eachProperty(form: Form, skips: () => Code[], site: Site): Code[] {
  const body = loopedStatements(form, code`value[key]`, KEY, site);
  return body.length === 0 ? [] : [keyLoop(skips(), body, site)];
}

function keyLoop(skips: readonly Code[], body: readonly Code[], site: Site): Code {
  return code`for (const key in ${site.frame.value}) ${block([
    ...(skips.length === 0 ? [] : [ifThen(or(skips), code`continue;`)]),
    ifThen(site.helper("isFull", FAULTS, site.frame.context), code`break;`),
    ...body,
  ])}`;
}
