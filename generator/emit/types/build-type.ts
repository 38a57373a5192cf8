/** Works out the type of a form. Where TypeScript cannot say what a keyword demands, the type is the wider one. */
import type { Json } from "../../load/document.js";
import type { SchemaContext } from "../../schema/context.js";
import type { Form, Kind, Reference } from "../../schema/form.js";
import { KINDS, kindOf } from "../../schema/kinds.js";
import { memoise } from "../../schema/memoise.js";
import { formOfDefinition } from "../../schema/normal-form.js";
import { extensionType, hasTypeOf } from "./build-extension.js";
import { objectType } from "./build-object.js";
import { conditionTypes, unionType } from "./build-union.js";
import { type FileLevel, holdsFiles, isFile, levelOfItems } from "./files.js";
import { admitsNull, BASIC, intersection, lazy, type LazyType, type NamedType, type TypeNode, union } from "./node.js";

/** What holds for a value and for all within it. */
export interface Position {
  context: SchemaContext;
  /** Whether defaults are filled in here. They are not within a branch. */
  fills: boolean;
  /** Whether `--nulls omit` applies. It does not in a named schema that only requests use. */
  omitsNulls: boolean;
  files: FileLevel;
  /** How many named types have been spelled out on the way here. */
  expansions: number;
}

/** What the schemas around a branch say of the same value. Their type is written elsewhere. */
export interface Around {
  forms: readonly Form[];
  /** Without null, which is added once, outside the union. */
  kinds: readonly Kind[];
  /** Whether a `type` gave the kinds. If not, a branch that only describes properties means an object. */
  isDeclared: boolean;
  takesNull: boolean;
}

/** Spelling out a recursive type need never end. Past this depth, names are intersected instead. */
const MAX_EXPANSIONS = 3;

export const rootPosition = (context: SchemaContext, files?: FileLevel): Position => ({
  context,
  fills: true,
  omitsNulls: context.nulls === "omit" && context.side !== "client",
  files,
  expansions: 0,
});

export const expanded = (position: Position): Position => ({ ...position, expansions: position.expansions + 1 });

/** One for each combination of `fills` and `omitsNulls`. */
const KNOWN_TYPES = Array.from({ length: 4 }, () => new WeakMap<Form, TypeNode>());

export function typeOfDefinition(id: string, context: SchemaContext): TypeNode {
  const position = rootPosition(context);
  position.omitsNulls &&= context.replied?.has(id) ?? true;
  return typeOf(formOfDefinition(id, context), position);
}

export const hasAllVariants = (id: string, { requested }: SchemaContext): boolean => requested?.has(id) ?? true;

export function typeOf(form: Form, position: Position): TypeNode {
  const { files, expansions, fills, omitsNulls } = position;
  const known = files || expansions > 0 ? undefined : KNOWN_TYPES[(fills ? 1 : 0) + (omitsNulls ? 2 : 0)];
  let type = known?.get(form);
  if (type) return type;
  const kinds = isFile(form, position.files) && isUntyped(form) ? STRING : valueKindsOf(form);
  type = typeOfKinds(form, kinds, position);
  if (meansNull(form) && !admitsNull(type)) type = union([type, BASIC.null]);
  known?.set(form, type);
  return type;
}

export const lazyTypeOf = (form: Form, position: Position): LazyType => lazy(() => typeOf(form, position));

const STRING: readonly Kind[] = ["string"];

const withoutNull = memoise((kinds: readonly Kind[]): readonly Kind[] => kinds.filter((kind) => kind !== "null"));

/** The kinds that its author means, apart from null. */
export const valueKindsOf = (form: Form): readonly Kind[] => withoutNull(form.intendedKinds);

export const isEveryKind = (kinds: readonly Kind[]): boolean => kinds.length === KINDS.length - 1;

export const isUntyped = (form: Form): boolean => isEveryKind(valueKindsOf(form)) && form.unions.length === 0;

export const isObjectOnly = (kinds: readonly Kind[]): boolean => kinds.length === 1 && kinds[0] === "object";

export const areSameKinds = (first: readonly Kind[], second: readonly Kind[]): boolean =>
  first.length === second.length && first.every((kind) => second.includes(kind));

/** A `oneOf` of two nullable branches refuses null. Its type keeps it, as each would otherwise need `NonNullable`. */
export const meansNull: (form: Form) => boolean = memoise((form: Form): boolean => {
  if (form.intendedKinds.includes("null")) return true;
  if (form.declaredKinds || form.values || form.unions.length === 0) return false;
  return form.unions.every(
    ({ branches, source, keyword }) =>
      (source[keyword]!.length > branches.length && form.kinds.includes("null")) ||
      branches.some((branch) => meansNull(branch.form)),
  );
});

/** The type of those values of the form that have one of `kinds`. It has null only through a name. */
export function typeOfKinds(form: Form, kinds: readonly Kind[], outer: Position, around?: Around): TypeNode {
  if (kinds.length === 0) return BASIC.never;
  const position = outer.fills && !form.fillsDefaults ? { ...outer, fills: false } : outer;
  const references = form.reference ? [form.reference] : form.bases;
  if (references.length === 0) return spelledOut(form, kinds, position, around);

  if (form.members.length > 0) return intersection(form.members.map((member) => typeOfKinds(member, kinds, position)));

  const takesNull = around?.takesNull ?? meansNull(form);
  // A named type knows nothing of the files that only this place makes of it.
  if (!holdsFiles(form, position.files)) {
    const [first] = references as [Reference];
    const isSame = form.reference !== undefined || (references.length === 1 && addsNoType(form, first));
    if (isSame && areSameKinds(valueKindsOf(first.target), kinds)) return namedType(first, position, takesNull);
    const mayMerge = position.expansions < MAX_EXPANSIONS;
    const extension = isObjectOnly(kinds) && mayMerge && extensionType(form, position, around);
    if (extension) return extension;
    if (!mayMerge && (kinds.includes("object") || kinds.includes("array"))) return widerType(form, kinds, position);
  }
  return spelledOut(form, kinds, expanded(position), around);
}

/** Constraints such as `maxLength` leave a base's type as it is. */
function addsNoType(form: Form, base: Reference): boolean {
  return base.form === base.target && hasTypeOf(form, base.target);
}

/** What is sure without looking inside a value. */
function widerType(form: Form, kinds: readonly Kind[], position: Position): TypeNode {
  const names = (form.reference ? [form.reference] : form.bases)
    .filter((base) => base.form === base.target && areSameKinds(valueKindsOf(base.target), kinds))
    .map((base) => namedType(base, position, false));
  if (names.length > 0) return intersection(names);
  const bare = (kind: Kind): TypeNode =>
    kind === "object" ? BASIC.record : kind === "array" ? BASIC.list : scalarType(form, kind, position);
  return union(kinds.map(bare));
}

export function namedType({ id, target }: Reference, position: Position, takesNull: boolean): NamedType {
  const type = typeOfDefinition(id, position.context);
  return {
    is: "named",
    id,
    target: type,
    fills: position.fills,
    withoutNull: !takesNull && admitsNull(type) && !isEveryKind(valueKindsOf(target)),
    hasAllVariants: hasAllVariants(id, position.context),
    notInRequests: [],
    notInReplies: [],
  };
}

function spelledOut(form: Form, kinds: readonly Kind[], position: Position, around: Around | undefined): TypeNode {
  const { values, unions } = form;
  if (values && form.representation !== "codec") return literalType(values, kinds, form);
  if (unions.length === 0 && isEveryKind(kinds)) return BASIC.unknown;
  const chosen = (some: readonly Kind[]): TypeNode[] =>
    unions.map((each) => unionType(each, form, some, position, around));

  const types: TypeNode[] = [];
  const plain: Kind[] = [];
  for (const kind of kinds) {
    const own = kind === "object" || kind === "array" ? containerType(form, kind, position, around) : undefined;
    if (unions.length === 0) types.push(own ?? scalarType(form, kind, position));
    else if (own && own !== BASIC.object && own !== BASIC.list) types.push(intersection([own, ...chosen([kind])]));
    else plain.push(kind);
  }
  return union(plain.length === 0 ? types : [intersection(chosen(plain)), ...types]);
}

function containerType(form: Form, kind: Kind, position: Position, around: Around | undefined): TypeNode {
  if (kind === "array") return arrayType(form, position);
  return intersection([objectType(form, position, around), ...conditionTypes(form, form, position, around)]);
}

export function literalType(values: readonly Json[], kinds: readonly Kind[], form: Form): TypeNode {
  const isBigint = form.representation === "bigint";
  const literal = (value: Json): TypeNode =>
    value === null
      ? BASIC.null
      : { is: "literal", value: isBigint && Number.isInteger(value) ? BigInt(value as number) : value };
  return union(values.filter((value) => kinds.includes(kindOf(value))).map(literal));
}

const codecTypes = memoise<SchemaContext, Map<string, TypeNode>>(
  ({ codecs = new Map() }) => new Map(Array.from(codecs, ([format, codec]) => [format, { is: "codec", codec }])),
);

function scalarType(form: Form, kind: Kind, { context, files }: Position): TypeNode {
  if (kind === "boolean") return BASIC.boolean;
  const { representation, codec } = form;
  if (representation === "codec" && (kind === "string" || context.codecs!.get(codec!) !== "Date")) {
    return codecTypes(context).get(codec!)!;
  }
  if (kind === "number") {
    if (representation !== "bigint") return BASIC.number;
    return form.number.isInteger ? BASIC.bigint : union([BASIC.bigint, BASIC.number]);
  }
  if (isFile(form, files)) return BASIC.file;
  // Zalando's guidelines list the known values of an open enum this way.
  const known = form.extensions["x-extensible-enum"];
  return Array.isArray(known) ? union([literalType(known, STRING, form), BASIC.string]) : BASIC.string;
}

function arrayType({ array }: Form, outer: Position): TypeNode {
  const { prefixItems, items, minItems, maxItems } = array;
  if (prefixItems.length === 0 && !items) return BASIC.list;
  const position = outer.files ? { ...outer, files: levelOfItems(outer.files) } : outer;
  const isClosed = items?.kinds.length === 0 || (prefixItems.length > 0 && maxItems <= prefixItems.length);
  return {
    is: "array",
    prefix: prefixItems.slice(0, maxItems).map((item) => lazyTypeOf(item, position)),
    minItems,
    rest: isClosed ? undefined : items ? lazyTypeOf(items, position) : () => BASIC.unknown,
  };
}
