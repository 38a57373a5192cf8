/** The statements that check one property or item: in place if its schema is simple, else by a call. */
import { type Code, code } from "../../code/code.js";
import type { Schema } from "../../load/document.js";
import { targetOf } from "../conjuncts.js";
import { acceptsAll, type Plan, planOf } from "../emit/plan.js";
import type { Site } from "../emit/site.js";
import { and, call, type Clause, guarded, ifChain, ifThen } from "../../emit/statements.js";
import { listedValues } from "../kinds.js";
import { validatorOfPlan } from "../validator.js";
import { addFailed, addFault, addFaults, type Check } from "./check.js";
import { scalarEnumCheck } from "./enum.js";
import { isScalarOnly, scalarChecks } from "./scalars.js";

export interface Member {
  subject: Code;
  /** Asked for only where a fault can be reported. */
  pointer: () => Code;
  /** A `looped` member is known to be there, and its pointer must not be built before it is needed. */
  presence: "required" | "optional" | "looped";
}

export function memberStatements(schema: Schema, { subject, pointer, presence }: Member, site: Site): Code[] {
  const plan = planOf(schema, site);
  const missing = (): Clause => ({
    when: code`${subject} === undefined`,
    body: [addFault(pointer(), "is required", site)],
  });
  const guards = presence === "optional" ? [code`${subject} !== undefined`] : [];
  if (plan.orNull) guards.push(code`${subject} !== null`);

  if (plan.form === "nothing") {
    const refusal = addFault(pointer(), "is not allowed", site);
    return presence === "required" ? [ifChain([missing(), { body: [refusal] }])] : guarded(guards, [refusal]);
  }

  const checks = inlineChecks(plan, subject);
  if (checks) {
    const clauses: Clause[] = checks.map((check) => ({
      when: check.fails,
      body: [addFailed(check, pointer(), subject, site)],
    }));
    if (presence === "required" && !(checks[0] && "expected" in checks[0])) clauses.unshift(missing());
    if (clauses.length === 1) return [ifThen(and([...guards, clauses[0]!.when!]), ...clauses[0]!.body)];
    return clauses.length === 0 ? [] : guarded(guards, [ifChain(clauses)]);
  }

  const found = call(validatorOfPlan({ ...plan, orNull: false }), subject, site.frame.context);
  if (presence === "looped") {
    return guarded(guards, [
      code`const found = ${found};`,
      ifThen(code`found`, addFaults(pointer(), code`found`, site)),
    ]);
  }
  const body = [addFaults(pointer(), found, site)];
  if (presence === "optional" || reportsAbsence(plan)) return guarded(guards, body);
  return [ifChain([missing(), { when: guards[0], body }])];
}

function inlineChecks(plan: Plan, subject: Code): Check[] | undefined {
  if (plan.form === "anything") return [];
  if (plan.form === "values") return [scalarEnumCheck(plan.values, subject, plan.site)];
  return plan.form === "keywords" && isScalarOnly(plan.schema) ? scalarChecks(plan, subject) : undefined;
}

/** Whether the validator itself says "is required" of undefined, as each does that starts by checking a type. */
function reportsAbsence(plan: Plan): boolean {
  if (plan.form === "keywords") return (plan.schema.type?.length ?? 0) > 0;
  if (plan.form !== "reference") return false;
  const target = targetOf(plan.id, plan.site.context);
  if (typeof target === "boolean" || !target.type?.length || listedValues(target)) return false;
  return target.$ref === undefined && !target.allOf && !target.anyOf && !target.oneOf;
}

/** The statements for each item or property of a loop, where `read` gives it; none if there is nothing to check. */
export function loopedStatements(schema: Schema, read: Code, key: Code, site: Site): Code[] {
  if (acceptsAll(schema, site.context)) return [];
  const pointer = (): Code => site.helper("pointerTo", key);
  const statements = memberStatements(schema, { subject: code`item`, pointer, presence: "looped" }, site);
  const isRead = statements.length > 0 && planOf(schema, site).form !== "nothing";
  return isRead ? [code`const item = ${read};`, ...statements] : statements;
}
