/** The list from which the runtime picks what applies to a value: see its `wire/values/alternatives.ts`. */
import { type Code, list } from "../../code/code.js";
import { literalWithin } from "../../code/escape.js";
import type { Branch, Form, Union } from "../../schema/form.js";
import { branchSite } from "../dispatch.js";
import type { Site } from "../site.js";
import { ROOM } from "../statements.js";
import { validatorOf } from "../validators/validator.js";
import { type Choice, isContainer, isUnion, type Subject, withBranch, withOutcome } from "./subject.js";

interface Alternative {
  /** What the runtime asks of the value. */
  test: { validate: Code } | { if: Code } | { unless: Code } | { has: string };
  outcome: Form;
  subject: Subject;
  site: Site;
}

export interface Converter {
  /** Whether a branch's own function may serve: see `withBranch`. */
  standsAlone(branch: Form, tags: readonly string[]): boolean;
  /** The field that names an alternative's function. */
  fieldsOf(subject: Subject, site: Site): object;
}

/** `candidates` are the branches that are left of one of the unions. */
export function alternativesList(
  subject: Subject,
  choices: readonly Choice[],
  candidates: { union: Union; branches: readonly Branch[] } | undefined,
  converter: Converter,
  site: Site,
): Code {
  const alternatives = choices.flatMap((choice): Alternative[] => {
    if (isUnion(choice)) {
      return (choice === candidates?.union ? candidates.branches : choice.branches).map((branch) => {
        const at = branchSite(choice, branch, site);
        const inner = withBranch(subject, branch, choices, converter.standsAlone);
        return {
          test: { validate: validatorOf(branch.form, at, false) },
          outcome: branch.form,
          subject: inner,
          site: at,
        };
      });
    }
    const outcomeOf = (test: Alternative["test"], forms: Form[], label: string): Alternative => ({
      test,
      outcome: forms.at(-1)!,
      subject: withOutcome(subject, forms, choices, site.context),
      site: site.child(label),
    });
    const { when, then, else: otherwise } = choice;
    if ("has" in when) return [outcomeOf(when, [then!], `with ${when.has}`)];
    const question = validatorOf(when.matches, site.child("If"));
    return [
      ...(then ? [outcomeOf({ if: question }, [when.matches, then], "Then")] : []),
      ...(otherwise ? [outcomeOf({ unless: question }, [otherwise], "Else")] : []),
    ];
  });

  const described = new Set(alternatives.flatMap(({ outcome }) => describedBy(outcome)));
  const entries = alternatives.map(({ test, outcome, subject: inner, site: at }) => {
    const own = describedBy(outcome);
    const yields = [...inner.form.object.properties.values()]
      .filter(({ name, form }) => described.has(name) && !own.includes(name) && isContainer(form))
      .map(({ name }) => name);
    const fields = { ...test, ...converter.fieldsOf(inner, at), yields: yields.length > 0 ? yields : undefined };
    return literalWithin(fields, ROOM);
  });
  return list("[]", entries, 60);
}

/** The properties that may have parts of their own, and of which the form says more than that they are required. */
function describedBy({ object }: Form): string[] {
  return [...object.properties.values()]
    .filter(({ form }) => !form.isAnything && isContainer(form))
    .map(({ name }) => name);
}
