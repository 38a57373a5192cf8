/** The encoders of objects and arrays. */
import { block, Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Form } from "../../schema/form.js";
import { asFunction, type Expression, named, runtimeCall, runtimeName } from "../conversion/expression.js";
import { containedIn, listsProperties, patternCases, restOf } from "../conversion/others.js";
import { type Subject, tagsOf } from "../conversion/subject.js";
import { ITEM } from "../keys.js";
import type { Site } from "../site.js";
import { ifThen, or } from "../statements.js";
import { validatorOf } from "../validators/validator.js";
import { encoderOf } from "./encoder.js";
import type { Rules } from "./rules.js";

const NOTHING = code`""`;

const anything = (site: Site): Expression => named(runtimeName("encodeAny", site));

/** Undefined for a property or an item that is left out. */
function memberEncoder(form: Form | undefined, rules: Rules, site: Site): Expression | undefined {
  if (!form) return anything(site);
  // A client asks for no `readOnly` property, but an item or an entry with that mark is still sent.
  const isHidden = rules.hides === "writeOnly" && form.writeOnly;
  return isHidden || form.kinds.length === 0 ? undefined : encoderOf(form, rules, site);
}

/** A function of an item and its `place`, in which the first case that holds applies. */
function stepOf(cases: readonly [Code, Expression | undefined][], rest: Expression | undefined, place: Code): Code {
  if (cases.length === 0) return rest ? asFunction(rest) : code`() => ""`;
  const result = (encoder: Expression | undefined): Code => code`return ${encoder?.apply(ITEM) ?? NOTHING};`;
  const lines = [...cases.map(([test, encoder]) => ifThen(test, result(encoder))), result(rest)];
  const item = rest || cases.some(([, encoder]) => encoder) ? ITEM : code`_item`;
  return code`(${item}${place}) => ${block(lines)}`;
}

export function arrayEncoder(form: Form, rules: Rules, site: Site): Expression {
  const cases = form.array.prefixItems.map((inner, index): [Code, Expression | undefined] => [
    code`index === ${literal(index)}`,
    memberEncoder(inner, rules, site.child(`Item${index}`)),
  ]);
  const place = cases.length === 0 ? code`` : code`, index`;
  const contained = containedIn(form).map((one) =>
    site.helper("replyMatches", validatorOf(one, site.child("Contained")), ITEM),
  );
  if (contained.length > 0) cases.push([or(contained), anything(site)]);
  const step = stepOf(cases, memberEncoder(restOf(form, "array", site.context), rules, site.child("Item")), place);
  return { apply: (value) => code`${runtimeName("encodeArray", site)}(${value}, ${step})` };
}

/** The function for properties that have no name in the form. Undefined if none is written. */
function othersEncoder(form: Form, rules: Rules, site: Site): Code | undefined {
  const { context } = site;
  const isDropped = rules.prunes && listsProperties(form, context);
  const rest = isDropped ? undefined : memberEncoder(restOf(form, "object", context), rules, site.child("Value"));
  const cases = patternCases(form, site).map(({ test, form: inner }): [Code, Expression | undefined] => [
    test(),
    memberEncoder(inner, rules, site.child("Entry")),
  ]);
  return rest || cases.length > 0 ? stepOf(cases, rest, code`, key`) : undefined;
}

/** Undefined for an object that has names of its own. */
export function mapEncoder(subject: Subject, rules: Rules, site: Site): Expression | undefined {
  const { object } = subject.form;
  if (object.properties.size + object[rules.hides].size + tagsOf(subject).length > 0) return undefined;
  const step = othersEncoder(subject.form, rules, site) ?? code`() => ""`;
  return { apply: (value) => code`${runtimeName("encodeMap", site)}(${value}, ${step})` };
}

/** JSON's own text between two values. Single quotes spare the escapes. */
function between(text: string): Code {
  return text.includes('"') && /^[\w $@+./:{},"-]*$/.test(text) ? Code.trusted(`'${text}'`) : literal(text);
}

/** For a `value` that is known to be an object. */
export function objectStatements(subject: Subject, rules: Rules, site: Site): Code[] {
  const { form } = subject;
  const { properties, [rules.hides]: marked } = form.object;
  const tags = tagsOf(subject);
  const names = [...new Set([...properties.keys(), ...tags])];
  const members = names.flatMap((name) => {
    const property = properties.get(name);
    const isHidden = marked.has(name) && !(rules.direction === "request" && tags.includes(name));
    const encoder = isHidden ? undefined : memberEncoder(property?.form, rules, site.child(name));
    if (!encoder) return [];
    // A string's quotes are written with the text around it.
    const quote = encoder.unquoted ? '"' : "";
    const text = (encoder.unquoted ?? encoder.apply)(site.read(name));
    const isRequired = property !== undefined && property.required && !marked.has(name);
    return { name, isRequired, quote, text: encoder.isLoose ? code`(${text})` : text };
  });

  const opens = members[0]?.isRequired;
  const others = othersEncoder(form, rules, site);
  /** The closing quote of a member, where it goes with the text that always follows. */
  const carried = (index: number): string => {
    const isFollowed = members[index + 1]?.isRequired ?? (opens && !others);
    return isFollowed && members[index]?.isRequired ? members[index].quote : "";
  };
  const lines = members.map(({ name, isRequired, quote, text }, index) => {
    const isFirst = opens && index === 0;
    const label = between(`${carried(index - 1)}${isFirst ? "{" : ","}${JSON.stringify(name)}:${quote}`);
    const end = quote === carried(index) ? code`` : code` + '"'`;
    if (isFirst) return code`json = ${label} + ${text}${end};`;
    const add = code`json += ${label} + ${text}${end};`;
    return isRequired ? add : ifThen(code`${site.read(name)} !== undefined`, add);
  });
  if (others) {
    const skipped = [...new Set([...names, ...marked])];
    const last = skipped.length === 0 ? code`` : code`, ${site.set("NAMES", skipped)}`;
    lines.push(code`json += ${runtimeName("encodeOthers", site)}(${site.frame.value}, ${others}${last});`);
  }
  if (lines.length === 0) return [code`return "{}";`];
  if (!opens) return [code`let json = "";`, ...lines, code`return ${runtimeCall("closeObject", site, code`json`)};`];
  const [first, ...rest] = lines;
  return [
    code`${rest.length === 0 ? code`const` : code`let`} ${first!}`,
    ...rest,
    code`return json + ${between(`${carried(members.length - 1)}}`)};`,
  ];
}
