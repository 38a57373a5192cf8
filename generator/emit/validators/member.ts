/** The statements that check one property or item: in place if its form is simple, else by a call. */
import { type Code, code } from "../../code/code.js";
import type { Form } from "../../schema/form.js";
import type { Site } from "../site.js";
import { and, call, type Clause, guarded, ifChain, ifThen } from "../statements.js";
import { addFailed, addFault, addFaults } from "./check.js";
import { scalarValuesOf } from "./enum.js";
import { isScalarOnly, scalarChecks } from "./scalars.js";
import { typesOf } from "./type.js";
import { addsNull, calledReference, validatorOf } from "./validator.js";

export interface Member {
  subject: Code;
  /** Asked for only where a fault can be reported. */
  pointer: () => Code;
  /** A `looped` member is known to be there, and its pointer must not be built before it is needed. */
  presence: "required" | "optional" | "looped";
}

export function memberStatements(form: Form, { subject, pointer, presence }: Member, site: Site): Code[] {
  const missing = (): Clause => ({
    when: code`${subject} === undefined`,
    body: [addFault(pointer(), "is required", site)],
  });
  const guards = presence === "optional" ? [code`${subject} !== undefined`] : [];
  if (form.kinds.length === 0) {
    const refusal = addFault(pointer(), "is not allowed", site);
    return presence === "required" ? [ifChain([missing(), { body: [refusal] }])] : guarded(guards, [refusal]);
  }

  const orNull = addsNull(form);
  const isInline = form.isAnything || (!calledReference(form) && isScalarOnly(form));
  if (orNull && !(isInline && scalarValuesOf(form, orNull))) guards.push(code`${subject} !== null`);
  if (isInline) {
    const checks = form.isAnything ? [] : scalarChecks(form, subject, orNull, site);
    const clauses: Clause[] = checks.map((check) => ({
      when: check.fails,
      body: [addFailed(check, pointer(), subject, site)],
    }));
    if (presence === "required" && !(checks[0] && "expected" in checks[0])) clauses.unshift(missing());
    if (clauses.length === 1) return [ifThen(and([...guards, clauses[0]!.when!]), ...clauses[0]!.body)];
    return clauses.length === 0 ? [] : guarded(guards, [ifChain(clauses)]);
  }

  const found = call(validatorOf(form, site, false), subject, site.frame.context);
  if (presence === "looped") {
    return guarded(guards, [
      code`const found = ${found};`,
      ifThen(code`found`, addFaults(pointer(), code`found`, site)),
    ]);
  }
  const body = [addFaults(pointer(), found, site)];
  // A validator that starts with a type or a list of values says "is required" itself.
  if (presence === "optional" || (form.values ?? typesOf(form.reference?.target ?? form))) return guarded(guards, body);
  return [ifChain([missing(), { when: guards[0], body }])];
}

/** The statements for each item or property of a loop, where `read` gives it; none if there is nothing to check. */
export function loopedStatements(form: Form, read: Code, key: Code, site: Site): Code[] {
  if (form.isAnything) return [];
  const pointer = (): Code => site.helper("pointerTo", key);
  const statements = memberStatements(form, { subject: code`item`, pointer, presence: "looped" }, site);
  return statements.length > 0 && form.kinds.length > 0 ? [code`const item = ${read};`, ...statements] : statements;
}
