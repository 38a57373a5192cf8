/** Values at the edges of a form, and just beyond them. The caller checks that each is what it is meant to be. */
import type { Json, SchemaObject } from "../load/document.js";
import type { Form } from "../schema/form.js";
import { isJsonObject } from "./parts.js";
import type { Sampler } from "./sampler.js";

export interface Edge {
  /** Undefined for a value that is left out. */
  value: Json | undefined;
  /** What is special about it, such as `an emoji`. It follows "with". */
  label: string;
  /** The keyword that it is meant to break. */
  breaks?: string;
}

const MAX_ITEMS = 1000;
const MAX_ENUM_VALUES = 40;
/** For text without a limit: more than the usual `varchar(255)` holds. */
const LONG_TEXT = 300;
const INT32 = 2 ** 31;

export const AWKWARD_TEXTS: ReadonlyMap<string, string> = new Map([
  ["an emoji", "\u{1F600}"],
  ["a NUL", "a\0b"],
  ["letters outside ASCII", "Zoë 中文 İß"],
  ["quotes and brackets", `a'b"c\\(<[{*?`],
  ["a percent sign", "100% a_b&c=d+#"],
  ["a line break", "a\r\nb"],
  ["only a space", " "],
  ["a name that every object has", "constructor"],
]);

const FORMAT_EDGES = new Map([
  ["date", ["2024-02-29", "1969-12-31", "0001-01-01", "9999-12-31"]],
  ["date-time", ["2024-02-29T23:59:59.999-08:00", "1969-12-31T23:59:59Z", "9999-12-31T23:59:59Z"]],
  ["time", ["00:00:00Z", "23:59:59.999-08:00"]],
  ["email", ["First.o'Last+tag@mail.example.com"]],
  ["uri", ["https://example.com:8443/a%20b?c=d#e", "urn:example:a"]],
  ["uuid", ["ABCDEF01-2345-4789-ABCD-EF0123456789", "00000000-0000-0000-0000-000000000000"]],
]);

/** `usual` is a valid value, from which some are made. No text is longer than `maxLength`. */
export function* edgesOf(form: Form, usual: Json, sampler: Sampler, maxLength: number): Iterable<Edge> {
  const meeting = (constraint: SchemaObject): Json | undefined => sampler.meeting(form, constraint);
  const edges = [
    ...(form.values ? enumEdges(form.values) : []),
    ...(typeof usual === "boolean" ? [true, false].map((value) => ({ value, label: String(value) })) : []),
    ...(typeof usual === "number" && !form.values ? numberEdges(form, usual) : []),
    ...(typeof usual === "string" && !form.values ? textEdges(form, usual, meeting, maxLength) : []),
    ...(Array.isArray(usual) ? listEdges(form, usual, meeting) : []),
    ...(isJsonObject(usual) ? objectEdges(form, usual, meeting) : []),
    { value: null, label: "null", ...(!form.kinds.includes("null") && { breaks: "type" }) },
    ...typeEdges(form),
  ];
  for (const edge of edges) if (edge.value !== undefined) yield edge;
}

function* typeEdges({ kinds }: Form): Iterable<Edge> {
  if (!kinds.includes("string")) yield { value: "text", label: "text", breaks: "type" };
  else if (!kinds.includes("object")) yield { value: { a: 1 }, label: "an object", breaks: "type" };
  if (!kinds.includes("number")) yield { value: 7, label: "a number", breaks: "type" };
}

function* enumEdges(values: readonly Json[]): Iterable<Edge> {
  for (const value of values.slice(0, MAX_ENUM_VALUES)) yield { value, label: JSON.stringify(value) };
  const numbers = values.filter((value) => typeof value === "number");
  const value = numbers.length > 0 ? Math.max(...numbers) + 1 : "unlisted";
  yield { value, label: "a value that is not listed", breaks: "enum" };
}

function* numberEdges({ number, formats }: Form, usual: number): Iterable<Edge> {
  const { isInteger, minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf } = number;
  const step = multipleOf[0] ?? (isInteger ? 1 : 0.001);
  const beside = (bound: number, steps: number): number => Number((bound + steps * step).toPrecision(15));
  const bounds = [
    { keyword: "minimum", bound: minimum, inward: 1, label: "the least number" },
    { keyword: "maximum", bound: maximum, inward: -1, label: "the greatest number" },
    { keyword: "exclusiveMinimum", bound: exclusiveMinimum, inward: 1, label: "the least number" },
    { keyword: "exclusiveMaximum", bound: exclusiveMaximum, inward: -1, label: "the greatest number" },
  ];
  for (const { keyword, bound, inward, label } of bounds) {
    // Beyond 2^53 a double cannot say which side of the bound it is on.
    if (bound === undefined || Math.abs(bound) >= Number.MAX_SAFE_INTEGER) continue;
    const isExclusive = keyword.startsWith("exclusive");
    yield { value: isExclusive ? beside(bound, inward) : bound, label };
    const outside = isExclusive ? bound : beside(bound, -inward * (isInteger || multipleOf.length > 0 ? 1 : 500));
    yield { value: outside, label: `a number beyond its ${keyword}`, breaks: keyword };
  }
  yield { value: 0, label: "zero" };
  yield { value: -1, label: "a negative number" };
  yield { value: usual + 0.5, label: "a fraction", ...(isInteger && { breaks: "type" }) };
  if (multipleOf.length > 0)
    yield { value: usual + (isInteger ? 1 : step / 2), label: "a number between the steps", breaks: "multipleOf" };
  for (const value of [INT32 - 1, INT32, Number.MAX_SAFE_INTEGER]) yield { value, label: "a large number" };
  if (formats.includes("int32") && maximum === undefined)
    yield { value: INT32, label: "a number too large for int32", breaks: "format" };
}

type Meeting = (constraint: SchemaObject) => Json | undefined;

function* textEdges({ string, formats }: Form, usual: string, meeting: Meeting, limit: number): Iterable<Edge> {
  const { minLength, maxLength, patterns, isBinary } = string;
  const ofLength = (length: number): string | undefined =>
    meeting({ type: ["string"], minLength: length, maxLength: length }) as string | undefined;
  const shortest = ofLength(minLength);
  yield { value: shortest, label: minLength === 0 ? "empty text" : "the shortest text" };
  if (isBinary) return;
  if (minLength > 0)
    yield { value: (shortest ?? usual).slice(0, minLength - 1), label: "too short a text", breaks: "minLength" };
  const longest = ofLength(maxLength === Infinity ? LONG_TEXT : Math.min(maxLength, limit));
  yield { value: longest, label: maxLength <= limit ? "the longest text" : "a long text" };
  if (maxLength <= limit) {
    const start = longest ?? usual;
    yield { value: start.padEnd(maxLength + 1, start.at(-1) ?? "a"), label: "too long a text", breaks: "maxLength" };
  }

  const fitted = (text: string): string => {
    const characters = Array.from(text).slice(0, maxLength);
    return characters.join("") + "a".repeat(Math.max(0, Math.min(minLength, limit) - characters.length));
  };
  for (const [label, text] of AWKWARD_TEXTS) {
    yield { value: fitted(text), label };
    // A pattern may say only how the text starts.
    if (patterns.length > 0) yield { value: fitted(usual.slice(0, 3) + text), label };
  }
  // JSON Schema counts code points, where JavaScript counts UTF-16 units and a database may count bytes.
  if (maxLength <= LONG_TEXT) yield { value: "\u{1F600}".repeat(maxLength), label: "an emoji" };
  for (const format of formats) {
    for (const value of FORMAT_EDGES.get(format) ?? []) yield { value, label: `an unusual ${format}` };
    yield { value: fitted("not valid!"), label: `text that is no ${format}`, breaks: "format" };
    if (format.startsWith("date"))
      yield { value: `2023-02-30${usual.slice(10)}`, label: "a day that does not exist", breaks: "format" };
  }
  if (patterns.length > 0)
    for (const text of [`!${usual.slice(1)}`, `${usual.slice(0, -1)}!`, "a\0b"])
      yield { value: fitted(text), label: "text that does not match its pattern", breaks: "pattern" };
}

function* listEdges({ array }: Form, usual: readonly Json[], meeting: Meeting): Iterable<Edge> {
  const { minItems, maxItems, uniqueItems } = array;
  const ofLength = (length: number): readonly Json[] | undefined =>
    meeting({ type: ["array"], minItems: length, maxItems: length }) as readonly Json[] | undefined;
  yield { value: usual.slice(0, minItems), label: minItems === 0 ? "an empty list" : "the shortest list" };
  if (minItems > 0) yield { value: usual.slice(0, minItems - 1), label: "too short a list", breaks: "minItems" };
  const [first] = usual;
  if (first !== undefined)
    yield { value: [...usual, first], label: "a repeated item", ...(uniqueItems && { breaks: "uniqueItems" }) };
  const longest = ofLength(maxItems <= MAX_ITEMS ? maxItems : Math.max(minItems, 3));
  yield { value: longest, label: maxItems <= MAX_ITEMS ? "the longest list" : "several items" };
  if (!longest || maxItems > MAX_ITEMS) return;
  const further = meeting({ type: ["array"], minItems: 1, items: { not: { enum: [...longest] } } }) as
    Json[] | undefined;
  const extra = (uniqueItems ? further?.[0] : undefined) ?? longest[0] ?? "a";
  yield { value: [...longest, extra], label: "too long a list", breaks: "maxItems" };
}

function* objectEdges({ object }: Form, usual: { readonly [key: string]: Json }, meeting: Meeting): Iterable<Edge> {
  const { isClosed, minProperties, maxProperties } = object;
  yield { value: meeting({ type: ["object"] }), label: "only what is required" };
  if (isClosed)
    yield { value: { ...usual, undeclared: "a" }, label: "an undeclared property", breaks: "additionalProperties" };
  if (minProperties > 0) {
    const value = Object.fromEntries(Object.entries(usual).slice(0, minProperties - 1));
    yield { value, label: "too few properties", breaks: "minProperties" };
  }
  if (maxProperties > MAX_ITEMS) return;
  const fullest = meeting({ type: ["object"], minProperties: maxProperties });
  yield { value: fullest, label: "the most properties" };
  if (isJsonObject(fullest) && !isClosed) {
    const value = { ...fullest, further: Object.values(fullest)[0] ?? "a" };
    yield { value, label: "too many properties", breaks: "maxProperties" };
  }
}
