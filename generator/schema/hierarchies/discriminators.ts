/** Works out which values of each discriminator choose which schemas. docs/schemas.md has the rules. */
import type { Discriminator, Schema, SchemaObject } from "../../load/document.js";
import { compareText, shown } from "../../load/raw.js";
import type { SourceReporter } from "../../load/source-reporter.js";
import type { SchemaContext } from "../context.js";
import { addImplicitTags, type TaggedBranch } from "./branch-tags.js";
import { draftContext } from "./draft-context.js";
import { branchesOf, Hierarchy, isOnlyNull, mappedBy, statedTagOf, wrappedBy } from "./hierarchy.js";
import { baseIdOf, Splitter } from "./splitter.js";
import type { SchemaSet, WrittenDiscriminator } from "../../load/schemas/schema-reader.js";
import { tagFrom, type TagRange, tagRangesOf, type TagValue } from "./tag-values.js";

interface ResolvedDiscriminator {
  propertyName: string;
  /** Each has a value that chooses it, or is the fallback. */
  branches: readonly TaggedBranch[];
  fallback: TaggedBranch | undefined;
}

/** Makes every discriminator complete, as document.ts describes, or leaves it out with a warning. */
export function resolveDiscriminators(set: SchemaSet, reporter: SourceReporter): void {
  new DiscriminatorResolver(set, reporter).resolve();
}

class DiscriminatorResolver {
  readonly #set: SchemaSet;
  readonly #reporter: SourceReporter;
  readonly #hierarchy: Hierarchy;
  readonly #ranges = new Map<string, (schema: Schema) => TagRange>();
  #context: SchemaContext | undefined;
  /** The definitions that list no branches, and choose among their descendants by a discriminator, own or inherited. */
  readonly #parents = new Map<SchemaObject, { id: string; written: WrittenDiscriminator }>();
  readonly #choices = new Map<SchemaObject, ResolvedDiscriminator | undefined>();
  /** References that mean a parent's own keywords, and not the choice that it may become. */
  readonly #toBases: SchemaObject[] = [];

  constructor(set: SchemaSet, reporter: SourceReporter) {
    this.#set = set;
    this.#reporter = reporter;
    this.#hierarchy = new Hierarchy(set);
  }

  resolve(): void {
    const hierarchy = this.#hierarchy;
    const splitter = new Splitter(this.#set, hierarchy, this.#reporter);
    splitter.splitListingParents();
    for (const id of hierarchy.ids) {
      const schema = hierarchy.schemaOf(id);
      const inherited = hierarchy.childrenOf(id).length > 0 ? this.#inheritedBy(hierarchy.ancestorsOf(id)) : undefined;
      const written = hierarchy.discriminatorOf(id) ?? inherited;
      if (written && !branchesOf(schema)) this.#parents.set(schema, { id, written });
    }

    // All are worked out before any is applied, so that none depends on which came first.
    const schemas = new Set([...this.#set.discriminators.keys(), ...this.#set.oneOfs, ...this.#parents.keys()]);
    for (const schema of schemas) this.#choiceOf(schema);
    for (const [schema, { id }] of this.#parents) {
      const allExtend = this.#choices.get(schema)?.branches.every((one) => one.id === id || one.ancestors.includes(id));
      const references = hierarchy.childrenOf(id).map(({ reference }) => reference);
      if (allExtend !== undefined) splitter.split(id, references, allExtend);
    }
    for (const reference of this.#toBases) {
      if (this.#set.definitions.has(baseIdOf(reference.$ref!))) reference.$ref = baseIdOf(reference.$ref!);
    }
    for (const [schema, choice] of this.#choices) if (choice) apply(choice, schema);
    splitter.restoreNulls();
  }

  #rangeOf(schema: Schema, propertyName: string): TagRange {
    this.#context ??= draftContext(this.#set, this.#reporter);
    if (!this.#ranges.has(propertyName)) this.#ranges.set(propertyName, tagRangesOf(propertyName, this.#context));
    return this.#ranges.get(propertyName)!(schema);
  }

  #inheritedBy(ancestors: readonly string[]): WrittenDiscriminator | undefined {
    const nearest = ancestors.map((id) => this.#hierarchy.discriminatorOf(id)).find((written) => written);
    return nearest && { propertyName: nearest.propertyName, mapping: [] };
  }

  #choiceOf(schema: SchemaObject): ResolvedDiscriminator | undefined {
    if (!this.#choices.has(schema)) {
      // A loop, which is reported later, ends here.
      this.#choices.set(schema, undefined);
      const parent = this.#parents.get(schema);
      this.#choices.set(schema, parent ? this.#amongDescendants(parent.id, parent.written) : this.#amongListed(schema));
    }
    return this.#choices.get(schema);
  }

  #amongDescendants(id: string, own: WrittenDiscriminator): ResolvedDiscriminator | undefined {
    const hierarchy = this.#hierarchy;
    const schema = hierarchy.schemaOf(id);
    const { propertyName } = own;
    const descendants = hierarchy.descendantsOf(id, propertyName);
    // Some tools copy the root's whole mapping into each child, which cannot be its own siblings.
    const holders = hierarchy.ancestorsOf(id).filter((one) => hierarchy.discriminatorOf(one));
    const isBeside = (target: string): boolean => {
      const line = [target, ...hierarchy.ancestorsOf(target)];
      return !line.includes(id) && holders.some((holder) => line.includes(holder));
    };
    const written = { ...own, mapping: own.mapping.filter(([, target]) => !isBeside(hierarchy.dealias(target))) };
    const mapped = mappedBy(written).map((target) => hierarchy.dealias(target));
    const others = [...new Set([...descendants, ...mapped])].filter((other) => other !== id).sort(compareText);
    if (others.length === 0) return undefined;

    const branches = [...others, id].map((target) => this.#branchForItself(target, schema, propertyName));
    const root = branches.at(-1)!;
    const isDeclared = this.#set.discriminators.has(schema);
    const fallback = this.#assignTags(branches, written, schema, isDeclared ? root : undefined);
    // In the middle of a hierarchy, a value that names no descendant is judged as the type itself.
    const choice = { propertyName, fallback: isDeclared ? fallback : root };
    const chosen = branches.filter((branch) => branch.tags.length > 0 || branch === choice.fallback);
    const isOfUse = chosen.some((branch) => branch !== root) && !hasClash(chosen);
    return isOfUse ? { ...choice, branches: chosen } : this.#giveUp(schema, propertyName);
  }

  #amongListed(schema: SchemaObject): ResolvedDiscriminator | undefined {
    const written = this.#set.discriminators.get(schema) ?? this.#sharedBy(schema.oneOf ?? []);
    if (!written) return undefined;
    const { propertyName } = written;
    // An inline schema with only a mapping chooses among what it maps to.
    const listed = branchesOf(schema) ?? [...new Set(mappedBy(written))].map(($ref) => ({ $ref }));
    if (listed.length === 0) return undefined;
    const branches = listed.filter((one) => !isOnlyNull(one)).map((one) => this.#branch(one, propertyName));
    const fallback = this.#assignTags(branches, written, schema, undefined);
    const isLost = (branch: TaggedBranch): boolean => branch.tags.length === 0 && branch !== fallback;
    if (branches.every(isLost) || branches.some((one) => isLost(one) && !one.nested) || hasClash(branches))
      return this.#giveUp(schema, propertyName);

    const bases = branches.flatMap((branch) => this.#baseFor(branch, schema, propertyName));
    return { propertyName, branches: [...branches, ...bases].filter((branch) => !isLost(branch)), fallback };
  }

  /** A plain `oneOf` of one parent's children means that parent's discriminator; else similar children would clash. */
  #sharedBy(branches: readonly Schema[]): WrittenDiscriminator | undefined {
    const targets = branches.filter((branch) => !isOnlyNull(branch)).map(wrappedBy);
    if (targets.length < 2 || !targets.every((target) => target !== undefined)) return undefined;
    const lines = targets.map((target) => this.#hierarchy.dealias(target)).map((id) => this.#lineOf(id));
    return this.#inheritedBy(lines[0]!.filter((id) => lines.every((line) => line.includes(id))));
  }

  #lineOf(id: string): string[] {
    return [id, ...this.#hierarchy.ancestorsOf(id)];
  }

  /**
   * `oneOf: [Pet, Toy]` may map "animal" to Pet, whose own discriminator does not know that value and would refuse it.
   * Such values get a branch of their own, for Pet's base.
   */
  #baseFor(branch: TaggedBranch, holder: SchemaObject, propertyName: string): TaggedBranch[] {
    const { id, nested, tags } = branch;
    if (id === undefined || !nested || wrappedBy(branch.schema) === undefined) return [];
    const schema = this.#hierarchy.schemaOf(id);
    if (!this.#parents.has(schema) || !this.#set.discriminators.has(schema)) return [];
    branch.tags = tags.filter((tag) => nested.includes(tag));
    return [{ ...this.#branchForItself(id, holder, propertyName), tags: tags.filter((tag) => !nested.includes(tag)) }];
  }

  /** Fills in the `tags` of each branch. Returns the branch for missing and unknown values, if `defaultMapping` names one. */
  #assignTags(
    branches: TaggedBranch[],
    { propertyName, mapping, defaultId }: WrittenDiscriminator,
    schema: SchemaObject,
    root: TaggedBranch | undefined,
  ): TaggedBranch | undefined {
    const shared = this.#rangeOf({ ...schema, oneOf: undefined, anyOf: undefined }, propertyName);
    for (const [key, id] of mapping) {
      const branch = this.#branchFor(id, branches, schema, propertyName);
      const range = { values: branch?.range.values ?? shared.values, kinds: branch?.range.kinds ?? shared.kinds };
      branch?.tags.push(tagFrom(key, range));
    }
    const fallback = defaultId === undefined ? undefined : this.#branchFor(defaultId, branches, schema, propertyName);
    addImplicitTags(branches, root);
    return fallback;
  }

  #branch(schema: Schema, propertyName: string, meansBase: boolean = false): TaggedBranch {
    const named = namedBy(schema);
    const id = named === undefined ? undefined : this.#hierarchy.dealias(this.#ownerOf(named));
    const range = this.#rangeOf(schema, propertyName);
    const isBase = meansBase || (named !== undefined && this.#ownerOf(named) !== named);
    const inner = id === undefined ? schema : this.#hierarchy.schemaOf(id);
    const choice = isBase || typeof inner === "boolean" ? undefined : this.#choiceOf(inner);
    return {
      schema,
      id,
      names: id === undefined ? [] : [this.#ownerOf(named!), id].map((one) => this.#set.definitions.get(one)!.name),
      ancestors: id === undefined ? [] : this.#hierarchy.ancestorsOf(id),
      range,
      inherited: id === undefined ? [] : this.#inheritedTags(id, propertyName, range),
      nested: choice?.propertyName === propertyName ? choice.branches.flatMap(({ tags }) => tags) : undefined,
      tags: [],
    };
  }

  /** For a base, the parent that it was taken from. */
  #ownerOf(id: string): string {
    return id.startsWith(baseIdOf("")) ? id.slice(baseIdOf("").length) : id;
  }

  /** The branch for a definition without its descendants, which have branches of their own. */
  #branchForItself(id: string, holder: SchemaObject, propertyName: string): TaggedBranch {
    const reference = this.#reporter.derive({ $ref: id }, holder);
    const schema = this.#hierarchy.schemaOf(id);
    const meansBase = schema === holder || this.#parents.get(schema)?.written.propertyName === propertyName;
    if (meansBase && this.#set.definitions.has(baseIdOf(id))) reference.$ref = baseIdOf(id);
    else if (meansBase) this.#toBases.push(reference);
    return this.#branch(reference, propertyName, meansBase);
  }

  #inheritedTags(id: string, propertyName: string, range: TagRange): TagValue[] {
    const hierarchy = this.#hierarchy;
    const keys = this.#lineOf(id).flatMap((holder) => {
      const written = hierarchy.discriminatorOf(holder);
      const mapping = written?.propertyName === propertyName ? written.mapping : [];
      return mapping.flatMap(([key, target]) => (hierarchy.dealias(target) === id ? [key] : []));
    });
    const stated = statedTagOf(hierarchy.schemaOf(id));
    return (keys.length > 0 || stated === undefined ? keys : [stated]).map((key) => tagFrom(key, range));
  }

  /** The branch that is, or else offers, the definition that a mapping names. A descendant gets one of its own. */
  #branchFor(
    named: string,
    branches: TaggedBranch[],
    schema: SchemaObject,
    propertyName: string,
  ): TaggedBranch | undefined {
    const id = this.#hierarchy.dealias(named);
    const found =
      branches.find((branch) => branch.id === id && namedBy(branch.schema) === named) ??
      branches.find((branch) => branch.id === id) ??
      branches.find((branch) => this.#offers(branch.schema, id));
    if (found) return found;
    const line = this.#lineOf(id);
    const isAllowed =
      line.some((one) => this.#hierarchy.schemaOf(one) === schema) ||
      branches.some((branch) => wrappedBy(branch.schema) !== undefined && line.includes(branch.id!));
    if (isAllowed) {
      const isItself = this.#hierarchy.schemaOf(id) === schema;
      const reference = this.#reporter.derive({ $ref: isItself ? baseIdOf(id) : id }, schema);
      branches.push(this.#branch(reference, propertyName));
      return branches.at(-1);
    }
    this.#reporter.warn({
      code: "discriminator",
      message: `The discriminator maps to ${shown(this.#set.definitions.get(id)!.name)}, which is not among the branches, so that value is refused.`,
      hint: "Add it to the branches, or remove it from the mapping.",
      node: schema,
      key: "discriminator",
    });
    return undefined;
  }

  #offers(start: Schema, id: string): boolean {
    const schemas = new Set([start]);
    for (const schema of schemas) {
      if (typeof schema === "boolean") continue;
      const target = wrappedBy(schema) ?? schema.$ref;
      if (target === id) return true;
      if (target !== undefined) schemas.add(this.#hierarchy.schemaOf(target));
      for (const branch of branchesOf(schema) ?? []) schemas.add(branch);
    }
    return false;
  }

  #giveUp(schema: SchemaObject, propertyName: string): undefined {
    if (!this.#set.discriminators.has(schema)) return;
    this.#reporter.warn({
      code: "discriminator",
      message: `${shown(propertyName)} does not tell all the branches apart, so the discriminator is not used.`,
      hint: "Give each branch a value of its own, with const or in the mapping.",
      node: schema,
      key: "discriminator",
    });
  }
}

/** The one definition that a branch is or extends. */
function namedBy(schema: Schema): string | undefined {
  if (typeof schema === "boolean") return undefined;
  const referred = schema.allOf?.filter((part) => typeof part === "object" && part.$ref !== undefined) ?? [];
  return schema.$ref ?? (referred.length === 1 ? namedBy(referred[0]!) : undefined);
}

/** Two unions may share a value, since each goes on to choose by it. */
function hasClash(branches: readonly TaggedBranch[]): boolean {
  const tags = branches.flatMap((branch) => (branch.nested ? [] : branch.tags));
  return new Set(tags).size < tags.length;
}

function apply({ propertyName, branches, fallback }: ResolvedDiscriminator, schema: SchemaObject): void {
  const cases = branches.flatMap(({ tags }, branch) => tags.map((value) => ({ value, branch })));
  const discriminator: Discriminator = { propertyName, cases };
  if (fallback) discriminator.defaultBranch = branches.indexOf(fallback);
  if (branchesOf(schema)?.some(isOnlyNull) && (schema.type?.includes("null") ?? true)) schema.nullable = true;
  schema[schema.anyOf && !schema.oneOf ? "anyOf" : "oneOf"] = branches.map((branch) => branch.schema);
  schema.discriminator = discriminator;
}
