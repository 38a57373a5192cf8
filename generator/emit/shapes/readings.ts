/** The ways in which text can be read as a value of a form, in the order in which they are tried. */
import type { Json, JsonType } from "../../load/document.js";
import type { Form } from "../../schema/form.js";
import { KINDS, kindOf } from "../../schema/kinds.js";
import { memoise } from "../../schema/memoise.js";

export interface Reading {
  type: JsonType | "any";
  /** The value once its branches are chosen. */
  form: Form;
  /** What a value read this way has to meet for the reading to win; undefined if decoding is proof enough. */
  check: Form | undefined;
}

/** Several choices side by side multiply. Past this many readings, the later choices are left to the validator. */
const MAX_COMBINATIONS = 256;

export const readingsOf: (form: Form) => readonly Reading[] = memoise((form) => {
  const readings = expand(form, undefined, 1);
  // Any other reading comes before null, so that the text "null" stays text where text is allowed.
  const takesAll = readings.some(({ type, check }) => type === "any" || (type === "string" && check === undefined));
  const isScalar = !readings.some(({ type }) => type === "object" || type === "array");
  if (form.kinds.includes("null") && !takesAll && isScalar) readings.push({ type: "null", form, check: undefined });
  return readings;
});

/** Whether decoding as the right type proves a value valid, once a branch is chosen. */
const isPlain = ({ assertions }: Form): boolean =>
  assertions.every((keyword) => keyword === "type" || keyword === "anyOf" || keyword === "oneOf");

/** `check` is undefined until a branch is chosen. */
function expand(form: Form, check: Form | undefined, combinations: number): Reading[] {
  const [choice, another] = form.unions;
  if (choice && (combinations === 1 || combinations * choice.branches.length <= MAX_COMBINATIONS)) {
    // The branch alone where nothing around it limits the value, as a named branch has a validator already.
    const standsAlone = isPlain(form) && !another && !choice.tag?.isDeclared;
    return choice.branches.flatMap((branch) =>
      expand(branch.merged, standsAlone ? branch.form : branch.merged, combinations * choice.branches.length),
    );
  }
  const types = typesOf(form);
  // Without a type, a number that is out of bounds must stay a number: as text it would be valid.
  const isSettled = isPlain(form) || (!check && types.includes("any"));
  return types.map((type) => ({ type, form, check: isSettled ? undefined : (check ?? form) }));
}

const BY_STRICTNESS: readonly JsonType[] = ["boolean", "number", "array", "object", "string"];

/** In the order in which the schema names them. */
function typesOf(form: Form): Reading["type"][] {
  const { values, number } = form;
  const kinds = form.intendedKinds.filter((kind) => kind !== "null");
  if (kinds.length === KINDS.length - 1 && !form.declaredKinds && !values) {
    const bounds = [number.minimum, number.maximum, number.exclusiveMinimum, number.exclusiveMaximum];
    return [...bounds, ...number.multipleOf].some((bound) => bound !== undefined) ? ["number", "any"] : ["any"];
  }
  const isWhole = (value: Json): boolean => typeof value !== "number" || Number.isInteger(value);
  const numeric = number.isInteger || values?.every(isWhole) ? "integer" : "number";
  const named = [...(values?.map(kindOf) ?? []), ...form.sources.flatMap(({ type }) => type ?? []), ...BY_STRICTNESS];
  const possible = named
    .map((type) => (type === "integer" ? "number" : type))
    .filter((kind) => kinds.includes(kind as never));
  return [...new Set(possible)].map((kind) => (kind === "number" ? numeric : kind));
}
