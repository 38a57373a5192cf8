import type { Definition, Schema, SchemaObject } from "../document.js";
import { compareText } from "../raw.js";
import type { SourceReporter } from "../source-reporter.js";
import type { SchemaSet, WrittenDiscriminator } from "./schema-reader.js";

/** What stays with the parent as well, because it speaks of the value as a whole. */
const ABOUT_THE_WHOLE = [
  "title",
  "description",
  "deprecated",
  "nullable",
  "readOnly",
  "writeOnly",
  "default",
  "examples",
  "extensions",
] as const;

export interface Parent {
  /** The definition that holds its own keywords. */
  baseId: string;
  written: WrittenDiscriminator;
  /** Its children and theirs. */
  descendants: ReadonlySet<string>;
}

/** Which definitions extend which, and the splitting of parents that choose among their own children. */
export class Inheritance {
  /** The parents with a discriminator that have been split, by id. */
  readonly parents = new Map<string, Parent>();
  /** The id of the parent that each base was taken from. */
  readonly parentOfBase = new Map<string, string>();
  /** Schemas whose `oneOf` we made, with the base as its last branch. */
  readonly madeChoices = new Set<SchemaObject>();
  readonly #set: SchemaSet;
  readonly #reporter: SourceReporter;
  /** For each definition, the definitions that extend it and the `$ref` by which they do. */
  readonly #children = new Map<string, { id: string; reference: SchemaObject }[]>();
  /** The base of each split parent, to which its own `$ref` to a grandparent has moved. */
  readonly #moved = new Map<SchemaObject, SchemaObject>();

  constructor(set: SchemaSet, reporter: SourceReporter) {
    this.#set = set;
    this.#reporter = reporter;
    const definitions = [...set.definitions.values()].sort((a, b) => compareText(a.id, b.id));
    for (const { id, schema } of definitions) {
      for (const reference of extensionsIn(schema, false)) {
        const parent = this.dealias(reference.$ref!);
        if (!this.#children.has(parent)) this.#children.set(parent, []);
        this.#children.get(parent)!.push({ id, reference });
      }
      this.#hoistDiscriminator(schema);
    }
    const plans = definitions.map((definition) => this.#plan(definition));
    for (const split of plans) split?.();
  }

  /** The definition at the end of a chain of bare references. */
  dealias(start: string): string {
    const ids = new Set([start]);
    let last = start;
    for (last of ids) {
      const schema = this.#set.definitions.get(last)!.schema;
      if (typeof schema === "object" && isAlias(schema)) ids.add(schema.$ref!);
    }
    return last;
  }

  /** `allOf: [Grandparent, { discriminator, properties }]` is a parent too. */
  #hoistDiscriminator(schema: Schema): void {
    const { discriminators } = this.#set;
    if (typeof schema === "boolean" || discriminators.has(schema) || branchesOf(schema)) return;
    const holder = schema.allOf?.find(
      (part) => typeof part === "object" && discriminators.has(part) && !branchesOf(part),
    );
    if (typeof holder !== "object") return;
    discriminators.set(schema, discriminators.get(holder)!);
    discriminators.delete(holder);
  }

  /** Decides on the schemas as written, and changes them later, so that the order of parents cannot matter. */
  #plan(parent: Definition): (() => void) | undefined {
    const { id, schema } = parent;
    if (typeof schema === "boolean") return undefined;
    const written = this.#set.discriminators.get(schema);
    const branches = branchesOf(schema);
    if (!written && !branches) return undefined;
    const named = [...(written?.mapping.map(([, target]) => target) ?? []), written?.defaultId ?? []].flat();
    const mapped = named.map((target) => this.dealias(target));
    const descendants = this.#descendantsOf(id, written);
    const children = this.#children.get(id) ?? [];

    if (branches) {
      const chosen = this.#reachable(
        [...branches, ...mapped.filter((target) => target !== id).map(($ref) => ({ $ref }))],
        id,
      );
      const inline = branches.flatMap((branch) => extensionsIn(branch, written !== undefined));
      const references = [
        ...children.filter((child) => chosen.has(child.id)).map(({ reference }) => reference),
        ...inline.filter(({ $ref }) => this.dealias($ref!) === id),
      ];
      if (references.length === 0 && !mapped.includes(id)) return undefined;
      const allExtend = branches.every((branch) => typeof branch === "object" && descendants.has(branch.$ref ?? ""));
      return () => {
        const baseId = this.#split(parent, schema, references, descendants);
        if (!allExtend || !mapped.every((target) => descendants.has(target))) schema.allOf = [{ $ref: baseId }];
      };
    }

    const chosen = [...new Set([...descendants, ...mapped])].filter((child) => child !== id).sort(compareText);
    if (chosen.length === 0) return undefined;
    return () => {
      const baseId = this.#split(
        parent,
        schema,
        children.map(({ reference }) => reference),
        descendants,
      );
      schema.oneOf = [...chosen, baseId].map(($ref) => this.#reporter.derive({ $ref }, schema));
      this.madeChoices.add(schema);
    };
  }

  #split(parent: Definition, schema: SchemaObject, references: SchemaObject[], descendants: Set<string>): string {
    const baseId = `base ${parent.id}`;
    for (const reference of references) (this.#moved.get(reference) ?? reference).$ref = baseId;
    const choice = schema.oneOf ? "oneOf" : "anyOf";
    const base: SchemaObject = this.#reporter.derive({ ...schema }, schema);
    for (const keyword of [choice, "nullable", "default", "examples"] as const) delete base[keyword];
    const kept = new Set<string>([choice, ...ABOUT_THE_WHOLE]);
    // These two must see what the chosen child evaluates.
    for (const keyword of schema[choice] ? (["unevaluatedProperties", "unevaluatedItems"] as const) : []) {
      kept.add(keyword);
      delete base[keyword];
    }
    for (const keyword of Object.keys(schema)) if (!kept.has(keyword)) delete schema[keyword as keyof SchemaObject];
    this.#moved.set(schema, base);

    const definition = { id: baseId, name: `${parent.name} base`, isComponent: false, schema: base };
    this.#set.definitions.set(baseId, this.#reporter.derive(definition, schema));
    this.#set.faults.set(baseId, this.#set.faults.get(parent.id) ?? []);
    this.#set.nodes.set(baseId, this.#set.nodes.get(parent.id));
    this.parentOfBase.set(baseId, parent.id);
    const written = this.#set.discriminators.get(schema);
    if (written) this.parents.set(parent.id, { baseId, written, descendants });
    return baseId;
  }

  /** Stops at a child that chooses among its own children by another property. */
  #descendantsOf(id: string, written: WrittenDiscriminator | undefined): Set<string> {
    const found = new Set([id]);
    for (const next of found) {
      const schema = this.#set.definitions.get(next)!.schema;
      const itsOwn = typeof schema === "object" ? this.#set.discriminators.get(schema) : undefined;
      if (itsOwn && itsOwn.propertyName !== written?.propertyName) continue;
      for (const child of this.#children.get(next) ?? []) found.add(child.id);
    }
    found.delete(id);
    return found;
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
      queue.push(this.#set.definitions.get(schema.$ref)!.schema);
    }
    return ids;
  }
}

export function branchesOf(schema: SchemaObject): Schema[] | undefined {
  return schema.oneOf ?? schema.anyOf;
}

export function isAlias(schema: SchemaObject): boolean {
  const isAboutTheWhole = (keyword: string): boolean => (ABOUT_THE_WHOLE as readonly string[]).includes(keyword);
  return (
    schema.$ref !== undefined && Object.keys(schema).every((keyword) => keyword === "$ref" || isAboutTheWhole(keyword))
  );
}

/** The references by which a schema extends others: those in its `allOf`, and its own if it adds anything. */
function extensionsIn(schema: Schema, countsAlias: boolean): SchemaObject[] {
  if (typeof schema === "boolean") return [];
  const itself = schema.$ref !== undefined && (countsAlias || !isAlias(schema)) ? [schema] : [];
  return [...itself, ...(schema.allOf ?? []).flatMap((part) => extensionsIn(part, true))];
}
