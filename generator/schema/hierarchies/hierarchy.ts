import type { Schema, SchemaObject } from "../../load/document.js";
import { compareText } from "../../load/raw.js";
import { onlyAnnotates } from "../../load/schemas/annotations.js";
import type { SchemaSet, WrittenDiscriminator } from "../../load/schemas/schema-reader.js";

export interface Child {
  id: string;
  /** The `$ref` by which it extends its parent. */
  reference: SchemaObject;
}

/** Which definitions extend which, as they were written. */
export class Hierarchy {
  /** Of every definition, in order. */
  readonly ids: readonly string[];
  readonly #set: SchemaSet;
  /** What each definition that is only another name stands for. */
  readonly #aliases = new Map<string, string>();
  readonly #children = new Map<string, Child[]>();
  readonly #parents = new Map<string, string[]>();

  constructor(set: SchemaSet) {
    this.#set = set;
    this.ids = [...set.definitions.keys()].sort(compareText);
    for (const id of this.ids) {
      const schema = this.schemaOf(id);
      this.#hoistDiscriminator(schema);
      const target = set.discriminators.has(schema) ? undefined : wrappedBy(schema);
      if (target !== undefined && statedTagOf(schema) === undefined) this.#aliases.set(id, target);
    }
    for (const id of [...this.#emptySubclasses(), ...this.#listedBesideRelatives()]) this.#aliases.delete(id);
    for (const id of this.ids) {
      for (const reference of this.#aliases.has(id) ? [] : extensionsIn(this.schemaOf(id))) {
        const parent = this.dealias(reference.$ref!);
        if (!this.#children.get(parent)?.push({ id, reference })) this.#children.set(parent, [{ id, reference }]);
        if (!this.#parents.get(id)?.push(parent)) this.#parents.set(id, [parent]);
      }
    }
  }

  /** An empty object for `true` and `false`. */
  schemaOf(id: string): SchemaObject {
    const { schema } = this.#set.definitions.get(id)!;
    return typeof schema === "object" ? schema : {};
  }

  discriminatorOf(id: string): WrittenDiscriminator | undefined {
    return this.#set.discriminators.get(this.schemaOf(id));
  }

  /** The definition at the end of a chain of other names. */
  dealias(start: string): string {
    const ids = new Set([start]);
    let last = start;
    for (last of ids) if (this.#aliases.has(last)) ids.add(this.#aliases.get(last)!);
    return last;
  }

  childrenOf(id: string): readonly Child[] {
    return this.#children.get(id) ?? [];
  }

  /** The nearest first. */
  ancestorsOf(id: string): string[] {
    const found = new Set([id]);
    for (const next of found) for (const parent of this.#parents.get(next) ?? []) found.add(parent);
    return [...found].slice(1);
  }

  /** Stops at a child that chooses among its own children by another property. */
  descendantsOf(id: string, propertyName: string | undefined): string[] {
    const found = new Set([id]);
    for (const next of found) {
      const own = this.discriminatorOf(next)?.propertyName ?? propertyName;
      if (own === propertyName) for (const child of this.childrenOf(next)) found.add(child.id);
    }
    return [...found].slice(1);
  }

  /** `allOf: [Grandparent, { discriminator, properties }]` is a parent too. */
  #hoistDiscriminator(schema: SchemaObject): void {
    const { discriminators } = this.#set;
    if (discriminators.has(schema) || branchesOf(schema)) return;
    const holder = schema.allOf?.find(
      (part) => typeof part === "object" && discriminators.has(part) && !branchesOf(part),
    );
    if (typeof holder !== "object") return;
    discriminators.set(schema, discriminators.get(holder)!);
    discriminators.delete(holder);
  }

  /** `Lizard: { allOf: [Pet] }` is another name for Pet, unless Pet or an ancestor offers it as a choice. */
  #emptySubclasses(): string[] {
    return this.ids.flatMap((id) => {
      const offered = new Set(mappedBy(this.discriminatorOf(id)));
      const lists = new Set([branchesOf(this.schemaOf(id)) ?? []]);
      const offer = (target: string): void => {
        offered.add(target);
        lists.add(branchesOf(this.schemaOf(this.dealias(target))) ?? []);
      };
      offered.forEach(offer);
      for (const branches of lists) {
        for (const branch of branches.filter((one) => typeof one === "object")) {
          const target = wrappedBy(branch);
          if (target !== undefined) offer(target);
          lists.add(branchesOf(branch) ?? []);
        }
      }
      return [...offered].filter(
        (one) => this.#aliases.has(one) && this.schemaOf(one).allOf && this.#lineOf(one).has(id),
      );
    });
  }

  /** In `oneOf: [Cat, Lizard]` it is a subclass too: as another name for Pet, it would cover Cat. */
  #listedBesideRelatives(): string[] {
    const holders = new Set([...this.#set.oneOfs, ...this.#set.discriminators.keys()]);
    return [...holders].flatMap((holder) => {
      const listed = (branchesOf(holder) ?? []).flatMap((branch) => wrappedBy(branch) ?? []);
      return listed.filter((id) => {
        if (!this.#aliases.has(id) || !this.schemaOf(id).allOf) return false;
        const member = this.dealias(id);
        const hasDiscriminator = [...this.#lineOf(member)].some((one) => this.discriminatorOf(one));
        return hasDiscriminator && listed.some((other) => other !== id && this.#lineOf(other).has(member));
      });
    });
  }

  /** A definition and all that it extends or is another name for. */
  #lineOf(start: string): Set<string> {
    const found = new Set([start]);
    for (const id of found) for (const { $ref } of extensionsIn(this.schemaOf(id))) found.add($ref!);
    return found;
  }
}

export function branchesOf(schema: SchemaObject): Schema[] | undefined {
  return schema.oneOf ?? schema.anyOf;
}

export function mappedBy(written: WrittenDiscriminator | undefined): string[] {
  return written ? [...written.mapping.map(([, id]) => id), ...(written.defaultId ? [written.defaultId] : [])] : [];
}

/** The value that a subclass names for its parent's discriminator, in the way of AutoRest or of swagger-codegen. */
export function statedTagOf(schema: SchemaObject): string | undefined {
  for (const { extensions } of [schema, ...(schema.allOf ?? []).filter((part) => typeof part === "object")]) {
    const value = extensions?.["x-ms-discriminator-value"] ?? extensions?.["x-discriminator-value"];
    if (value !== undefined && typeof value !== "object") return String(value);
  }
  return undefined;
}

export function isOnlyNull(schema: Schema): boolean {
  return typeof schema === "object" && schema.type?.length === 1 && schema.type[0] === "null";
}

/** The definition that a `$ref`, or an `allOf` of one, refers to without adding a constraint. */
export function wrappedBy(schema: Schema): string | undefined {
  if (typeof schema === "boolean") return undefined;
  const { $ref, allOf = [], type, ...rest } = schema;
  const members = allOf.filter((member) => !onlyAnnotates(member));
  if (!onlyAnnotates(rest) || (type && !type.includes("object"))) return undefined;
  if ($ref !== undefined) return members.length === 0 ? $ref : undefined;
  return members.length === 1 ? wrappedBy(members[0]!) : undefined;
}

/** The references by which a schema extends others: its own, and those in its `allOf`. */
export function extensionsIn(schema: Schema): SchemaObject[] {
  if (typeof schema === "boolean") return [];
  return [...(schema.$ref === undefined ? [] : [schema]), ...(schema.allOf ?? []).flatMap(extensionsIn)];
}
