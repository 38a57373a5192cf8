/** The types that text from a URL, a header or a form can stand for. They decide which reader an operation names. */
import type { Json, JsonType } from "../../load/document.js";
import type { Form } from "../../schema/form.js";
import { KINDS } from "../../schema/kinds.js";
import { memoise } from "../../schema/memoise.js";

interface TextType {
  type: JsonType | "any";
  /** The value once its branches are chosen. */
  form: Form;
}

/** Several unions side by side multiply. Past this many combinations, the later ones are not looked into. */
const MAX_COMBINATIONS = 256;

const isContainer = ({ type }: TextType): boolean => type === "object" || type === "array";

const asksOnlyForType = ({ assertions }: Form): boolean =>
  assertions.every((keyword) => keyword === "type" || keyword === "anyOf" || keyword === "oneOf");

const textTypesOf = memoise((form: Form): readonly TextType[] => {
  const types = expand(form, 1);
  // The text "null" stays text where any text is allowed.
  const takesAll = types.some((each) => each.type === "any" || (each.type === "string" && asksOnlyForType(each.form)));
  if (form.kinds.includes("null") && !takesAll && !types.some(isContainer)) types.push({ type: "null", form });
  return types;
});

function expand(form: Form, combinations: number): TextType[] {
  const [union] = form.unions;
  if (union && (combinations === 1 || combinations * union.branches.length <= MAX_COMBINATIONS)) {
    return union.branches.flatMap(({ merged }) => expand(merged, combinations * union.branches.length));
  }
  return ownTypesOf(form).map((type) => ({ type, form }));
}

function ownTypesOf({ values, number, intendedKinds, declaredKinds }: Form): TextType["type"][] {
  const kinds = intendedKinds.filter((kind) => kind !== "null");
  if (kinds.length === KINDS.length - 1 && !declaredKinds && !values) return ["any"];
  const isWhole = (value: Json): boolean => typeof value !== "number" || Number.isInteger(value);
  return kinds.map((kind) => (kind === "number" && (number.isInteger || values?.every(isWhole)) ? "integer" : kind));
}

/** The runtime's name for the one type of scalar that the text stands for; undefined if it may be more. */
export function scalarTypeOf(form: Form): string | undefined {
  const types = textTypesOf(form);
  const names = new Set(
    types.map((each) => (each.type === "integer" && each.form.number.isBigint ? "bigint" : each.type)),
  );
  return names.size === 1 && !names.has("any") && !types.some(isContainer) ? [...names][0] : undefined;
}

/** Whether it is one type of scalar, or a list of those. */
export function isPlainText(form: Form): boolean {
  const [only, other] = textTypesOf(form);
  const array = !other && only?.type === "array" ? only.form.array : undefined;
  return scalarTypeOf(array?.items && array.prefixItems.length === 0 ? array.items : form) !== undefined;
}

/** Whether a server takes the text `null` for null, and not for a string or for a list's item. */
export const readsNull = (form: Form): boolean => textTypesOf(form).some(({ type }) => type === "null");
