/** Receivers and senders take all the schemas of a value together, so that one `allOf` part can overrule another. */
import type { Code } from "../../code/code.js";
import type { Schema, SchemaObject } from "../../load/document.js";
import { serialOf } from "../cached.js";
import { schemasOfItem, schemasOfProperty } from "../children.js";
import { conjunctsOf, propertiesOf, targetOf } from "../conjuncts.js";
import type { SchemaContext } from "../context.js";
import { declareRecursive, declareShared, type Purpose, type Writer } from "../emit/declarations.js";
import { meansOtherwise } from "../emit/plan.js";
import type { Site } from "../emit/site.js";
import { branchesOf, childrenOf } from "../subschemas.js";

export function allConjuncts(schemas: readonly Schema[], context: SchemaContext): SchemaObject[] {
  return [...new Set(schemas.flatMap((schema) => conjunctsOf(schema, context)))];
}

export function withinAll(schemas: readonly Schema[], site: Site): Site {
  return schemas.reduce((inner: Site, schema) => inner.within(schema), site);
}

/** Whether a schema itself, apart from its `$ref` and `allOf`, says anything about parts or branches. */
export function hasStructure(schema: SchemaObject): boolean {
  return [...childrenOf(schema), ...branchesOf(schema)].some((inner) => inner !== undefined);
}

/** The definition that says all that matters of `schemas`, if its own function `serves`. */
export function coveringDefinition(
  schemas: readonly Schema[],
  site: Site,
  serves: (target: Schema) => boolean,
): string | undefined {
  const { context } = site;
  const conjuncts = allConjuncts(schemas, context);
  return conjuncts.find(({ $ref }) => {
    if ($ref === undefined) return false;
    const target = targetOf($ref, context);
    const covered = new Set(conjunctsOf(target, context));
    const isAll = conjuncts.every((conjunct) => covered.has(conjunct) || !hasStructure(conjunct));
    return isAll && serves(target) && !meansOtherwise(target, withinAll(schemas, site));
  })?.$ref;
}

/** Only a reference can lead back to the function that is being written. */
export function declareTransform(
  purpose: Purpose,
  variant: string,
  schemas: readonly Schema[],
  site: Site,
  write: Writer,
): Code {
  const conjuncts = allConjuncts(schemas, site.context);
  if (conjuncts.every(({ $ref }) => $ref === undefined)) return declareShared(purpose, site, write);
  const key = conjuncts
    .filter((conjunct) => conjunct.$ref === undefined || hasStructure(conjunct))
    .map((conjunct) => serialOf(conjunct, site.context));
  return declareRecursive(purpose, `${variant} ${key.join()}`, withinAll(schemas, site), write);
}

/** Each declared property, with every subschema that applies to it. */
export function namedChildren(conjuncts: readonly SchemaObject[]): [name: string, schemas: Schema[]][] {
  return [...propertiesOf(conjuncts).keys()].map((name) => [
    name,
    conjuncts.flatMap((conjunct) => schemasOfProperty(conjunct, name)),
  ]);
}

/** The subschemas of each place of a tuple, and those of all later items. */
export function itemChildren(conjuncts: readonly SchemaObject[]): { prefix: Schema[][]; rest: Schema[] } {
  const length = Math.max(0, ...conjuncts.map(({ prefixItems }) => prefixItems?.length ?? 0));
  const at = (index: number): Schema[] => conjuncts.flatMap((conjunct) => schemasOfItem(conjunct, index));
  return { prefix: Array.from({ length }, (_, index) => at(index)), rest: at(length) };
}
