/** Decides where merging stops, so that the number of forms grows in step with the description. */
import { ViewsmithError } from "../../diagnostics/diagnostic.js";
import type { SchemaObject } from "../../load/document.js";
import type { SchemaContext } from "../context.js";
import { childrenOf } from "../members.js";
import { memoise } from "../memoise.js";
import { cached } from "./cached.js";
import { intern, type MergedForm } from "./merged-form.js";

/** A merge that spells out named schemas more often than this is left as an intersection. */
const MAX_EXPANSIONS = 8;

const NO_MEMBERS: readonly MergedForm[] = [];

/** See `Form.members`. */
export function membersOf(form: MergedForm): readonly MergedForm[] {
  if (!isCombination(form) || form.bases.length === 0 || !expandsTooOften(form)) return NO_MEMBERS;
  const references = form.bases.map(({ id }) => intern([referenceTo(id, form.context)], form.context));
  return form.own.assertions.length > 0 ? [...references, form.own] : references;
}

/** The description has no one place for it: several schemas describe the same property or item. */
const isCombination = (form: MergedForm): boolean => form.schemas.length > 1 && !form.reference;

/** A combination counts each time it is reached, as it would be printed each time. So a cycle is always too often. */
function expandsTooOften(start: MergedForm): boolean {
  let expansions = 0;
  const queue = [start];
  for (const form of queue) {
    if (form.bases.length > 0 && ++expansions > MAX_EXPANSIONS) return true;
    queue.push(...(childrenOf(form) as MergedForm[]).filter(isCombination));
  }
  return false;
}

const referencesIn = memoise<SchemaContext, Map<string, SchemaObject>>(() => new Map());

/** One object for each definition, so that all intersections share its form. */
function referenceTo(id: string, context: SchemaContext): SchemaObject {
  const references = referencesIn(context);
  if (!references.has(id)) references.set(id, { $ref: id });
  return references.get(id)!;
}

/** Besides one for each definition, as every child of a parent may mark other properties of it. */
const MAX_VARIANTS = 256;

const variantsOf = cached(() => new Set<MergedForm>());

/**
 * A schema has one form for each set of its required properties that the schemas around it excuse. Nested unions can
 * make that every subset, and no intersection can stand in for those, so the run ends with an error.
 */
export function countVariant(schema: SchemaObject, variant: MergedForm): void {
  const { context } = variant;
  if (variantsOf(schema, context).add(variant).size <= MAX_VARIANTS + context.definitions.size) return;
  context.reporter.error({
    code: "too-large",
    message: "The unions around this schema mark its required properties in too many different combinations.",
    hint: "Put readOnly and writeOnly on the properties in the schema that requires them.",
    node: schema,
  });
  throw new ViewsmithError(context.reporter.diagnostics());
}
