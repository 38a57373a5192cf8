/** `not`, `if`, `dependentSchemas`, `unevaluatedProperties` and `unevaluatedItems`. */
import { type Code, code } from "../../code/code.js";
import type { Container, Form, Remainder } from "../../schema/form.js";
import { evaluatedTests, type Inspector } from "../evaluated.js";
import type { Site } from "../site.js";
import { guarded, ifElse, ifThen } from "../statements.js";
import { eachItem } from "./arrays.js";
import { addFault, addOwnFaults, HERE } from "./check.js";
import { eachProperty } from "./other-properties.js";
import { matchesCall, validatorOf } from "./validator.js";

function applied(form: Form | undefined, site: Site): Code[] {
  if (!form || form.isAnything) return [];
  return [addOwnFaults(validatorOf(form, site, false), site)];
}

export function conditionStatements({ not, conditionals }: Remainder, site: Site): Code[] {
  const { frame } = site;
  const lines = not.map((excluded) =>
    ifThen(
      matchesCall(excluded, frame.value, site.child("Excluded")),
      addFault(HERE, "must not match the excluded schema", site),
    ),
  );
  for (const { when, then, else: otherwise } of conditionals) {
    if (!("matches" in when)) continue;
    const [ifSo, ifNot] = [applied(then, site.child("Then")), applied(otherwise, site.child("Else"))];
    if (ifSo.length + ifNot.length > 0)
      lines.push(ifElse(matchesCall(when.matches, frame.value, site.child("If")), ifSo, ifNot));
  }
  return lines;
}

export function dependentSchemaStatements({ conditionals }: Remainder, site: Site): Code[] {
  return conditionals.flatMap(({ when, then }) => {
    if (!("has" in when)) return [];
    const body = applied(then, site.child(`with ${when.has}`));
    return body.length === 0 ? [] : guarded([code`${site.read(when.has)} !== undefined`], body);
  });
}

const AS_IT_IS: Inspector = {
  matches: (form, subject, site) => matchesCall(form, subject, site),
  read: (name, site) => site.read(name),
};

export function unevaluatedStatements({ unevaluated }: Remainder, container: Container, site: Site): Code[] {
  return unevaluated.flatMap(({ container: own, form, evaluated }) => {
    if (own !== container) return [];
    let setup: Code[] = [];
    const skips = (): Code[] => {
      const found = evaluatedTests({ ...evaluated, prefixLength: 0 }, container, code`value[index]`, AS_IT_IS, site);
      setup = found.setup;
      return found.tests;
    };
    const inner = site.child("Rest");
    const loop =
      container === "object" ? eachProperty(form, skips, inner) : eachItem(form, evaluated.prefixLength, skips, inner);
    // A branch that fails evaluates nothing, and its properties would all be called extra.
    return setup.length === 0 ? loop : guarded([code`faults === undefined`], [...setup, ...loop]);
  });
}
