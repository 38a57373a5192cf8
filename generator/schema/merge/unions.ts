/** `anyOf` and `oneOf`. */
import type { Schema, SchemaObject } from "../../load/document.js";
import type { Branch, Kind, Scalar, Tag, Union } from "../form.js";
import { KINDS } from "../kinds.js";
import { type BranchList, branchListsOf } from "./conjunction.js";
import { BITS, bitsOfBranch, isDiscriminated, NOT_NULL } from "./kinds.js";
import { intern, type MergedForm } from "./merged-form.js";
import { declaredTag, foundTag, tagSchemaOf } from "./tags.js";

const NO_UNIONS: readonly Union[] = [];

export function mergeUnions(form: MergedForm): readonly Union[] {
  if (!form.assertions.includes("anyOf") && !form.assertions.includes("oneOf")) return NO_UNIONS;
  return form.sources.flatMap((source) =>
    branchListsOf(source)
      .filter((schemas) => !form.chosen.includes(schemas))
      .map((schemas) => new MergedUnion(form, source, schemas)),
  );
}

class MergedUnion implements Union {
  readonly keyword: "anyOf" | "oneOf";
  readonly source: SchemaObject;
  readonly branches: readonly Branch[];
  readonly byKind: Readonly<Record<Kind, readonly Branch[]>>;
  readonly #owner: MergedForm;
  readonly #schemas: BranchList;
  #tag: Tag | undefined | null = null;

  constructor(owner: MergedForm, source: SchemaObject, schemas: BranchList) {
    this.#owner = owner;
    this.#schemas = schemas;
    this.source = source;
    this.keyword = schemas === source.oneOf ? "oneOf" : "anyOf";
    const bits = schemas.map((schema) => bitsOfBranch(schema, schemas, source, owner.context) & NOT_NULL);
    this.branches = schemas.flatMap((schema, index) => (bits[index] ? [this.#branch(schema, index)] : []));
    const entries = KINDS.map((kind) => [kind, this.branches.filter(({ index }) => bits[index]! & BITS[kind])]);
    this.byKind = Object.fromEntries(entries) as Union["byKind"];
  }

  get tag(): Tag | undefined {
    if (this.#tag === null) {
      this.#tag = isDiscriminated(this.#schemas, this.source)
        ? declaredTag(this.source.discriminator!, this.byKind.object, this.#owner)
        : foundTag(this.byKind.object, this.#owner);
    }
    return this.#tag;
  }

  #branch(schema: Schema, index: number): Branch {
    const owner = this.#owner;
    const tagOf = (): Tag | undefined => this.tag;
    const merge = (branch: Branch): MergedForm => {
      const schemas = [...owner.schemas, schema, tagSchemaOf(branch, this.tag)];
      const chosen = [...(owner.setting.chosen ?? []), this.#schemas];
      return intern(schemas, owner.context, { around: owner.setting.around, chosen });
    };
    let merged: MergedForm | undefined;
    return {
      index,
      form: owner.formOfBranch(schema),
      get tags(): Scalar[] {
        return [...(tagOf()?.cases ?? [])].flatMap(([value, branches]) => (branches.includes(this) ? [value] : []));
      },
      get merged(): MergedForm {
        return (merged ??= merge(this));
      },
    };
  }
}
