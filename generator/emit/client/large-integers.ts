/** Where a reply may hold an integer beyond 2^53: see the runtime's `LargeIntegers`. */
import { type Code, code, list } from "../../code/code.js";
import { valueKey } from "../../code/escape.js";
import { sortedBy } from "../../model/settle-names.js";
import type { Form } from "../../schema/form.js";
import { alternativesOf, descriptionsOf, reaching } from "../../schema/members.js";
import { memoise } from "../../schema/memoise.js";

const ANY_NAME = "*";

const isNumeric = (form: Form): boolean => form.kinds.includes("number") && form.unions.length === 0;
const isBigint = (form: Form): boolean => isNumeric(form) && form.number.isBigint;
const isDouble = (form: Form): boolean =>
  isNumeric(form) && form.declaredKinds !== undefined && !form.number.isInteger && !form.number.isBigint;

export const leadsToDouble: (form: Form) => boolean = reaching(descriptionsOf, isDouble);
const leadsToLarge = reaching(descriptionsOf, (form) => isBigint(form) || isDouble(form));

export interface LargeIntegers {
  /** Undefined if the schema has no bigint and no `number`. */
  table: Code | undefined;
  /** Whether it has both. */
  isMixed: boolean;
  /** Whether one name may stand for both. The table then gives bigints, and the validator must tell which are not. */
  isAmbiguous: boolean;
}

export const largeIntegersOf: (root: Form) => LargeIntegers = memoise((root: Form) => {
  const [bigints, doubles] = [new Set<string>(), new Set<string>()];
  const entered = new Set<Form["object"]>();
  const pending: [Form, string][] = [[root, ""]];
  const seen = new Set<string>();
  for (const [form, name] of pending) {
    const key = `${form.id} ${name}`;
    if (!leadsToLarge(form) || seen.has(key)) continue;
    seen.add(key);
    if (isBigint(form)) bigints.add(name);
    if (isDouble(form)) doubles.add(name);

    const { object, array, remainder } = form;
    for (const inner of [...alternativesOf(form), ...array.prefixItems, array.items]) {
      if (inner) pending.push([inner, name]);
    }
    for (const rule of remainder.unevaluated) pending.push([rule.form, rule.container === "object" ? ANY_NAME : name]);
    if (entered.has(object)) continue;
    entered.add(object);
    for (const property of object.properties.values()) pending.push([property.form, property.name]);
    for (const inner of [...object.patternProperties.map((each) => each.form), object.additionalProperties]) {
      if (inner) pending.push([inner, ANY_NAME]);
    }
  }
  const isMixed = bigints.size > 0 && doubles.size > 0;
  const isAmbiguous =
    isMixed && [...bigints, ...doubles].some((name) => name === ANY_NAME || (bigints.has(name) && doubles.has(name)));
  const entries = sortedBy(new Set([...bigints, ...doubles]), (name) => name).map(
    (name) => code`${valueKey(name)}: ${isAmbiguous || bigints.has(name) ? code`BigInt` : code`Number`}`,
  );
  return { table: entries.length === 0 ? undefined : list("{}", entries, 70), isMixed, isAmbiguous };
});
