/** Warns of schemas, properties and branches that no value can meet, and of defaults that cannot be filled in. */
import { isDeepStrictEqual } from "node:util";
import type { Description, PathItem, Schema, SchemaObject } from "../load/document.js";
import type { SchemaContext } from "./context.js";
import { type Contradiction, contradictionIn, exclusionOf, hasOnlyType } from "./contradictions.js";
import type { Branch, Form, Union } from "./form.js";
import { descriptionsOf, isComposite, questionsOf } from "./members.js";
import { formOf } from "./normal-form.js";
import { satisfies } from "./verdict.js";

export function checkSchemas(description: Description, context: SchemaContext): void {
  const checker = new Checker(context);
  const definitions = [...description.definitions.values()].map(({ schema }) => schema);
  for (const schema of [...definitions, ...schemasIn([...description.paths, ...description.webhooks])]) {
    if (typeof schema === "object") checker.check(schema);
  }
}

function schemasIn(items: readonly PathItem[]): (Schema | undefined)[] {
  return items.flatMap(({ operations }) =>
    operations.flatMap(({ parameters, requestBody, responses, callbacks }) => [
      ...[...parameters, ...responses.flatMap(({ headers }) => headers)].map(({ schema }) => schema),
      ...[...(requestBody?.content ?? []), ...responses.flatMap(({ content }) => content)].flatMap((content) => [
        content.schema,
        content.itemSchema,
      ]),
      ...schemasIn(callbacks),
    ]),
  );
}

class Checker {
  readonly #context: SchemaContext;
  readonly #seen = new Set<Form>();
  #queue: [form: Form, outer: SchemaObject, what: string][] = [];

  constructor(context: SchemaContext) {
    this.#context = context;
  }

  check(schema: SchemaObject): void {
    this.#queue = [];
    this.#add(formOf(schema, this.#context), schema, "this schema");
    for (const [form, outer, what] of this.#queue) this.#visit(form, outer, what);
  }

  /** A form that is merged from several places has none of its own, so it is reported as `what` of `outer`. */
  #add(form: Form, outer: SchemaObject, what: string): void {
    if (!this.#isNew(form)) return;
    this.#seen.add(form);
    this.#queue.push([form, outer, what]);
  }

  /** Most schemas are a bare type, in which nothing can be wrong. */
  #isNew(form: Form): boolean {
    return (
      form.sources.length > 0 && !this.#seen.has(form) && !(hasOnlyType(form) && form.sources[0]!.default === undefined)
    );
  }

  #visit(form: Form, outer: SchemaObject, what: string): void {
    const source = form.sources.at(-1)!;
    const isWritten = formOf(source, this.#context) === form;
    const [place, subject] = isWritten ? [source, "this schema"] : [outer, what];
    // Reading the default reports a bad one.
    void form.default;
    if (form.reference && form.kinds.length > 0) return;

    // What a part gets wrong alone is reported there, and not again in all that extends it.
    const parts = form.sources.map((one) => formOf(one, this.#context)).filter((part) => part !== form);
    const contradiction = contradictionIn(form);
    if (contradiction && !parts.some(contradictionIn)) this.#report(subject, contradiction, place, form);
    if (!isComposite(form)) return;
    // What is inherited unchanged is checked with its definition.
    const inherited = new Set(form.bases.flatMap(({ target }) => descriptionsOf(target)));
    const add = (inner: Form, name: string): void => {
      // Below an intersection, only a combination that has no children is looked at, as the others never end.
      if (form.members.length > 0 && isComposite(inner) && !form.members.includes(inner)) return;
      if (!inherited.has(inner)) this.#add(inner, place, name);
    };

    for (const property of form.object.properties.values()) {
      if (!this.#isNew(property.form) && property.form.kinds.length > 0) continue;
      const named = `the property ${JSON.stringify(property.name)}`;
      const exclusion = contradiction ? undefined : exclusionOf(property, form);
      const isEcho = (part: Form): boolean => part.object.properties.get(property.name)?.form.kinds.length === 0;
      if (exclusion && !parts.some(isEcho)) this.#report(named, exclusion, place);
      if (property.form.sources.length > 1 && parts.length > 0) this.#checkDeclarations(property.name, form, place);
      add(property.form, isWritten ? named : `${named} in ${what}`);
    }
    if (!contradiction) for (const union of form.unions) if (union.source === source) this.#checkBranches(union, form);
    for (const inner of [...descriptionsOf(form), ...questionsOf(form)]) {
      add(inner, isWritten ? "a part of this schema" : `a part of ${what}`);
    }
  }

  #checkDeclarations(name: string, { object }: Form, place: SchemaObject): void {
    for (const { properties } of object.properties.get(name)!.declaredIn) {
      this.#add(formOf(properties![name]!, this.#context), place, "this schema");
    }
  }

  #checkBranches(union: Union, owner: Form): void {
    const { keyword, source, branches, tag } = union;
    const standsAlone = owner.assertions.length === 1 && !source.discriminator;
    for (const branch of standsAlone ? [] : branches) {
      if (contradictionIn(branch.form)) continue;
      const subject = `branch ${branch.index + 1} of this ${keyword}`;
      const refused = refusedTagOf(branch, union);
      const contradiction = refused === undefined ? contradictionIn(branch.merged) : REFUSED_TAG;
      if (contradiction) this.#report(refused ? `${subject} with ${refused}` : subject, contradiction, source);
    }
    for (const equal of keyword === "oneOf" && !tag?.isDeclared ? equalAmong(branches) : []) {
      const numbers = equal.map(({ index }) => index + 1);
      const cause = "they are the same, and a oneOf refuses a value that meets two";
      const subject = `just one of branches ${numbers.slice(0, -1).join(", ")} and ${numbers.at(-1)}`;
      this.#report(subject, { cause, hint: "Keep one of them, or write anyOf." }, source);
    }
  }

  #report(subject: string, { cause, hint }: Contradiction, node: SchemaObject, form?: Form): void {
    const isEnum = form?.values?.length === 0 && node.enum !== undefined;
    this.#context.reporter.warn({
      code: isEnum ? "unsatisfiable-enum" : "unsatisfiable-schema",
      message: `No value can meet ${subject}, because ${cause}.`,
      hint,
      node,
      key: isEnum ? "enum" : undefined,
    });
  }
}

const REFUSED_TAG: Contradiction = {
  cause: "the discriminator chooses the branch by a value that it does not allow",
  hint: "Make the mapping and the branch agree.",
};

/** As `kind: "cat"`. */
function refusedTagOf({ form, tags }: Branch, { tag }: Union): string | undefined {
  const property = tag?.isDeclared ? form.object.properties.get(tag.name) : undefined;
  const refused = tags.find((value) => property?.form.kinds.length && !satisfies(property.form, value, "request"));
  return refused === undefined ? undefined : `${tag!.name}: ${JSON.stringify(refused)}`;
}

/** The groups of branches that assert the same. */
function equalAmong(branches: readonly Branch[]): Branch[][] {
  const groups: { outline: string; asserted: unknown; members: Branch[] }[] = [];
  for (const branch of branches) {
    const { sources, assertions, values, object } = branch.form;
    const asserted = assertions
      .toSorted()
      .map((key) => [key, ...sources.map((source) => source[key]).filter((value) => value !== undefined)]);
    // The outline spares most of the comparisons.
    const outline = JSON.stringify([values, ...object.properties.keys()]);
    const group = groups.find((one) => one.outline === outline && isDeepStrictEqual(one.asserted, asserted));
    if (group) group.members.push(branch);
    else groups.push({ outline, asserted, members: [branch] });
  }
  return groups.map(({ members }) => members).filter(({ length }) => length > 1);
}
