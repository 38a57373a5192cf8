/** The one class behind `Form`. It decides which schema objects are merged; the files beside it merge their keywords. */
import type { Extensions, Json, Schema, SchemaObject } from "../../load/document.js";
import { serialOf } from "./cached.js";
import type { SchemaContext } from "../context.js";
import type * as Normal from "../form.js";
import { childrenOf } from "../members.js";
import { memoise } from "../memoise.js";
import { mergeArrays } from "./arrays.js";
import { assertionsOf, type BranchList, branchListsOf, sourcesOf, split, targetOf } from "./conjunction.js";
import { usableDefault } from "./defaults.js";
import { countVariant, membersOf } from "./intersections.js";
import { ANY, BITS, bitsOf, bitsOfTypes, bitsOfValues, kindsIn, NOT_NULL } from "./kinds.js";
import { mergeObjects } from "./objects.js";
import { mergeRemainders } from "./remainder.js";
import { distinct, mergeNumbers, mergeStrings, mergeValues } from "./scalars.js";
import { hasMark, NOTHING_AROUND, relevantTo, type Surroundings, surroundingsOf } from "./surroundings.js";
import { mergeUnions } from "./unions.js";

/** What a form depends on besides its schemas. */
export interface Setting {
  around?: Surroundings | undefined;
  /** The unions of which one branch is among the schemas. */
  chosen?: readonly BranchList[];
  /** Leaves the bases out. */
  isOwn?: boolean;
}

const PLAIN: Setting = {};
const NONE: readonly never[] = [];
const NO_EXTENSIONS: Extensions = {};

let lastId = 0;

export const formsOf = memoise<SchemaContext, Map<unknown, MergedForm>>(() => new Map());

/** The same object for the same schemas in the same setting. */
export function intern(all: readonly Schema[], context: SchemaContext, setting: Setting = PLAIN): MergedForm {
  const schemas = all.length === 1 ? all : [...new Set(all)].filter((schema) => schema !== true);
  const isPlain = schemas.length <= 1 && !setting.around && !setting.chosen?.length && !setting.isOwn;
  const key = isPlain ? (schemas[0] ?? true) : keyOf(schemas, context, setting);
  const forms = formsOf(context);
  let form = forms.get(key);
  if (!form) forms.set(key, (form = new MergedForm(lastId++, schemas, context, setting)));
  return form;
}

function keyOf(schemas: readonly Schema[], context: SchemaContext, { around, chosen = NONE, isOwn }: Setting): string {
  const serial = (schema: Schema): unknown => (typeof schema === "object" ? serialOf(schema, context) : schema);
  return JSON.stringify([
    schemas.map(serial),
    chosen.map((branches) => branches.map(serial)),
    around && [[...around.readOnly], [...around.writeOnly], around.isBigint, around.isBinary],
    isOwn,
  ]);
}

const ABOUT_CHILDREN: ReadonlySet<string> = new Set<keyof SchemaObject>([
  ...(["properties", "patternProperties", "additionalProperties", "prefixItems", "items"] as const),
]);

export class MergedForm implements Normal.Form {
  readonly id: number;
  readonly schemas: readonly Schema[];
  readonly context: SchemaContext;
  readonly setting: Setting;
  readonly sources: readonly SchemaObject[];
  /** The unions that are merged already. */
  readonly chosen: readonly BranchList[];
  /** The sources that are written in place, and not in a definition. */
  readonly #parts: readonly SchemaObject[];
  readonly #referred: readonly string[];
  readonly #isUnwrapped: boolean;

  #assertions: readonly (keyof SchemaObject)[] | undefined;
  #bits: number | undefined;
  #isAnything: boolean | undefined;
  #kinds: readonly Normal.Kind[] | undefined;
  #intendedKinds: readonly Normal.Kind[] | undefined;
  #values: readonly Json[] | undefined | null = null;
  #default: { value: Json | undefined } | undefined;
  #surroundings: Surroundings | undefined;
  #references: readonly Normal.Reference[] | undefined;
  #reference: Normal.Reference | undefined | null = null;
  #members: readonly MergedForm[] | undefined;
  #array: Normal.ArrayForm | undefined;
  #object: Normal.ObjectForm | undefined;
  #unions: readonly Normal.Union[] | undefined;
  #remainder: Normal.Remainder | undefined;

  constructor(id: number, schemas: readonly Schema[], context: SchemaContext, setting: Setting) {
    this.id = id;
    this.schemas = schemas;
    this.context = context;
    this.setting = setting;
    this.chosen = setting.chosen ?? NONE;
    const [only] = schemas;
    if (schemas.length === 1 && typeof only === "object" && !(only.$ref ?? only.allOf ?? only.anyOf ?? only.oneOf)) {
      this.sources = this.#parts = schemas as readonly SchemaObject[];
      this.#referred = NONE;
      this.#isUnwrapped = false;
      return;
    }

    // Once a branch of a definition's union is chosen, its name would be too wide, so its keywords are merged instead.
    const isOpened = (id: string): boolean =>
      setting.chosen !== undefined &&
      sourcesOf(targetOf(id, context), context).some((source) =>
        branchListsOf(source).some((branches) => setting.chosen!.includes(branches)),
      );
    let all = schemas;
    let { parts, references } = split(all, context, isOpened);
    for (let lone; references.length === 0 && !setting.isOwn && (lone = this.#loneBranch(parts));) {
      all = [lone.branch, ...all];
      this.chosen = [...this.chosen, lone.branches];
      ({ parts, references } = split(all, context, isOpened));
    }
    this.#isUnwrapped = all !== schemas;
    this.#parts = parts;
    this.#referred = setting.isOwn ? NONE : references;
    this.sources = this.#referred.length === 0 ? parts : split(all, context, () => true).parts;
  }

  /** The X of `anyOf: [X, { type: "null" }]`, where nothing else is asserted. */
  #loneBranch(parts: readonly SchemaObject[]): { branch: Schema; branches: BranchList } | undefined {
    const [part, ...others] = parts.filter((one) => this.#assertionsOf(one).length > 0);
    const [keyword, ...more] = part && !part.discriminator && others.length === 0 ? this.#assertionsOf(part) : [];
    if ((keyword !== "anyOf" && keyword !== "oneOf") || more.length > 0) return undefined;
    const branches = part![keyword]!;
    const [branch, ...rest] = branches.filter((one) => bitsOf(one, this.context) & NOT_NULL);
    return branch !== undefined && rest.length === 0 ? { branch, branches } : undefined;
  }

  #assertionsOf(source: SchemaObject): (keyof SchemaObject)[] {
    const keywords = assertionsOf(source);
    return this.chosen.length === 0 ? keywords : keywords.filter((key) => !this.chosen.includes(source[key] as never));
  }

  get assertions(): readonly (keyof SchemaObject)[] {
    return (this.#assertions ??= this.#findAssertions());
  }

  #findAssertions(): (keyof SchemaObject)[] {
    if (this.sources.length === 1) return this.#assertionsOf(this.sources[0]!);
    return [...new Set(this.sources.flatMap((source) => this.#assertionsOf(source)))];
  }

  /** The kinds, before the listed values are tried. */
  get bits(): number {
    if (this.#bits === undefined) {
      let bits = ANY;
      for (const schema of this.schemas) bits &= bitsOf(schema, this.context, this.setting.isOwn);
      this.#bits = bits;
    }
    return this.#bits;
  }

  get surroundings(): Surroundings {
    return (this.#surroundings ??= surroundingsOf(this.sources, this.setting.around ?? NOTHING_AROUND, this.context));
  }

  /** The form of a subschema that describes the same value. */
  formOfBranch(schema: Schema, around: Surroundings = this.surroundings): MergedForm {
    const relevant = relevantTo(schema, around, this.context);
    if (!relevant) return intern([schema], this.context);
    const variant = intern([schema], this.context, { around: relevant });
    countVariant(schema as SchemaObject, variant);
    return variant;
  }

  get isAnything(): boolean {
    if (this.#isAnything === undefined) {
      // Set first, so that a recursive form ends here and does not count as anything.
      this.#isAnything = false;
      this.#isAnything =
        this.bits === ANY &&
        this.assertions.every((keyword) => ABOUT_CHILDREN.has(keyword)) &&
        (this.members.length > 0 ? this.members : childrenOf(this)).every((child) => child.isAnything);
    }
    return this.#isAnything;
  }

  get kinds(): readonly Normal.Kind[] {
    return (this.#kinds ??= kindsIn(this.bits & (this.values ? bitsOfValues(this.values) | BITS.null : ANY)));
  }

  /** What `type` allows, as bits. */
  get declaredBits(): number {
    return this.sources.reduce((bits, { type }) => (type ? bits & bitsOfTypes(type) : bits), NOT_NULL);
  }

  get declaredKinds(): readonly Normal.Kind[] | undefined {
    return this.sources.some(({ type }) => type) ? kindsIn(this.declaredBits) : undefined;
  }

  get intendedKinds(): readonly Normal.Kind[] {
    return (this.#intendedKinds ??= this.#findIntendedKinds());
  }

  #findIntendedKinds(): readonly Normal.Kind[] {
    const { bits, sources } = this;
    if ((bits & NOT_NULL) !== NOT_NULL || this.declaredKinds || this.values) return this.kinds;
    let meant = 0;
    for (const { properties, patternProperties, additionalProperties, required, items, prefixItems } of sources) {
      if ((properties ?? patternProperties ?? additionalProperties) !== undefined || required?.length)
        meant |= BITS.object;
      if ((items ?? prefixItems) !== undefined) meant |= BITS.array;
    }
    meant ||= this.unions.reduce(
      (common, { branches }) => common & bitsOfTypes(branches.flatMap(({ form }) => form.intendedKinds)),
      ANY,
    );
    const isNullable = this.#isUnwrapped || sources.some(({ nullable }) => nullable);
    return kindsIn(bits & (isNullable ? meant | BITS.null : meant));
  }

  get values(): readonly Json[] | undefined {
    if (this.#values === null) this.#values = this.reference ? this.reference.target.values : mergeValues(this);
    return this.#values;
  }

  get formats(): readonly string[] {
    if (this.reference) return this.reference.target.formats;
    return this.assertions.includes("format") ? distinct(this, "format") : NONE;
  }

  get codec(): string | undefined {
    const { codecs } = this.context;
    if (!codecs?.size || this.formats.length === 0 || !(this.bits & (BITS.string | BITS.number))) return undefined;
    // Some descriptions call a number of seconds a `date-time`.
    const applies = (format: string): boolean => codecs.get(format) !== "Date" || (this.bits & BITS.string) !== 0;
    return this.formats.findLast((format) => codecs.has(format) && applies(format));
  }

  get representation(): Normal.Form["representation"] {
    if (this.reference) return this.reference.target.representation;
    if (this.codec !== undefined) return "codec";
    const { isBigint, isBinary } = this.surroundings;
    return isBigint && this.bits & BITS.number ? "bigint" : isBinary && this.bits & BITS.string ? "file" : "json";
  }

  get string(): Normal.StringForm {
    return this.reference?.target.string ?? mergeStrings(this);
  }

  get number(): Normal.NumberForm {
    return this.reference?.target.number ?? mergeNumbers(this);
  }

  get array(): Normal.ArrayForm {
    return (this.#array ??= this.reference?.target.array ?? mergeArrays(this));
  }

  get object(): Normal.ObjectForm {
    return (this.#object ??= this.reference?.target.object ?? mergeObjects(this));
  }

  get unions(): readonly Normal.Union[] {
    return (this.#unions ??= this.reference?.target.unions ?? mergeUnions(this));
  }

  get remainder(): Normal.Remainder {
    return (this.#remainder ??= this.reference?.target.remainder ?? mergeRemainders(this));
  }

  /** Without those that another of them extends. */
  get #directReferences(): readonly Normal.Reference[] {
    return this.#referred.length === 0 ? NONE : (this.#references ??= this.#findReferences());
  }

  #findReferences(): Normal.Reference[] {
    const { context } = this;
    const isImplied = (id: string, others: readonly string[]): boolean =>
      others.some((other) => sourcesOf(targetOf(other, context), context).some(({ $ref }) => $ref === id));
    return this.#referred
      .filter((id, _, all) => all.length === 1 || !isImplied(id, all))
      .map((id) => {
        const schema = targetOf(id, context);
        return { id, target: intern([schema], context), form: this.formOfBranch(schema) };
      });
  }

  get reference(): Normal.Reference | undefined {
    if (this.#reference === null) {
      const [only, other] = this.#directReferences;
      const isSame = only && !other && only.form === only.target && this.#addsNothingTo(only.target as MergedForm);
      this.#reference = isSame ? only : undefined;
    }
    return this.#reference;
  }

  #addsNothingTo(target: MergedForm): boolean {
    const isAsWide = ((this.bits ^ target.bits) & NOT_NULL) === 0;
    return isAsWide && this.#parts.every((part) => this.#assertionsOf(part).every((keyword) => keyword === "type"));
  }

  get bases(): readonly Normal.Reference[] {
    return this.reference ? NONE : this.#directReferences;
  }

  get own(): MergedForm {
    if (this.bases.length === 0) return this;
    const { surroundings, chosen, context } = this;
    const around = surroundings === NOTHING_AROUND ? undefined : surroundings;
    return intern(this.#parts, context, { around, chosen, isOwn: true });
  }

  get members(): readonly MergedForm[] {
    return (this.#members ??= membersOf(this));
  }

  get fillsDefaults(): boolean {
    return !this.#isUnwrapped && (this.reference?.target.fillsDefaults ?? true);
  }

  /** A base's title is no title of what extends it. */
  #annotation<Key extends "title" | "description" | "deprecated" | "examples">(
    keyword: Key,
  ): SchemaObject[Key] | Normal.Form[Key] {
    return this.#parts.findLast((part) => part[keyword] !== undefined)?.[keyword] ?? this.reference?.target[keyword];
  }

  get title(): string | undefined {
    return this.#annotation("title");
  }

  get description(): string | undefined {
    return this.#annotation("description");
  }

  get deprecated(): boolean {
    return this.#annotation("deprecated") ?? false;
  }

  get examples(): readonly Json[] {
    return this.#annotation("examples") ?? NONE;
  }

  get extensions(): Extensions {
    return this.#parts.reduce(
      (all, { extensions }) => (extensions ? { ...all, ...extensions } : all),
      this.reference?.target.extensions ?? NO_EXTENSIONS,
    );
  }

  get default(): Json | undefined {
    if (!this.sources.some((source) => source.default !== undefined)) return undefined;
    return (this.#default ??= { value: usableDefault(this) }).value;
  }

  get readOnly(): boolean {
    return this.schemas.some((schema) => hasMark(schema, "readOnly", this.context));
  }

  get writeOnly(): boolean {
    return this.schemas.some((schema) => hasMark(schema, "writeOnly", this.context));
  }
}
