/**
 * Where neither a value's type nor a tag settles what describes it. Each alternative that applies converts the value on
 * its own, and the results are merged, so what any of them declares crosses.
 */
import { matches } from "./faults.js";
import { isArray, isObject, ownValue } from "../validation/json-types.js";
import { matchesBranch, remembering, tableOf } from "../validation/memory.js";
import { rememberValue } from "./memory.js";
import { replyMatches } from "./sending.js";
import type { Receiver, Sender, ValidationContext, Validator } from "../validation/validator.js";
import { notingReadOnly, put, refuse } from "./decoding.js";
import { type Encoder, jsonForm, MARK, unwritable } from "./encoding.js";
import { currentFormats, faultsIn, marking } from "./locating-encoder.js";
import { Refusal } from "../schema/refusal.js";
import { readWithStandIns, type Settled, withStandIns } from "./stand-ins.js";

/** A branch has `validate`. The outcome of a condition has `if`, `unless` or `has`. */
interface Alternative {
  validate?: Validator;
  if?: Validator;
  unless?: Validator;
  has?: string;
  /** The properties that it leaves to another alternative which describes them. */
  yields?: readonly string[];
}

interface Converted {
  value: unknown;
  yields?: readonly string[] | undefined;
}

const MAX_REASONS = 4;
const NO_MATCH = "one of its alternatives";

function applies(
  { validate, if: when, unless, has }: Alternative,
  value: unknown,
  context: ValidationContext,
): boolean {
  if (has !== undefined) return isObject(value) && ownValue(value, has) !== undefined;
  return unless ? !matchesBranch(unless, value, context) : matchesBranch((validate ?? when)!, value, context);
}

/** Alternatives that meet again further down would multiply the work at each level. */
function once<Result>(convert: unknown, value: unknown, fillDefaults: boolean, compute: () => Result): Result {
  return typeof value === "object" ? (rememberValue(convert, value, fillDefaults, compute) as Result) : compute();
}

/** Generated code writes a new list for each call. This gives one key for all lists of the same functions and names. */
function keyOf(parts: readonly unknown[]): unknown {
  let node = tableOf<unknown, unknown>(keyOf);
  for (const part of parts) {
    const key = isArray(part) ? JSON.stringify(part) : part;
    if (!node.has(key)) node.set(key, new Map());
    node = node.get(key) as typeof node;
  }
  return node;
}

/** `otherwise` is for a value to which no condition applies. An alternative without `decode` changes nothing. */
export function decodeAlternatives(
  value: unknown,
  fillDefaults: boolean,
  context: ValidationContext,
  alternatives: readonly (Alternative & { decode?: Receiver })[],
  otherwise?: Receiver,
): unknown {
  return notingReadOnly((readOnly) =>
    remembering(() => {
      const applying = alternatives.filter((alternative) => applies(alternative, value, context));
      if (lacksBranch(alternatives, applying)) return refuse(`must match ${NO_MATCH}`);
      if (applying.length === 0) return otherwise ? otherwise(value, fillDefaults, context) : value;
      const results = applying.map(({ decode, yields }) => ({
        value: decode ? once(decode, value, fillDefaults, () => decode(value, fillDefaults, context)) : value,
        yields,
      }));
      if (results.length === 1) return results[0]!.value;
      // A second merge would make a copy, which each level above would then have to merge with the first.
      const key = keyOf(applying.flatMap(({ decode, yields }) => [decode, yields]));
      return once(key, value, fillDefaults, () => merge(results, value, readOnly));
    }),
  );
}

function lacksBranch(alternatives: readonly Alternative[], applying: readonly Alternative[]): boolean {
  return alternatives.some(({ validate }) => validate) && !applying.some(({ validate }) => validate);
}

export interface Encoding {
  /** By default that of a reply. */
  direction?: "request";
  /** Checks the whole value, which several branches together may break. */
  validate?: Validator;
  /** What the schema says whether or not a condition holds. */
  otherwise?: Encoder;
}

/** A branch is judged by what it writes, as the value itself may have Dates, getters and columns that stay in. */
export function encodeAlternatives(
  value: unknown,
  alternatives: readonly (Alternative & { encode: Encoder })[],
  { direction, validate, otherwise }: Encoding = {},
): string {
  const context: ValidationContext = { direction: direction ?? "reply", formats: currentFormats(), maxFaults: 1 };
  const written = (encode: Encoder, check = validate): { encode: Encoder; json: string; value: unknown } =>
    once(keyOf([encode, check]), value, false, () => {
      const json = once(encode, value, false, () => marking(() => encode(value))[0]);
      return { encode, json, value: json.includes(MARK) ? undefined : readWithStandIns(json, check, context) };
    });

  const settle = (): Settled | string => {
    const [given, common] = [jsonForm(value), otherwise && written(otherwise)];
    // A condition may ask about a property that only its own outcome declares.
    const asked = isObject(given) ? { ...given, ...(common?.value as object) } : (common?.value ?? given);
    const results = alternatives.flatMap((alternative) => {
      if (!alternative.validate && !applies(alternative, asked, context)) return [];
      const result = { ...alternative, ...written(alternative.encode, alternative.validate) };
      const isMet = !result.validate || (result.value !== undefined && applies(result, result.value, context));
      return isMet ? [result] : [];
    });
    if (lacksBranch(alternatives, results)) {
      const reasons = alternatives.slice(0, MAX_REASONS).flatMap(({ validate: check, encode }) => {
        const { json, value: parsed } = written(encode, check);
        return check ? (parsed === undefined ? faultsIn(json) : (check(parsed, context) ?? [])).slice(0, 1) : [];
      });
      const text = reasons.map(({ pointer, message }) => `${pointer || "it"} ${message}`.slice(0, 200)).join(", or ");
      return unwritable(value, `${NO_MATCH} (${text})`);
    }

    const [first = common!] = results;
    const faulty = [first, ...results].find((result) => result.value === undefined);
    // `written` kept the wrong value from the caller, who would otherwise send its mark as JSON.
    if (faulty) return faulty.encode(value);
    if (results.length <= 1) return first;
    const isValid = (json: unknown): boolean => !validate || matches(validate, json, context);
    const key = keyOf([validate, ...results.flatMap((one) => [one.encode, one.validate, one.yields])]);
    return once(key, value, false, () => ({ value: choose(results, isValid) }));
  };
  return remembering(() => withStandIns(settle));
}

/** Without an option only a closed schema drops anything: a value keeps what the branches that it can meet allow. */
export function sendAllowed(
  value: unknown,
  context: ValidationContext | undefined,
  validate: Validator,
  branches: readonly { validate: Validator; send?: Sender }[],
): unknown {
  return remembering(() => {
    const results = branches.map((branch) => ({
      ...branch,
      value: branch.send ? once(branch.send, value, false, () => branch.send!(value, context)) : value,
    }));
    const met = results.filter((result) => replyMatches(result.validate, result.value, context));
    return choose(met.length > 0 ? met : results, (merged) => replyMatches(validate, merged, context));
  });
}

/** All results merged, unless only one of them alone is valid: then the fullest such. */
function choose(results: readonly Converted[], isValid: (value: unknown) => boolean): unknown {
  const merged = merge(results);
  if (results.length === 1 || isValid(merged)) return merged;
  const sizeOf = (value: unknown): number => (isObject(value) ? Object.keys(value).length : 0);
  const valid = results.map(({ value }) => value).filter(isValid);
  return valid.sort((a, b) => sizeOf(b) - sizeOf(a))[0] ?? merged;
}

/** What any result has. For a decoder, `sent` is the value that they were made of. */
function merge(results: readonly Converted[], sent?: unknown, readOnly?: WeakMap<object, readonly string[]>): unknown {
  const taken = results.filter(({ value }) => !(value instanceof Refusal));
  const [first] = taken.length > 0 ? taken : results;
  if (taken.every(({ value }) => value === first!.value)) return first!.value;
  // A decoded scalar may be an object of any kind.
  if (readOnly && typeof sent !== "object") return (taken.find(({ value }) => value !== sent) ?? first!).value;

  const forms = taken.map((result) => (readOnly ? result : { ...result, value: jsonForm(result.value) }));
  const shape = forms[0]!.value;
  const inner = (key: string, owners: readonly Converted[]): unknown => {
    const items = owners.map(({ value }) => ({ value: (value as Record<string, unknown>)[key] }));
    return merge(items, (sent as Record<string, unknown> | undefined)?.[key], readOnly);
  };
  if (isArray(shape)) {
    const lists = forms.filter(({ value }) => isArray(value) && value.length === shape.length);
    return shape.map((_, index) => inner(String(index), lists));
  }
  if (!isObject(shape)) return first!.value;

  const objects = forms.filter(({ value }) => isObject(value));
  const hidden = objects.flatMap(({ value }) => readOnly?.get(value as object) ?? []);
  const merged: Record<string, unknown> = {};
  for (const key of new Set(objects.flatMap(({ value }) => Object.keys(value as object)))) {
    if (hidden.includes(key)) continue;
    const owners = objects.filter(({ value }) => Object.hasOwn(value as object, key));
    const describing = owners.filter(({ yields }) => !yields?.includes(key));
    put(merged, key, inner(key, describing.length > 0 ? describing : owners));
  }
  readOnly?.set(merged, [...new Set(hidden)]);
  return merged;
}
