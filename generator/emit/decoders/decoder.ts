/** Decoders make a valid value what a view or a client gets. They are exported as `receiveX`. */
import { type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Branch, Form, Union } from "../../schema/form.js";
import { KINDS } from "../../schema/kinds.js";
import { alternativesList, type Converter } from "../conversion/alternatives.js";
import { type Expression, runtimeCall } from "../conversion/expression.js";
import { codecOf, kindsOfCodec, prunes } from "../conversion/representation.js";
import {
  type Choice,
  choicesOf,
  dispatchingUnion,
  isContainer,
  outcomesOf,
  type Subject,
  subjectOf,
  withBranch,
  withoutChoices,
} from "../conversion/subject.js";
import { type Body, declareFunction, type Purpose } from "../declarations.js";
import { branchSite, dispatch, isOfKind } from "../dispatch.js";
import type { Site } from "../site.js";
import { call, guarded, ifThen, or } from "../statements.js";
import { arrayStatements, objectStatements } from "./containers.js";
import { type Task, workOf } from "./work.js";

export const DECODE: Purpose = {
  prefix: "receive",
  signature: ({ scope, frame }) => ({
    parameters: [
      code`${frame.declared("value")}: unknown`,
      code`${frame.declared("fillDefaults")}: boolean`,
      code`${frame.declared("context")}: ${scope.runtimeType("ValidationContext")}`,
    ],
    result: code`unknown`,
  }),
};

/** What decodes a value within the function of `site`. Undefined if there is nothing to do. */
export function decoderOf(form: Form, task: Task, site: Site): Expression | undefined {
  return decoderOfSubject(subjectOf(form), task, site);
}

function decoderOfSubject(subject: Subject, task: Task, site: Site): Expression | undefined {
  const work = workOf(subject.form, task, site.context);
  if (!work) return undefined;
  if (!isContainer(subject.form) && choicesOf(subject).length === 0) return scalarDecoder(subject.form, site);
  const name = decoderName(subject, work, site);
  const { frame } = site;
  return { apply: (value) => call(name, value, work === "fill" ? frame.fillDefaults : code`false`, frame.context) };
}

/** The name of a function that does `work`. */
export function decoderName(subject: Subject, work: Task, site: Site): Code {
  const { reference } = subject.form;
  if (reference && subject.form === subject.root && subject.settled.length === 0 && takesNullAlike(subject.form)) {
    return site.scope.definition(reference.id, "receive");
  }
  return declareFunction(DECODE, `${subject.key} ${work}`, site, (inner) => decoderBody(subject, work, inner));
}

/** The decoder of a scalar refuses a null that its own schema does not allow. */
function takesNullAlike(form: Form): boolean {
  return form.codec === undefined && form.representation !== "bigint"
    ? true
    : form.kinds.includes("null") === form.reference!.target.kinds.includes("null");
}

function scalarDecoder(form: Form, site: Site): Expression | undefined {
  const { context, scope } = site;
  const codec = codecOf(form, context);
  if (!codec && form.representation !== "bigint") return undefined;
  const kinds = codec ? kindsOfCodec(codec) : ["number" as const];
  const others = form.kinds.filter((kind) => !kinds.includes(kind));
  const isChecked = context.side === "client" && form.number.isInteger;
  if (!codec && !isChecked) return { apply: (value) => site.helper("toBigint", value) };

  const decode = (value: Code): Code => {
    if (typeof codec !== "object") return runtimeCall(codec ? "decodeDate" : "decodeBigint", site, value);
    return runtimeCall("decodeWith", site, scope.fromUser(codec, false), value, literal(form.codec));
  };
  if (others.length === 0) return { apply: decode };
  if (others.every((kind) => kind === "null")) {
    return { apply: (value) => code`${value} === null ? null : ${decode(value)}` };
  }
  const tests = (value: Code): Code => or(kinds.map((kind) => isOfKind(kind, value, site)));
  return { apply: (value) => code`${tests(value)} ? ${decode(value)} : ${value}` };
}

export function decoderBody(subject: Subject, work: Task, site: Site): Body {
  const { context, frame } = site;
  const { form } = subject;
  const { value } = frame;
  // Defaults are not filled within a branch.
  const inner = work === "fill" ? "admit" : work;
  const matters = (choice: Choice): boolean =>
    (work !== "convert" && prunes(context)) || outcomesOf(choice).some((outcome) => workOf(outcome, inner, context));
  const choices = choicesOf(subject).filter(matters);
  if (choices.length > 0) return { lines: choiceStatements(subject, choices, work, site) };

  const objects = form.kinds.includes("object") ? objectStatements(subject, work, site) : [];
  const arrays = form.kinds.includes("array") ? arrayStatements(subject, work, site) : [];
  const rest = code`return ${scalarDecoder(form, site)?.apply(value) ?? value};`;
  const forArrays = arrays.length === 0 ? [] : guarded([site.helper("isArray", value)], arrays);
  if (objects.length === 0) return { lines: [...forArrays, rest] };
  return { lines: [...forArrays, ifThen(code`!${site.helper("isObject", value)}`, rest), ...objects] };
}

function choiceStatements(subject: Subject, choices: readonly Choice[], work: Task, site: Site): Code[] {
  const { context, frame } = site;
  const { value } = frame;
  const fills = work === "fill" && workOf(subject.root, work, context) === "fill";
  const task = work === "fill" && !fills ? "admit" : work;
  const nameOf = (inner: Subject, at: Site): Code | undefined => {
    const left = workOf(inner.form, task, context);
    return left && decoderName(inner, left, at);
  };
  const converter: Converter = {
    // A discriminator's property reaches the view even if it is `readOnly`.
    standsAlone: (branch, tags) => !fills && !tags.some((name) => isReadOnlyIn(branch, name)),
    fieldsOf: (inner, at) => ({ decode: nameOf(inner, at) }),
  };

  const among = (candidates?: { union: Union; branches: readonly Branch[] }): Code => {
    const hasUnion = choices.some((choice) => "branches" in choice);
    const otherwise = hasUnion ? undefined : nameOf(withoutChoices(subject, choices), site.child("Otherwise"));
    const head = code`${value}, ${fills ? frame.fillDefaults : code`false`}, ${frame.context}`;
    const alternatives = alternativesList(subject, choices, candidates, converter, site);
    return code`${site.scope.runtime("decodeAlternatives")}(${head}, ${alternatives}${otherwise ? code`, ${otherwise}` : code``})`;
  };
  const union = dispatchingUnion(choices);
  if (!union) return [code`return ${among()};`];

  return dispatch(union, KINDS, site, {
    branches(branches, kinds) {
      const isScalar = !kinds.includes("object") && !kinds.includes("array");
      const needs = (form: Form): unknown => workOf(form, isScalar ? "convert" : task, context);
      if (!needs(subject.form)) return value;
      if (branches.length > 1) return branches.some(({ merged }) => needs(merged)) ? among({ union, branches }) : value;
      const inner = withBranch(subject, branches[0]!, [union], converter.standsAlone);
      return decoderOfSubject(inner, task, branchSite(union, branches[0]!, site))?.apply(value) ?? value;
    },
    wrongKind: () => value,
    wrongTag: () => value,
  });
}

function isReadOnlyIn({ object, unions }: Form, name: string): boolean {
  return (
    object.readOnly.has(name) || unions.some(({ branches }) => branches.some(({ form }) => isReadOnlyIn(form, name)))
  );
}
