/** What decoders and encoders know of a value, as they settle its unions and conditions one by one. */
import type { SchemaContext } from "../../schema/context.js";
import type { Branch, Conditional, Form, Union } from "../../schema/form.js";
import { alternativesOf, childrenOf } from "../../schema/members.js";
import { mergeForms } from "../../schema/normal-form.js";

export type Choice = Union | Conditional;

export interface Subject {
  /** The schema, merged with the alternatives that were chosen. */
  readonly form: Form;
  /** The schema alone. */
  readonly root: Form;
  /** The choices that `form` still lists, but that another function sees to. */
  readonly settled: readonly unknown[];
  /** The properties by which a discriminator has chosen. */
  readonly tags: readonly string[];
  /** Tells the functions of subjects apart. */
  readonly key: string;
}

export const subjectOf = (form: Form): Subject => ({ form, root: form, settled: [], tags: [], key: String(form.id) });

export const isUnion = (choice: Choice): choice is Union => "branches" in choice;

export const isContainer = ({ kinds }: Form): boolean => kinds.includes("object") || kinds.includes("array");

/** The same for one choice in every form that has it. */
function identityOf(choice: Choice): unknown {
  return isUnion(choice) ? choice.source[choice.keyword] : (choice.then ?? choice.else)?.sources.at(-1);
}

export function outcomesOf(choice: Choice): Form[] {
  if (isUnion(choice)) return choice.branches.map(({ form }) => form);
  return [
    choice.then && "matches" in choice.when ? choice.when.matches : [],
    choice.then ?? [],
    choice.else ?? [],
  ].flat();
}

/** Without those that only constrain, such as `oneOf: [{ required: [card] }, { required: [iban] }]`. */
export function choicesOf({ form, settled }: Subject): Choice[] {
  return [...form.unions, ...form.remainder.conditionals].filter(
    (choice) => !settled.includes(identityOf(choice)) && outcomesOf(choice).some((outcome) => adds(outcome, form)),
  );
}

/** Whether `outcome` declares a part, or gives one a mark or a representation, that `base` does not. */
function adds(outcome: Form, base: Form): boolean {
  const { properties, isClosed } = outcome.object;
  if (isClosed || isRepresentedOtherwise(outcome, base) || childrenOf(outcome).length > properties.size) return true;
  for (const { name, form } of properties.values()) {
    const known = base.object.properties.get(name)?.form;
    if (!known || form.readOnly || form.writeOnly || isRepresentedOtherwise(form, known)) return true;
    if (childrenOf(form).length + alternativesOf(form).length > 0 || (isContainer(known) && !form.isAnything))
      return true;
  }
  return alternativesOf(outcome).some((inner) => adds(inner, base));
}

function isRepresentedOtherwise({ representation, codec }: Form, base: Form): boolean {
  return (
    (representation === "bigint" || codec !== undefined) &&
    (representation !== base.representation || codec !== base.codec)
  );
}

/** The names of the tags of all discriminators, which are declared by being that. */
export function tagsOf({ form, tags }: Subject): string[] {
  return [...new Set([...tags, ...form.unions.flatMap(({ tag }) => (tag?.isDeclared ? tag.name : []))])];
}

/** The subject with `form`, which holds an outcome of one of the choices in `settles`. */
function narrowed(subject: Subject, form: Form, settles: readonly Choice[]): Subject {
  const settled = [...subject.settled, ...settles.map(identityOf)];
  return {
    form,
    root: subject.root,
    settled,
    tags: tagsOf(subject),
    key: `${subject.key}>${form.id}/${settles.length}`,
  };
}

/** What is known whichever way `choices` go. */
export function withoutChoices(subject: Subject, choices: readonly Choice[]): Subject {
  return narrowed(subject, subject.form, choices);
}

export function withOutcome(
  subject: Subject,
  outcomes: readonly Form[],
  settles: readonly Choice[],
  context: SchemaContext,
): Subject {
  return narrowed(subject, mergeForms([subject.form, ...outcomes], context), settles);
}

/** Where the branch says all that matters, and `standsAlone` agrees, its own function serves. */
export function withBranch(
  subject: Subject,
  branch: Branch,
  settles: readonly Choice[],
  standsAlone: (branch: Form, tags: readonly string[]) => boolean,
): Subject {
  const tags = tagsOf(subject);
  const isAll =
    choicesOf(subject).length === 1 &&
    subject.settled.length === 0 &&
    covers(branch.form, subject.form) &&
    tags.every((name) => declares(branch.form, name));
  return isAll && standsAlone(branch.form, tags) ? subjectOf(branch.form) : narrowed(subject, branch.merged, settles);
}

function covers(branch: Form, base: Form): boolean {
  const { properties } = base.object;
  if (base.representation !== "json" || childrenOf(base).length > properties.size) return false;
  return [...properties.values()].every(({ name, declaredIn }) => {
    const own = branch.object.properties.get(name)?.declaredIn;
    return own !== undefined && declaredIn.every((source) => own.includes(source));
  });
}

function declares({ object, unions }: Form, name: string): boolean {
  return (
    object.properties.has(name) || unions.some(({ byKind }) => byKind.object.every(({ form }) => declares(form, name)))
  );
}

/** The union by whose types and tag a function can go straight to a branch. */
export function dispatchingUnion(choices: readonly Choice[]): Union | undefined {
  return choices.filter(isUnion).find(({ tag }) => choices.length === 1 || tag?.isDeclared);
}
