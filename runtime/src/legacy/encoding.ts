/**
 * The steps of a generated encoder, which writes JSON. Only these write a value's text, and each checks its type first.
 * They build no pointers: a mark takes the place of a wrong value, and `locatingEncoder` finds it there.
 */
import { notPromise } from "../http/awaitable.js";
import { files } from "../schema/files.js";
import { isArray, isObject } from "../validation/json-types.js";

/** Writes a value as JSON. */
export type Encoder = (value: unknown) => string;

/** On both sides of a fault's message. JSON escapes this character, so no value can write it. */
export const MARK = "\0";

interface State {
  /** Undefined where nothing looks for marks, so that a fault has to throw. */
  hasMarks: boolean | undefined;
}

/** Encoders are synchronous, so one state serves every reply. */
export const encoding: State = { hasMarks: undefined };

/** The fault of a value that is not what is `expected`. */
export function unwritable(value: unknown, expected: string): string {
  const message = value === undefined ? "is required" : `must be ${expected}`;
  if (encoding.hasMarks === undefined) throw new TypeError(`A value ${message}.`);
  encoding.hasMarks = true;
  return MARK + JSON.stringify(message) + MARK;
}

/** What `JSON.stringify` would see: a model's `toJSON` may hide properties, or give others. */
export function jsonForm(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  const { toJSON, then } = value as { toJSON?: unknown; then?: unknown };
  if (then) notPromise(value, "A value");
  return files.nameOf?.(value) ?? (typeof toJSON === "function" ? toJSON.call(value) : value);
}

// oxlint-disable-next-line no-control-regex
const NEEDS_ESCAPE = /["\\\0-\x1f\ud800-\udfff]/;

export function encodeString(value: unknown): string {
  if (typeof value === "string" && !NEEDS_ESCAPE.test(value)) return '"' + value + '"';
  const text = jsonForm(value);
  return typeof text === "string" ? JSON.stringify(text) : unwritable(text, "a string");
}

/** What stands between the quotes. An object's encoder writes those with the names, as each piece of text costs time. */
export function escapeString(value: unknown): string {
  if (typeof value === "string" && !NEEDS_ESCAPE.test(value)) return value;
  const text = jsonForm(value);
  return typeof text === "string" ? JSON.stringify(text).slice(1, -1) : unwritable(text, "a string");
}

export function encodeInteger(value: unknown): string {
  if (Number.isInteger(value)) return `${value}`;
  const number = jsonForm(value);
  return Number.isInteger(number) || typeof number === "bigint" ? `${number}` : unwritable(number, "an integer");
}

export function encodeNumber(value: unknown): string {
  if (Number.isFinite(value)) return `${value}`;
  const number = jsonForm(value);
  return Number.isFinite(number) || typeof number === "bigint" ? `${number}` : unwritable(number, "a finite number");
}

export function encodeBoolean(value: unknown): string {
  const flag = jsonForm(value);
  return flag === true ? "true" : flag === false ? "false" : unwritable(flag, "a boolean");
}

/** For a schema that allows several of the `kinds` of scalars. `expected` names all that it allows. */
export function encodeScalar(value: unknown, kinds: readonly string[], expected: string): string {
  const scalar = jsonForm(value);
  const kind = scalar === null ? "null" : typeof scalar === "bigint" ? "number" : typeof scalar;
  return kinds.includes(kind) ? encodeAny(scalar) : unwritable(scalar, expected);
}

export function orNull(encode: Encoder, value: unknown): string {
  return value === null ? "null" : encode(value);
}

/** Unlike `JSON.stringify`, it writes a bigint, and makes no null of NaN or of an invalid `Date`. */
export function encodeAny(value: unknown): string {
  const json = jsonForm(value);
  if (json === null) return value instanceof Date ? unwritable(value, "a valid Date") : "null";
  if (typeof json === "object") return isArray(json) ? itemsText(json, encodeAny) : entriesText(json, encodeAny);
  if (typeof json === "string") return encodeString(json);
  if (typeof json === "number" || typeof json === "bigint") return encodeNumber(json);
  return typeof json === "boolean" ? encodeBoolean(json) : unwritable(json, "a JSON value");
}

/** An item for which `encode` gives nothing is left out. */
export function encodeArray(value: unknown, encode: (item: unknown, index: number) => string): string {
  const items = jsonForm(value);
  if (!isArray(items)) return unwritable(items, "an array");
  return encode === encodeString && items.length > 0 ? stringsText(items) : itemsText(items, encode);
}

/** With half as many pieces of text as `itemsText` would join. */
function stringsText(items: readonly unknown[]): string {
  let json = '["' + escapeString(items[0]);
  for (let index = 1; index < items.length; index++) json = json + '","' + escapeString(items[index]);
  return json + '"]';
}

function itemsText(items: readonly unknown[], encode: (item: unknown, index: number) => string): string {
  let json = "[";
  for (let index = 0; index < items.length; index++) {
    const text = encode(items[index], index);
    if (text.length > 0) json = json.length > 1 ? json + "," + text : json + text;
  }
  return json + "]";
}

/** An object that has no properties of fixed names. */
export function encodeMap(value: unknown, encode: (item: unknown, key: string) => string): string {
  const object = jsonForm(value);
  return isObject(object) ? entriesText(object, encode) : unwritable(object, "an object");
}

function entriesText(object: object, encode: (item: unknown, key: string) => string): string {
  // What these hold is in no property, so it would be lost.
  if (object instanceof Map || object instanceof Set) return unwritable(object, "a JSON value, not a Map or a Set");
  return closeObject(encodeOthers(object, encode));
}

/** Each own property but the `named` ones, after a comma. One for which `encode` gives nothing is left out. */
export function encodeOthers(
  object: object,
  encode: (item: unknown, key: string) => string,
  named?: ReadonlySet<unknown>,
): string {
  let json = "";
  for (const key of Object.keys(object)) {
    const item = named?.has(key) ? undefined : (object as Record<string, unknown>)[key];
    const text = item === undefined || typeof item === "function" || typeof item === "symbol" ? "" : encode(item, key);
    if (text !== "") json += "," + encodeString(key) + ":" + text;
  }
  return json;
}

/** Each of `members` starts with a comma. */
export function closeObject(members: string): string {
  return "{" + members.slice(1) + "}";
}
