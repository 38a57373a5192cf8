/** Encoders write a value's JSON from its schema. They are exported as `encodeX`. */
import { type Code, code } from "../../code/code.js";
import { literal, literalWithin } from "../../code/escape.js";
import type { Branch, Form, Kind, Union } from "../../schema/form.js";
import { KINDS } from "../../schema/kinds.js";
import { alternativesOf, reaching } from "../../schema/members.js";
import { alternativesList, type Converter } from "../conversion/alternatives.js";
import { type Expression, named, runtimeCall, runtimeName } from "../conversion/expression.js";
import { codecOf, kindsOfCodec } from "../conversion/representation.js";
import {
  type Choice,
  choicesOf,
  dispatchingUnion,
  isUnion,
  type Subject,
  subjectOf,
  withBranch,
  withoutChoices,
} from "../conversion/subject.js";
import { type Body, declareFunction, type Purpose } from "../declarations.js";
import { branchSite, dispatch } from "../dispatch.js";
import type { Site } from "../site.js";
import { ifThen, ROOM } from "../statements.js";
import { validatorOf } from "../validators/validator.js";
import { arrayEncoder, mapEncoder, objectStatements } from "./containers.js";
import { exportsEncoder, type Rules } from "./rules.js";
import { codecEncoder, expected, scalarEncoder } from "./scalars.js";

export const ENCODE: Purpose = {
  prefix: "encode",
  signature: ({ frame }) => ({ parameters: [code`${frame.declared("value")}: unknown`], result: code`string` }),
};

const isContainerKind = (kind: Kind): boolean => kind === "object" || kind === "array";
const hasNull = ({ kinds }: Form): boolean => kinds.includes("null");
const mayBeCodec = reaching(alternativesOf, ({ codec }) => codec !== undefined);

/** The kinds besides null that are written. A list where a schema without a `type` means an object would go unfiltered. */
function kindsOf(form: Form, site: Site): Kind[] {
  const codec = codecOf(form, site.context);
  const isWritten = (kind: Kind): boolean =>
    isContainerKind(kind) ? form.intendedKinds.includes(kind) : !(codec && kindsOfCodec(codec).includes(kind));
  return form.kinds.filter((kind) => kind !== "null" && isWritten(kind));
}

export function encoderOf(form: Form, rules: Rules, site: Site): Expression {
  if (!rules.describes(form)) return named(runtimeName("encodeAny", site));
  const encoder = encoderOfSubject(subjectOf(form), rules, site);
  const { reference } = form;
  if (!hasNull(form) || (reference && hasNull(reference.target) && exportsEncoder(reference, rules))) return encoder;
  const { name, apply } = encoder;
  if (name) return { apply: (value) => runtimeCall("orNull", site, name, value) };
  return { apply: (value) => code`${value} === null ? "null" : ${apply(value)}`, isLoose: true };
}

/** Null is the caller's matter. */
function encoderOfSubject(subject: Subject, rules: Rules, site: Site): Expression {
  const { form } = subject;
  const isRoot = subject.settled.length === 0;
  if (isRoot && form.reference && exportsEncoder(form.reference, rules)) {
    return named(site.scope.definition(form.reference.id, "encode"));
  }
  // Only a form that has a reference or bases can lead back to itself.
  const mayRecur = (form.reference !== undefined || form.bases.length > 0) && form.kinds.some(isContainerKind);
  return (mayRecur ? undefined : inPlace(subject, rules, site)) ?? named(encoderName(subject, rules, site));
}

/** The encoder of what is too small for a function. */
function inPlace(subject: Subject, rules: Rules, site: Site): Expression | undefined {
  const { form } = subject;
  if (choicesOf(subject).length > 0) return undefined;
  const kinds = kindsOf(form, site);
  if (form.codec !== undefined) return kinds.length === 0 ? codecEncoder(form, site) : undefined;
  if (!kinds.some(isContainerKind)) return scalarEncoder(form, kinds, kinds, site);
  if (kinds.length > 1) return undefined;
  return kinds[0] === "array" ? arrayEncoder(form, rules, site) : mapEncoder(subject, rules, site);
}

function encoderName(subject: Subject, rules: Rules, site: Site): Code {
  const { reference } = subject.form;
  const isRoot = subject.settled.length === 0;
  if (isRoot && reference && exportsEncoder(reference, rules)) return site.scope.definition(reference.id, "encode");
  const own = isRoot && reference ? subjectOf(reference.target) : subject;
  return declareFunction(ENCODE, `${own.key} ${rules.direction}`, site, (inner) =>
    encoderBody(own, false, rules, inner),
  );
}

export function encoderBody(subject: Subject, takesNull: boolean, rules: Rules, site: Site): Body {
  const { form } = subject;
  const { value } = site.frame;
  const start = takesNull ? [ifThen(code`${value} === null`, code`return "null";`)] : [];
  const isAlias = form.reference && subject.settled.length === 0;
  const small = isAlias ? encoderOfSubject(subject, rules, site) : inPlace(subject, rules, site);
  if (small) return { lines: [...start, code`return ${small.apply(value)};`] };
  const choices = choicesOf(subject);
  if (choices.length > 0) return { lines: [...start, ...choiceStatements(subject, choices, rules, site)] };

  const codec = codecOf(form, site.context);
  if (codec) {
    const test =
      codec === "Date" ? code`${value} instanceof Date` : code`${site.scope.fromUser(codec, false)}.is(${value})`;
    start.push(ifThen(test, code`return ${codecEncoder(form, site).apply(value)};`));
  }
  const kinds = kindsOf(form, site);
  const scalars = kinds.filter((kind) => !isContainerKind(kind));
  const rest = code`return ${scalarEncoder(form, scalars, kinds, site).apply(value)};`;
  const lines = [...start, code`${value} = ${runtimeCall("jsonForm", site, value)};`];
  if (kinds.includes("array")) {
    lines.push(ifThen(site.helper("isArray", value), code`return ${arrayEncoder(form, rules, site).apply(value)};`));
  }
  if (!kinds.includes("object")) return { lines: [...lines, rest] };
  return {
    lines: [
      ...lines,
      ifThen(code`!${site.helper("isObject", value)}`, rest),
      ...objectStatements(subject, rules, site),
    ],
  };
}

function choiceStatements(subject: Subject, choices: readonly Choice[], rules: Rules, site: Site): Code[] {
  const { value } = site.frame;
  const converter: Converter = {
    standsAlone: () => true,
    fieldsOf: (inner, at) => ({ encode: nameOf(inner, at) }),
  };
  // The runtime keeps results by function, so only an encoder that has a name will do.
  const nameOf = (inner: Subject, at: Site): Code =>
    (inner.form.kinds.some(isContainerKind) ? undefined : encoderOfSubject(inner, rules, at).name) ??
    encoderName(inner, rules, at);

  const among = (candidates?: { union: Union; branches: readonly Branch[] }): Code => {
    const alternatives = alternativesList(subject, choices, candidates, converter, site);
    const isExclusive = choices.some((choice) => isUnion(choice) && choice.keyword === "oneOf");
    const mayBreak =
      isExclusive || choices.some((choice) => isUnion(choice) && choice.branches.some(({ form }) => isLimited(form)));
    const settings = {
      direction: rules.direction === "request" ? rules.direction : undefined,
      validate: mayBreak ? validatorOf(subject.root, site) : undefined,
      otherwise: choices.every(isUnion) ? undefined : nameOf(withoutChoices(subject, choices), site.child("Otherwise")),
    };
    const last = Object.values(settings).some(Boolean) ? code`, ${literalWithin(settings, ROOM)}` : code``;
    return code`${runtimeName("encodeAlternatives", site)}(${value}, ${alternatives}${last})`;
  };

  // A codec's value has no kind of JSON by which to choose.
  const union = mayBeCodec(subject.form) ? undefined : dispatchingUnion(choices);
  if (!union) return [code`return ${among()};`];
  const statements = dispatch(union, KINDS, site, {
    branches(all, kinds) {
      const containers = kinds.filter(isContainerKind);
      const branches = all.filter(({ form }) => containers.some((kind) => form.intendedKinds.includes(kind)));
      if (branches.length === 0) {
        const scalars = kinds.filter((kind) => !isContainerKind(kind));
        return scalarEncoder(all.length === 1 ? all[0]!.form : subject.form, scalars, scalars, site).apply(value);
      }
      if (all.length > 1) return among({ union, branches: all });
      const inner = withBranch(subject, all[0]!, [union], converter.standsAlone);
      return encoderOfSubject(inner, rules, branchSite(union, all[0]!, site)).apply(value);
    },
    wrongKind: (allowed) => runtimeCall("unwritable", site, value, literal(expected(allowed, false))),
    wrongTag: ({ name }) =>
      runtimeCall("unwritable", site, value, literal(`an object with a known ${JSON.stringify(name)}`)),
  });
  return [code`${value} = ${runtimeCall("jsonForm", site, value)};`, ...statements];
}

/** Whether another branch's properties can make a value fail this one. */
const isLimited = reaching(
  (form: Form) => [
    ...alternativesOf(form),
    ...[...form.object.properties.values()].map((one) => one.form),
    ...(form.array.items ? [form.array.items] : []),
  ],
  ({ object, remainder }) => object.isClosed || object.maxProperties < Infinity || remainder.not.length > 0,
);
