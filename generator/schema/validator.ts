/** Puts the keyword families together into a validator. */
import { type Code, code, EMPTY } from "../code/code.js";
import { literal } from "../code/escape.js";
import type { Portable } from "../code/module-scope.js";
import type { Schema, SchemaObject } from "../load/document.js";
import { cached, serialOf } from "./cached.js";
import { choicesOf } from "./choices.js";
import { targetOf } from "./conjuncts.js";
import { namedByContent, runtimeValidatorOf } from "./emit/common-schemas.js";
import { type Body, declareRecursive, declareShared, type Written } from "./emit/declarations.js";
import { isOfKind } from "./emit/dispatch.js";
import { type Plan, planOf } from "./emit/plan.js";
import type { Site } from "./emit/site.js";
import { call, guarded, ifThen, paragraphs } from "../emit/statements.js";
import { type Container, hasUnevaluated } from "./evaluation.js";
import { isFork } from "./forks.js";
import { arrayStatements } from "./keywords/arrays.js";
import { returnFailed } from "./keywords/check.js";
import {
  choiceStatements,
  conditionStatements,
  dependentSchemaStatements,
  partStatements,
} from "./keywords/composition.js";
import { scalarEnumCheck } from "./keywords/enum.js";
import { otherPropertyStatements } from "./keywords/other-properties.js";
import { dependentRequiredStatements, propertyCountStatements, propertyStatements } from "./keywords/properties.js";
import { kindsLeft, scalarChecks } from "./keywords/scalars.js";
import { unevaluatedStatements } from "./keywords/unevaluated.js";
import { unionStatements } from "./keywords/unions.js";
import type { Kind } from "./kinds.js";

/** The name of a function that validates `schema`. */
export function validatorOf(schema: Schema, site: Site): Code {
  return validatorOfPlan(planOf(schema, site));
}

export function validatorOfPlan(plan: Plan): Code {
  const { site } = plan;
  if (plan.form === "reference" && !plan.orNull) return site.scope.definition(plan.id, "validate");
  if (plan.form === "copy" && !plan.orNull) {
    const write = (inner: Site): Body => validatorBody(planOf(targetOf(plan.id, site.context), inner));
    return declareRecursive("validate", `copy of ${plan.id}`, site, write);
  }
  const write = (inner: Site): Body => validatorBody({ ...plan, site: inner });
  // These keywords try subschemas from within other definitions, which may hold this very schema.
  if (plan.form === "keywords" && hasUnevaluated(plan.schema)) {
    return declareRecursive("validate", `${serialOf(plan.schema, site.context)} ${plan.orNull}`, site, write);
  }
  const common = runtimeValidatorOf(plan);
  if (common) return site.scope.runtime(common);
  if (plan.form !== "keywords") return declareShared("validate", namedByContent(plan), write);
  const earlier = { known: bodiesOf(plan.schema, site.context), key: `${plan.orNull} ${site.meaning}` };
  return site.scope.once(`shared ${serialOf(plan.schema, site.context)} ${earlier.key}`, () =>
    declareShared("validate", namedByContent(plan), write, earlier),
  );
}

const bodiesOf = cached(() => new Map<string, Portable<Written>>());

/** An expression that tells whether `subject` is valid, and builds no faults. */
export function matchesCall(schema: Schema, subject: Code, site: Site): Code {
  return site.helper("matches", validatorOf(schema, site), subject, site.frame.context);
}

export function validatorBody(plan: Plan): Body {
  const { site } = plan;
  const { frame } = site;
  const start = plan.orNull ? [ifThen(code`${frame.value} === null`, code`return undefined;`)] : [];
  switch (plan.form) {
    case "anything":
      return { lines: [code`return undefined;`] };
    case "nothing":
      return { lines: [code`return ${site.helper("fault", literal("is not allowed"))};`] };
    case "reference":
    case "copy":
      return {
        lines: [
          ...start,
          code`return ${call(validatorOfPlan({ ...plan, orNull: false }), frame.value, frame.context)};`,
        ],
      };
    case "values": {
      const check = scalarEnumCheck(plan.values, frame.value, site);
      return { lines: [ifThen(check.fails, returnFailed(check, site)), code`return undefined;`] };
    }
    case "keywords": {
      const checks = scalarChecks(plan, code`value`).map((check) => ifThen(check.fails, returnFailed(check, site)));
      if (checks.length > 0) frame.use("value");
      const rest = applicatorStatements(plan.schema, kindsLeft(plan.schema, plan.orNull), site);
      return { lines: [...start, ...checks, ...rest], remembers: isFork(plan.schema, site.context) };
    }
  }
}

/** What follows the checks of scalars, down to the last `return`. */
function applicatorStatements(schema: SchemaObject, kinds: readonly Kind[], site: Site): Code[] {
  if (kinds.length === 0) return [code`return undefined;`];
  const only = (container: Container, write: () => Code[]): Code[] => {
    const statements = kinds.includes(container) ? write() : [];
    if (statements.length === 0 || kinds.length === 1) return statements;
    return guarded([isOfKind(container, site.frame.value, site)], statements);
  };

  const before = [
    partStatements(schema, site),
    only("object", () => objectStatements(schema, site)),
    only("array", () => arrayStatements(schema, site)),
    conditionStatements(schema, site),
  ];
  const choices = choicesOf(schema, site.context);
  if (choices.length === 1 && !hasUnevaluated(schema) && before.every((group) => group.length === 0)) {
    return unionStatements(schema, choices[0]!, kinds, site);
  }

  const statements = paragraphs([
    ...before,
    choiceStatements(schema, site),
    only("object", () => unevaluatedStatements(schema, "object", site)),
    only("array", () => unevaluatedStatements(schema, "array", site)),
  ]);
  if (statements.length === 0) return [code`return undefined;`];
  const gap = statements.includes(EMPTY) ? [EMPTY] : [];
  return [code`let faults: ${site.scope.runtimeType("Faults")};`, ...gap, ...statements, ...gap, code`return faults;`];
}

function objectStatements(schema: SchemaObject, site: Site): Code[] {
  return paragraphs([
    propertyStatements(schema, site),
    [
      ...dependentRequiredStatements(schema, site),
      ...dependentSchemaStatements(schema, site),
      ...propertyCountStatements(schema, site),
      ...otherPropertyStatements(schema, site),
    ],
  ]);
}
