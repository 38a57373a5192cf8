import type { Discriminator, Schema, SchemaObject } from "../document.js";
import { shown } from "../raw.js";
import type { SourceReporter } from "../source-reporter.js";
import { branchesOf, Inheritance, isAlias } from "./inheritance.js";
import type { SchemaSet, WrittenDiscriminator } from "./schema-reader.js";
import { isOnlyNull, type Tag, tagFrom, type TagRange, TagValues } from "./tag-values.js";

interface Branch {
  schema: Schema;
  /** The definition that its author means by it: for a base, the parent. */
  id: string | undefined;
  range: TagRange;
  tags: Tag[];
}

/** Makes every discriminator complete, as document.ts describes, or leaves it out with a warning. */
export function settleDiscriminators(set: SchemaSet, reporter: SourceReporter): void {
  const settler = new Settler(set, reporter);
  const inherited = set.choices.map((schema) => [schema, settler.inheritedBy(schema)] as const);
  // All are worked out before any is applied, so that none depends on which came first.
  const changes = [...set.discriminators, ...inherited].map(
    ([schema, written]) => written && settler.plan(schema, written),
  );
  for (const change of changes) change?.();
}

class Settler {
  readonly #set: SchemaSet;
  readonly #reporter: SourceReporter;
  readonly #inheritance: Inheritance;
  readonly #values: TagValues;

  constructor(set: SchemaSet, reporter: SourceReporter) {
    this.#set = set;
    this.#reporter = reporter;
    this.#inheritance = new Inheritance(set, reporter);
    this.#values = new TagValues(set.definitions);
  }

  /** A plain `oneOf` of one parent's children means that parent's discriminator; else similar children would clash. */
  inheritedBy(schema: SchemaObject): WrittenDiscriminator | undefined {
    if (this.#set.discriminators.has(schema) || this.#inheritance.parents.size === 0) return undefined;
    const ids = schema.oneOf!.map((branch) =>
      typeof branch === "object" && isAlias(branch) ? this.#idOf(branch) : undefined,
    );
    const families = [...this.#inheritance.parents].filter(([parent, { descendants }]) =>
      ids.every((id) => id !== undefined && (id === parent || descendants.has(id))),
    );
    const nearest = families.sort(([, a], [, b]) => a.descendants.size - b.descendants.size)[0]?.[1].written;
    if (!nearest || ids.length < 2) return undefined;
    const mapping = nearest.mapping.filter(([, id]) => ids.includes(this.#inheritance.dealias(id)));
    return { propertyName: nearest.propertyName, mapping };
  }

  plan(schema: SchemaObject, written: WrittenDiscriminator): (() => void) | undefined {
    const { propertyName } = written;
    const isMade = this.#inheritance.madeChoices.has(schema);
    const listed = branchesOf(schema) ?? (written.mapping.length > 0 ? this.#mappedBy(schema, written) : undefined);
    if (!listed) return undefined;
    const mayBeNull = listed.some(isOnlyNull);
    const branches = listed.filter((branch) => !isOnlyNull(branch)).map((branch) => this.#branch(branch, propertyName));
    const base = isMade ? branches.at(-1) : undefined;

    const taken = new Set<Tag>();
    const shared = this.#values.of({ ...schema, oneOf: undefined, anyOf: undefined }, propertyName);
    for (const [key, id] of written.mapping) {
      const branch = this.#branchFor(id, branches, schema, propertyName);
      const tag = tagFrom(key, {
        values: branch.range.values ?? shared.values,
        types: branch.range.types ?? shared.types,
      });
      branch.tags.push(tag);
      taken.add(tag);
    }
    const fallback =
      written.defaultId === undefined ? undefined : this.#branchFor(written.defaultId, branches, schema, propertyName);
    this.#addImplicitTags(branches, taken, base);

    // Where we listed the children, one that no value chooses is simply not among the choices.
    const chosen = branches.filter((branch) => branch.tags.length > 0 || branch === fallback);
    if (chosen.length === 0 || (!isMade && chosen.length < branches.length))
      return this.#giveUp(schema, propertyName, base);
    const cases = chosen.flatMap(({ tags }, branch) => tags.map((value) => ({ value, branch })));
    if (new Set(cases.map(({ value }) => value)).size < cases.length) return this.#giveUp(schema, propertyName, base);

    const discriminator: Discriminator = { propertyName, cases };
    if (fallback) discriminator.defaultBranch = chosen.indexOf(fallback);
    return () => {
      schema[schema.anyOf && !schema.oneOf ? "anyOf" : "oneOf"] = chosen.map((branch) => branch.schema);
      schema.discriminator = discriminator;
      if (mayBeNull && (schema.type?.includes("null") ?? true)) schema.nullable = true;
    };
  }

  /** An inline schema with only a mapping chooses among what it maps to. A definition that does has been split. */
  #mappedBy(schema: SchemaObject, { mapping }: WrittenDiscriminator): Schema[] | undefined {
    const ids = [...new Set(mapping.map(([, id]) => this.#inheritance.dealias(id)))];
    if (ids.some((id) => this.#set.definitions.get(id)!.schema === schema)) return undefined;
    return ids.map(($ref) => ({ $ref }));
  }

  /** A branch that the mapping leaves out is chosen by the values that it allows, or else by its name. */
  #addImplicitTags(branches: readonly Branch[], taken: Set<Tag>, base: Branch | undefined): void {
    const allowedBy = new Map<Tag, number>();
    for (const branch of branches) {
      for (const tag of branch === base ? [] : (branch.range.values ?? []))
        allowedBy.set(tag, (allowedBy.get(tag) ?? 0) + 1);
    }
    for (const branch of branches) {
      const { values } = branch.range;
      const name = branch.id === undefined ? undefined : this.#set.definitions.get(branch.id)!.name;
      const free = values?.filter((tag) => !taken.has(tag)) ?? [];
      const isNamed = name !== undefined && !taken.has(name) && (values?.includes(name) ?? true);
      if (branch.tags.length === 0 && isNamed) branch.tags.push(name);
      // What is left of the parent's own list belongs to the base, which comes last.
      const isItsOwn = (tag: Tag): boolean =>
        branch === base
          ? !branches.some(({ tags }) => tags.includes(tag))
          : allowedBy.get(tag) === 1 || branch.tags.length === 0;
      branch.tags = [...new Set([...branch.tags, ...free.filter(isItsOwn)])];
    }
  }

  #branch(schema: Schema, propertyName: string): Branch {
    const id = this.#idOf(schema);
    // A parent that chooses by the same property would choose again, by a mapping of its own.
    const parent = typeof schema === "object" && isAlias(schema) ? this.#inheritance.parents.get(id!) : undefined;
    const isChosenTwice = parent?.written.propertyName === propertyName && this.#isMade(id!);
    const meant = isChosenTwice
      ? this.#reporter.derive({ ...(schema as SchemaObject), $ref: parent.baseId }, schema as SchemaObject)
      : schema;
    return { schema: meant, id, range: this.#values.of(meant, propertyName), tags: [] };
  }

  #isMade(id: string): boolean {
    return this.#inheritance.madeChoices.has(this.#set.definitions.get(id)!.schema as SchemaObject);
  }

  #idOf(schema: Schema): string | undefined {
    if (typeof schema === "boolean") return undefined;
    const referred = schema.allOf?.filter((part) => typeof part === "object" && part.$ref !== undefined) ?? [];
    if (schema.$ref === undefined) return referred.length === 1 ? this.#idOf(referred[0]!) : undefined;
    return this.#inheritance.parentOfBase.get(schema.$ref) ?? schema.$ref;
  }

  /** The branch that is, or else offers, the definition that a mapping names. Adds one if there is none. */
  #branchFor(named: string, branches: Branch[], schema: SchemaObject, propertyName: string): Branch {
    const id = this.#inheritance.dealias(named);
    const found =
      branches.find((branch) => branch.id === named) ??
      branches.find((branch) => branch.id !== undefined && this.#inheritance.dealias(branch.id) === id) ??
      branches.find((branch) => this.#offers(branch.schema, id));
    if (found) return found;
    const definition = this.#set.definitions.get(id)!;
    const isItself = definition.schema === schema;
    if (!isItself) {
      const message = `The discriminator maps to ${shown(definition.name)}, which is not among the branches; it is added.`;
      this.#reporter.warn({ code: "discriminator", message, node: schema, key: "discriminator" });
    }
    const $ref = isItself ? this.#inheritance.parents.get(id)!.baseId : id;
    branches.push(this.#branch(this.#reporter.derive({ $ref }, schema), propertyName));
    return branches.at(-1)!;
  }

  #offers(start: Schema, id: string): boolean {
    const schemas = new Set([start]);
    for (const schema of schemas) {
      if (typeof schema === "boolean") continue;
      if (schema.$ref === id) return true;
      if (schema.$ref !== undefined) schemas.add(this.#set.definitions.get(schema.$ref)!.schema);
      for (const branch of branchesOf(schema) ?? []) schemas.add(branch);
    }
    return false;
  }

  #giveUp(schema: SchemaObject, propertyName: string, base: Branch | undefined): () => void {
    if (this.#set.discriminators.has(schema)) {
      this.#reporter.warn({
        code: "discriminator",
        message: `${shown(propertyName)} does not tell all the branches apart, so the discriminator is not used.`,
        hint: "Give each branch a value of its own, with const or in the mapping.",
        node: schema,
        key: "discriminator",
      });
    }
    return () => {
      if (!base) return;
      delete schema.oneOf;
      schema.$ref = (base.schema as SchemaObject).$ref;
    };
  }
}
