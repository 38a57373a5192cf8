/** The gaps between strings, between numbers, and between lists of values. */
import { isMultipleOf } from "#runtime/validation/numbers";
import type { Json, SchemaObject } from "../../load/document.js";
import type { Form, Kind } from "../../schema/form.js";
import { TEXT_FORMATS } from "../../schema/formats.js";
import { kindOf } from "../../schema/kinds.js";
import { formOf } from "../../schema/normal-form.js";
import { satisfies } from "../../schema/verdict.js";
import { type Comparer, type Difference, type Pair, sentValues, variedValues } from "./pair.js";
import { contentSchemaOf, textFormatsOf } from "./outline.js";
import { allows, keywordChanged, listed, quoted, typeChanged } from "./wording.js";

/** A range of integers up to this size is tried value by value. */
const MAX_COUNTED = 256;

const FIXED_LENGTHS: ReadonlyMap<string, number> = new Map([
  ["date", 10],
  ["uuid", 36],
]);

/** Every value of that kind, where they are listed. Not all need be valid. */
export function listedValuesOf(form: Form, kind: Kind): readonly Json[] | undefined {
  return form.values?.filter((value) => kindOf(value) === kind) ?? (kind === "boolean" ? [true, false] : undefined);
}

export function refusedAmong(values: readonly Json[], { sent, taken }: Pair, { direction }: Comparer): Json[] {
  return values.filter((value) => satisfies(sent, value, direction) && !satisfies(taken, value, direction));
}

export function compareListed(pair: Pair, values: readonly Json[], comparer: Comparer): void {
  const refused = refusedAmong(values, pair, comparer);
  if (refused.length === 0) return;
  const code = comparer.sender === "old" ? "value-removed" : "value-added";
  const fact = allows(comparer, listed(refused.map(quoted)));
  pair.gaps.push({ code, keyword: "enum", fact, values: () => refused });
}

/** Where only the taking side lists its values. */
export function compareWithListed(pair: Pair, kind: Kind, comparer: Comparer): void {
  const values = [...pair.taken.values!];
  const limit = `limited to ${listed(values.map(quoted), "or")}`;
  pair.gaps.push({
    code: "constraint-changed",
    keyword: "enum",
    fact: `is ${comparer.sender === "old" ? "now" : "no longer"} ${limit}`,
    values: () => breaching(pair, kind, { not: { enum: values } }, comparer),
  });
}

/** Values that meet the constraint, and then any others. */
export function* breaching({ sent }: Pair, kind: Kind, constraint: SchemaObject, comparer: Comparer): Iterable<Json> {
  yield* sentValues(comparer, sent, { type: [kind], ...constraint });
  yield* variedValues(comparer, sent, kind);
}

const COUNTS = {
  string: ["minLength", "maxLength"],
  array: ["minItems", "maxItems"],
  object: ["minProperties", "maxProperties"],
} as const;

/** `least` and `most` are what can be sent, which other keywords may narrow. */
export function compareCounts(
  pair: Pair,
  kind: keyof typeof COUNTS,
  [least, most]: readonly [number, number],
  comparer: Comparer,
): void {
  const [min, max] = COUNTS[kind];
  const countOf = (form: Form, keyword: string): number => Reflect.get(form[kind], keyword) as number;
  const add = (keyword: keyof SchemaObject, constraint: SchemaObject): void => {
    const stated = (form: Form): number | undefined =>
      countOf(form, keyword) === (keyword === min ? 0 : Infinity) ? undefined : countOf(form, keyword);
    const values = (): Iterable<Json> => breaching(pair, kind, constraint, comparer);
    pair.gaps.push({ ...keywordChanged(comparer, pair, keyword, stated), values });
  };
  if (least < countOf(pair.taken, min)) add(min, { [max]: countOf(pair.taken, min) - 1 });
  if (most > countOf(pair.taken, max)) add(max, { [min]: countOf(pair.taken, max) + 1 });
}

export function compareStrings(pair: Pair, comparer: Comparer): void {
  const { sent, taken } = pair;
  const { minLength, maxLength, patterns } = sent.string;
  const fixed = sent.formats.map((format) => FIXED_LENGTHS.get(format)).find(Boolean);
  compareCounts(pair, "string", [fixed ?? minLength, fixed ?? maxLength], comparer);

  const words = (texts: readonly string[]): string | undefined => listed(texts.map(quoted)) || undefined;
  for (const pattern of taken.string.patterns.filter((one) => !patterns.includes(one))) {
    pair.gaps.push({
      ...keywordChanged(comparer, pair, "pattern", ({ string }) => words(string.patterns)),
      *values() {
        yield* breaching(pair, "string", { not: { pattern } }, comparer);
        for (const length of [2, 9, 33, 257])
          yield* sentValues(comparer, sent, { type: ["string"], minLength: length });
      },
    });
  }

  const known = textFormatsOf(sent).flatMap((format) => (format === "uri" ? [format, "uri-reference"] : format));
  for (const format of textFormatsOf(taken).filter((one) => !known.includes(one))) {
    const difference = keywordChanged(comparer, pair, "format", (form) => words(textFormatsOf(form)));
    const values = (): Iterable<Json> =>
      TEXT_FORMATS.has(format) ? breaching(pair, "string", { not: { format } }, comparer) : [];
    pair.gaps.push({ ...difference, values });
  }

  const content = contentSchemaOf(taken);
  if (content === undefined) return;
  const inner = formOf(contentSchemaOf(sent) ?? true, comparer.sending.context);
  pair.edges.push({
    to: comparer.pairOf(inner, formOf(content, comparer.taking.context)),
    step: { keyword: "contentSchema", label: "" },
    wrap: (value) => [JSON.stringify(value)],
  });
}

/** An end of a range. That of the upper end is negated, so that a greater limit is always the narrower. */
interface Bound {
  limit: number;
  isOpen: boolean;
}

const isWhole = ({ number, formats }: Form): boolean =>
  number.isInteger ||
  number.multipleOf.some(Number.isInteger) ||
  formats.some((format) => format === "int32" || format === "int64");

function boundOf({ number }: Form, sign: 1 | -1): Bound {
  const [closed, open] = (
    sign > 0 ? [number.minimum, number.exclusiveMinimum] : [number.maximum, number.exclusiveMaximum]
  ).map((limit) => (limit === undefined ? -Infinity : sign * limit)) as [number, number];
  return { limit: Math.max(closed, open), isOpen: open >= closed && open > -Infinity };
}

/** The end of what can be sent. */
function reachOf(form: Form, sign: 1 | -1): Bound {
  const { limit, isOpen } = boundOf(form, sign);
  if (!isWhole(form)) return { limit, isOpen };
  const widest = form.formats.includes("int32") ? (sign > 0 ? -(2 ** 31) : 1 - 2 ** 31) : -Infinity;
  return { limit: Math.max(widest, isOpen ? Math.floor(limit) + 1 : Math.ceil(limit)), isOpen: false };
}

/** Every number of a form that has few. */
export function fewNumbersOf(form: Form): number[] | undefined {
  const [low, high] = [reachOf(form, 1).limit, -reachOf(form, -1).limit];
  if (low >= high) return [low];
  if (!isWhole(form) || high - low >= MAX_COUNTED) return undefined;
  return Array.from({ length: high - low + 1 }, (_, index) => low + index);
}

export function compareNumbers(pair: Pair, comparer: Comparer): void {
  const { sent, taken } = pair;
  const add = (difference: Difference, constraint: SchemaObject): void =>
    void pair.gaps.push({ ...difference, values: () => breaching(pair, "number", constraint, comparer) });
  const [low, high] = [reachOf(sent, 1).limit, -reachOf(sent, -1).limit];
  const start = Math.min(Math.max(1, low), high);
  const nearby = [0.5, -0.5, 0.25, 0.125, 0.001, -0.001].map((step) => start + step);

  if (taken.number.isInteger && !isWhole(sent))
    add(typeChanged(comparer, pair), { not: { type: ["integer"] }, examples: nearby });

  for (const sign of [1, -1] as const) {
    const [reach, bound] = [reachOf(sent, sign), boundOf(taken, sign)];
    if (reach.limit > bound.limit || (reach.limit === bound.limit && (reach.isOpen || !bound.isOpen))) continue;
    const stated = (form: Form): string | undefined => {
      const { limit, isOpen } = boundOf(form, sign);
      return limit === -Infinity ? undefined : `${sign * limit + 0}${isOpen ? " (exclusive)" : ""}`;
    };
    const beyond = sign > 0 ? ["maximum", "exclusiveMaximum"] : ["minimum", "exclusiveMinimum"];
    const difference = keywordChanged(comparer, pair, sign > 0 ? "minimum" : "maximum", stated);
    add(difference, { [beyond[bound.isOpen ? 0 : 1]!]: sign * bound.limit + 0 });
  }

  const steps = [...sent.number.multipleOf, ...(isWhole(sent) ? [1] : [])];
  for (const multipleOf of taken.number.multipleOf) {
    if (steps.some((step) => isMultipleOf(step, multipleOf))) continue;
    const stated = ({ number }: Form): string | undefined => listed(number.multipleOf.map(String)) || undefined;
    add(keywordChanged(comparer, pair, "multipleOf", stated), { not: { multipleOf }, examples: [start, ...nearby] });
  }

  const fits = isWhole(sent) && (!taken.formats.includes("int32") || (low >= -(2 ** 31) && high < 2 ** 31));
  const format = taken.formats.find((one) => one === "int32" || one === "int64");
  if (format === undefined || fits) return;
  const stated = ({ formats }: Form): string | undefined => listed(formats.map(quoted)) || undefined;
  const examples = [2 ** 31, -(2 ** 31) - 1, ...nearby];
  add(keywordChanged(comparer, pair, "format", stated), { not: { format }, examples });
}
