/** Puts the keyword families together into a validator. */
import { type Code, code, EMPTY } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Portable } from "../../code/module-scope.js";
import type { Container, Form, Reference } from "../../schema/form.js";
import { KINDS } from "../../schema/kinds.js";
import { memoise } from "../../schema/memoise.js";
import { formOf, formOfDefinition } from "../../schema/normal-form.js";
import {
  type Body,
  declareExported,
  declareFunction,
  declareShared,
  type Purpose,
  VALIDATE,
  type Written,
} from "../declarations.js";
import { isOfKind } from "../dispatch.js";
import { isFork } from "../forks.js";
import type { Site } from "../site.js";
import { call, guarded, ifThen, paragraphs } from "../statements.js";
import { arrayStatements } from "./arrays.js";
import { callsBases } from "./bases.js";
import { addOwnFaults, returnFailed } from "./check.js";
import { namedByContent, runtimeValidatorOf } from "./common.js";
import { scalarValuesOf } from "./enum.js";
import { otherPropertyStatements } from "./other-properties.js";
import { dependentRequiredStatements, propertyCountStatements, propertyStatements } from "./properties.js";
import { conditionStatements, dependentSchemaStatements, unevaluatedStatements } from "./remainder.js";
import { isScalarOnly, kindsLeft, scalarChecks } from "./scalars.js";
import { unionStatements } from "./unions.js";

/** Users call an exported validator with the value alone. */
const VALIDATE_ALONE: Purpose = {
  ...VALIDATE,
  signature(site) {
    const { parameters, result } = VALIDATE.signature(site);
    return { parameters: parameters.with(1, code`${parameters[1]!} = ${site.scope.runtime("AS_REQUEST")}`), result };
  },
};

/** Declares the validator that a definition's module exports. */
export function declareValidator(id: string, site: Site): void {
  exportValidator(formOfDefinition(id, site.context), site.scope.definition(id, "validate"), site);
}

export function exportValidator(form: Form, name: Code, site: Site): void {
  declareExported(VALIDATE_ALONE, name, site, (inner) => bodyOf(form, addsNull(form), inner));
}

/** The name of a function that validates `form`. Without `mayGetNull`, the caller has let a valid null pass. */
export function validatorOf(form: Form, site: Site, mayGetNull: boolean = true): Code {
  const orNull = mayGetNull && addsNull(form);
  const reference = calledReference(form);
  if (reference && !orNull) return site.scope.definition(reference.id, "validate");
  const common = orNull || form.kinds.length === 0 ? undefined : runtimeValidatorOf(form);
  if (common) return site.scope.runtime(common);
  const repeated = repeatedValidatorOf(form, site);
  if (repeated) return repeated;
  const named = orNull ? site : namedByContent(form, site);
  return declareFunction(
    VALIDATE,
    `${form.id} ${orNull}`,
    named,
    (inner) => bodyOf(form, orNull, inner),
    bodiesOf(form),
  );
}

/** A client's folder stands alone, and has no such modules. */
function repeatedValidatorOf(form: Form, { scope, context }: Site): Code | undefined {
  const source = form.sources.at(-1);
  const name = source && context.side !== "client" ? context.repeated?.get(source) : undefined;
  if (!name || formOf(source!, context) !== form) return undefined;
  return scope.shared(`validators/${name.file}`, `validate${name.pascal}`, false);
}

const bodiesOf = memoise<Form, Map<string, Portable<Written>>>(() => new Map());

/** An expression that tells whether `subject` is valid, and builds no faults. */
export function matchesCall(form: Form, subject: Code, site: Site): Code {
  return site.helper("matches", validatorOf(form, site), subject, site.frame.context);
}

const MAY_REFUSE_NULL: ReadonlySet<string> = new Set(["type", "enum", "const", "anyOf", "oneOf", "not", "if"]);

const hasNull = (form: Form): boolean => form.kinds.includes("null");

/** The definition whose validator serves for every value but a null that the form adds. */
export function calledReference(form: Form): Reference | undefined {
  const { reference } = form;
  return reference && (hasNull(form) || !hasNull(reference.target)) ? reference : undefined;
}

/** Whether null is valid, and has to pass before anything else is looked at. */
export function addsNull(form: Form): boolean {
  if (!hasNull(form) || form.isAnything) return false;
  if (form.reference) return !hasNull(form.reference.target);
  return form.bases.length > 0 || form.assertions.some((keyword) => MAY_REFUSE_NULL.has(keyword));
}

function bodyOf(form: Form, orNull: boolean, site: Site): Body {
  const { frame } = site;
  if (form.isAnything) return { lines: [code`return undefined;`] };
  if (form.kinds.length === 0) return { lines: [code`return ${site.helper("fault", literal("is not allowed"))};`] };

  const reference = calledReference(form);
  const isList = !reference && scalarValuesOf(form, orNull) !== undefined;
  const start = orNull && !isList ? [ifThen(code`${frame.value} === null`, code`return undefined;`)] : [];
  if (reference) {
    const validator = site.scope.definition(reference.id, "validate");
    return { lines: [...start, code`return ${call(validator, frame.value, frame.context)};`] };
  }

  const checks = scalarChecks(form, code`value`, orNull, site).map((one) => ifThen(one.fails, returnFailed(one, site)));
  if (checks.length > 0) frame.use("value");
  if (isScalarOnly(form)) return { lines: [...start, ...checks, code`return undefined;`] };
  return { lines: [...start, ...checks, ...applicatorStatements(form, orNull, site)], remembers: isFork(form) };
}

/** What follows the checks of scalars, down to the last `return`. */
function applicatorStatements(form: Form, orNull: boolean, site: Site): Code[] {
  const kinds = kindsLeft(form);
  const only = (container: Container, write: () => Code[]): Code[] => {
    const statements = kinds.includes(container) ? write() : [];
    if (statements.length === 0 || kinds.length === 1) return statements;
    return guarded([isOfKind(container, site.frame.value, site)], statements);
  };

  const [bases, own] = callsBases(form) ? [form.bases, form.own] : [[], form];
  const { unions, remainder } = own;
  const before = [
    bases.flatMap(({ id, target }) =>
      target.isAnything ? [] : [addOwnFaults(site.scope.definition(id, "validate"), site)],
    ),
    only("object", () => objectStatements(own, site)),
    only("array", () => arrayStatements(own.array, site)),
    conditionStatements(remainder, site),
  ];
  if (unions.length === 1 && remainder.unevaluated.length === 0 && before.every((group) => group.length === 0)) {
    return unionStatements(unions[0]!, kinds, orNull, site);
  }

  const statements = paragraphs([
    ...before,
    unions.map((union) => {
      const write = (inner: Site): Body => ({ lines: unionStatements(union, KINDS, orNull, inner) });
      return addOwnFaults(declareShared(VALIDATE, site.child(union.keyword), write), site);
    }),
    only("object", () => unevaluatedStatements(remainder, "object", site)),
    only("array", () => unevaluatedStatements(remainder, "array", site)),
  ]);
  if (statements.length === 0) return [code`return undefined;`];
  const gap = statements.includes(EMPTY) ? [EMPTY] : [];
  return [code`let faults: ${site.scope.runtimeType("Faults")};`, ...gap, ...statements, ...gap, code`return faults;`];
}

function objectStatements({ object, remainder }: Form, site: Site): Code[] {
  return paragraphs([
    propertyStatements(object, site),
    [
      ...dependentRequiredStatements(object, site),
      ...dependentSchemaStatements(remainder, site),
      ...propertyCountStatements(object, site),
      ...otherPropertyStatements(object, site),
    ],
  ]);
}
