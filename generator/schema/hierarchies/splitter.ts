import type { Schema, SchemaObject } from "../../load/document.js";
import { ANNOTATIONS } from "../../load/schemas/annotations.js";
import type { SourceReporter } from "../../load/source-reporter.js";
import { branchesOf, extensionsIn, type Hierarchy, mappedBy, wrappedBy } from "./hierarchy.js";
import type { SchemaSet } from "../../load/schemas/schema-reader.js";
import { formOfDefinition } from "../normal-form.js";
import { draftContext } from "./draft-context.js";

/** The id of the definition that holds a split parent's own keywords. */
export const baseIdOf = (id: string): string => `base ${id}`;

/** Splits parents that choose among their own children into that choice and a base, as document.ts describes. */
export class Splitter {
  readonly #set: SchemaSet;
  readonly #hierarchy: Hierarchy;
  readonly #reporter: SourceReporter;
  /** The base of each split parent, to which its own `$ref` to a grandparent has moved. */
  readonly #moved = new Map<SchemaObject, SchemaObject>();
  /** The parents that leave all their keywords to their children, and whether each was written without branches. */
  readonly #emptied: { id: string; listedNone: boolean }[] = [];

  constructor(set: SchemaSet, hierarchy: Hierarchy, reporter: SourceReporter) {
    this.#set = set;
    this.#hierarchy = hierarchy;
    this.#reporter = reporter;
  }

  /** Those that list children in a `oneOf` or `anyOf`. All are decided first, so that their order cannot matter. */
  splitListingParents(): void {
    const splits = this.#hierarchy.ids.map((id) => this.#plan(id));
    for (const split of splits) split?.();
  }

  #plan(id: string): (() => void) | undefined {
    const hierarchy = this.#hierarchy;
    const schema = hierarchy.schemaOf(id);
    const branches = branchesOf(schema);
    if (!branches) return undefined;
    const mapped = mappedBy(hierarchy.discriminatorOf(id)).map((target) => hierarchy.dealias(target));
    const others = mapped.filter((target) => target !== id);
    const chosen = this.#reachable([...branches, ...others.map(($ref) => ({ $ref }))], id);
    const inline = branches.filter((branch) => hierarchy.discriminatorOf(id) ?? wrappedBy(branch) === undefined);
    const references = [
      ...hierarchy.childrenOf(id).flatMap((child) => (chosen.has(child.id) ? [child.reference] : [])),
      ...inline.flatMap(extensionsIn).filter(({ $ref }) => hierarchy.dealias($ref!) === id),
    ];
    if (references.length === 0 && !mapped.includes(id)) return undefined;
    const isChild = (target: string | undefined): boolean =>
      target !== undefined && hierarchy.ancestorsOf(hierarchy.dealias(target)).includes(id);
    const allExtend = branches.map(wrappedBy).every(isChild) && others.every(isChild);
    return () => this.split(id, references, allExtend);
  }

  /** Points `references` to the base. Unless all the choices extend that, the parent goes on demanding it. */
  split(id: string, references: readonly SchemaObject[], allExtend: boolean): void {
    const schema = this.#hierarchy.schemaOf(id);
    const baseId = baseIdOf(id);
    for (const reference of references) (this.#moved.get(reference) ?? reference).$ref = baseId;
    const choice = schema.oneOf ? "oneOf" : "anyOf";
    const base: SchemaObject = this.#reporter.derive({ ...schema }, schema);
    for (const keyword of [choice, "nullable", "default", "examples"] as const) delete base[keyword];
    const kept = new Set<string>([choice, ...ANNOTATIONS]);
    // These two must see what the chosen child evaluates.
    for (const keyword of schema[choice] ? (["unevaluatedProperties", "unevaluatedItems"] as const) : []) {
      kept.add(keyword);
      delete base[keyword];
    }
    for (const keyword of Object.keys(schema)) if (!kept.has(keyword)) delete schema[keyword as keyof SchemaObject];
    if (allExtend) this.#emptied.push({ id, listedNone: !branchesOf(schema) });
    else schema.allOf = [{ $ref: baseId }];
    this.#moved.set(schema, base);

    const { definitions, faults, nodes } = this.#set;
    const definition = { id: baseId, name: `${definitions.get(id)!.name} base`, isComponent: false, schema: base };
    definitions.set(baseId, this.#reporter.derive(definition, schema));
    faults.set(baseId, faults.get(id) ?? []);
    nodes.set(baseId, nodes.get(id));
  }

  /**
   * Null has no property to choose a child by, so the parent's own keywords decide on it. A child that is `nullable`
   * would otherwise let it in, and two children that inherit it would keep it out of the `oneOf`.
   */
  restoreNulls(): void {
    if (this.#emptied.length === 0) return;
    const context = draftContext(this.#set, this.#reporter);
    for (const { id, listedNone } of this.#emptied) {
      const { kinds, declaredKinds } = formOfDefinition(baseIdOf(id), context);
      const schema = this.#hierarchy.schemaOf(id);
      if (!declaredKinds || schema.nullable) continue;
      const hasNull = formOfDefinition(id, context).kinds.includes("null");
      if (hasNull && !kinds.includes("null")) schema.type = [...declaredKinds];
      if (!hasNull && kinds.includes("null") && listedNone) schema.nullable = true;
    }
  }

  /** The definitions that apply to a value along with `schemas`, without passing through `barrier`. */
  #reachable(schemas: readonly Schema[], barrier: string): Set<string> {
    const ids = new Set<string>();
    const queue = [...schemas];
    for (const schema of queue) {
      if (typeof schema === "boolean") continue;
      queue.push(...(schema.allOf ?? []), ...(schema.oneOf ?? []), ...(schema.anyOf ?? []));
      if (schema.$ref === undefined || schema.$ref === barrier || ids.has(schema.$ref)) continue;
      ids.add(schema.$ref);
      queue.push(this.#hierarchy.schemaOf(schema.$ref));
    }
    return ids;
  }
}
