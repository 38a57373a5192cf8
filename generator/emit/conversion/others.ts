/** The properties and items that have no name or place of their own. */
import { type Code, code } from "../../code/code.js";
import type { SchemaContext } from "../../schema/context.js";
import type { Container, Form } from "../../schema/form.js";
import { mergeForms } from "../../schema/normal-form.js";
import type { Site } from "../site.js";
import { and } from "../statements.js";
import { isContainer } from "./subject.js";

/** Once the choices are settled, what is unevaluated is what the form has no name, pattern or place for. */
export function restOf(form: Form, container: Container, context: SchemaContext): Form | undefined {
  const own = container === "object" ? form.object.additionalProperties : form.array.items;
  const unevaluated = form.remainder.unevaluated.filter((rule) => rule.container === container);
  const forms = [own ?? [], unevaluated.map((rule) => rule.form)].flat();
  return forms.length === 0 ? undefined : mergeForms(forms, context);
}

/** An item that meets one of these is none of the rest. */
export function containedIn({ array, remainder }: Form): Form[] {
  return array.items ? [] : remainder.unevaluated.flatMap(({ evaluated }) => evaluated.contains);
}

/** Whether `drop` leaves out a property that has no name or pattern in the form. */
export function listsProperties(form: Form, context: SchemaContext): boolean {
  const { properties, patternProperties } = form.object;
  const rest = restOf(form, "object", context);
  return rest ? rest.kinds.length === 0 : properties.size + patternProperties.length > 0;
}

export interface PatternCase {
  /** A test of `key`. */
  test(): Code;
  form: Form;
}

/** The first case that holds applies. A name can match two patterns, which then both declare its value's properties. */
export function patternCases({ object, remainder }: Form, site: Site): PatternCase[] {
  const patterns = object.patternProperties;
  // The `additionalProperties` of one member of an `allOf` also applies to what the pattern of another matches.
  const rules = remainder.unevaluated.filter(
    (rule) => rule.container === "object" && rule.evaluated.conditional.length === 0,
  );
  const caseOf = (group: typeof patterns): PatternCase => {
    const applying = rules.filter(
      ({ evaluated }) => !group.some(({ pattern }) => evaluated.patterns.includes(pattern)),
    );
    return {
      test: () => and(group.map(({ pattern }) => code`${site.pattern(pattern)}.test(key)`)),
      form: mergeForms(
        [...applying, ...group].map(({ form }) => form),
        site.context,
      ),
    };
  };
  const matters = ({ form }: (typeof patterns)[number]): boolean => isContainer(form) || form.representation !== "json";
  const pairs = patterns
    .flatMap((first, index) => patterns.slice(index + 1).map((second) => [first, second]))
    .filter((pair) => rules.length > 0 || pair.some(matters))
    .map(caseOf);
  return [...pairs.filter(({ form }) => form.kinds.length > 0), ...patterns.map((one) => caseOf([one]))];
}
