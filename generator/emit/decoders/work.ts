/** Which forms need a decoder at all. */
import type { SchemaContext } from "../../schema/context.js";
import type { Form } from "../../schema/form.js";
import { childrenOf, descriptionsOf, reaching } from "../../schema/members.js";
import { memoise } from "../../schema/memoise.js";
import { listsProperties } from "../conversion/others.js";
import { hasRepresentations, prunes } from "../conversion/representation.js";

/**
 * What a decoder does. Each does all that the one before it does.
 *
 * - `convert`: makes bigints, Dates and the values of codecs. That is all that a reply needs.
 * - `admit`: leaves out what is `readOnly` or undeclared. That is what happens within a branch.
 * - `fill`: fills in defaults.
 */
export type Task = "convert" | "admit" | "fill";

/** The validator has already refused whatever `additionalProperties: false` forbids. */
export function dropsUndeclared(form: Form, context: SchemaContext): boolean {
  return prunes(context) && listsProperties(form, context) && !form.object.additionalProperties;
}

const dropTest = memoise((context: SchemaContext) =>
  reaching(descriptionsOf, (form) => form.object.readOnly.size > 0 || dropsUndeclared(form, context)),
);

const reachesDefault = reaching(
  (form) => (form.fillsDefaults ? childrenOf(form) : []),
  (form) => form.fillsDefaults && [...form.object.properties.values()].some((one) => one.default !== undefined),
);

/** The least task that does the same to a value of this form; undefined if there is nothing to do. */
export function workOf(form: Form, task: Task, context: SchemaContext): Task | undefined {
  if (task === "fill" && reachesDefault(form)) return "fill";
  if (task !== "convert" && dropTest(context)(form)) return "admit";
  return hasRepresentations(form, context) ? "convert" : undefined;
}
