/** The steps of a generated sender. Each gives back the value itself unless something in it has to go. */
import { isArray, isObject, ownValue, setOwnValue } from "../validation/json-types.js";
import { matches } from "./faults.js";
import type { Sender, ValidationContext, Validator } from "../validation/validator.js";

/** What `JSON.stringify` will see: a model's `toJSON` may give properties that the model itself hides. */
function jsonForm(value: unknown): unknown {
  const toJSON = (value as { toJSON?: unknown } | null | undefined)?.toJSON;
  return typeof toJSON === "function" ? toJSON.call(value) : value;
}

export function withoutProperties(value: unknown, names: readonly string[]): unknown {
  const object = jsonForm(value);
  if (!isObject(object) || !names.some((name) => Object.hasOwn(object, name))) return value;
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(object)) if (!names.includes(key)) put(copy, key, object[key]);
  return copy;
}

/** For a closed schema. It reads a class's getters too. */
export function onlyProperties(value: unknown, names: ReadonlySet<unknown>): unknown {
  const object = jsonForm(value);
  if (!isObject(object)) return value;
  const keys = Object.keys(object);
  const isPlain = Object.getPrototypeOf(Object.getPrototypeOf(object) ?? object) === null;
  if (isPlain && keys.every((key) => names.has(key))) return value;
  const copy: Record<string, unknown> = {};
  for (const key of keys) if (names.has(key)) put(copy, key, object[key]);
  for (const name of (isPlain ? [] : names) as Iterable<string>) {
    if (!Object.hasOwn(copy, name) && name !== "__proto__") put(copy, name, object[name]);
  }
  return copy;
}

export function mapProperty(value: unknown, name: string, send: Sender, context?: ValidationContext): unknown {
  const object = jsonForm(value);
  if (!isObject(object)) return value;
  const before = ownValue(object, name);
  const after = before === undefined ? before : send(before, context);
  if (after === before) return value;
  const copy = copyOf(object);
  put(copy, name, after);
  return copy;
}

/** A property for which `send` gives undefined is left out. */
export function mapProperties(value: unknown, send: (value: unknown, key: string) => unknown): unknown {
  const object = jsonForm(value);
  if (!isObject(object)) return value;
  let copy: Record<string, unknown> | undefined;
  for (const key of Object.keys(object)) {
    const before = object[key];
    const after = send(before, key);
    if (after !== before) put((copy ??= copyOf(object)), key, after);
  }
  return copy ?? value;
}

/** An item for which `send` gives undefined is left out. */
export function mapItems(value: unknown, send: (item: unknown, index: number) => unknown): unknown {
  const items = jsonForm(value);
  if (!isArray(items)) return value;
  const sent = items.map(send);
  if (sent.every((item, index) => item === items[index])) return value;
  return sent.filter((item, index) => item !== undefined || items[index] === undefined);
}

/** Whether a reply's value, as the view gave it, fits a branch. */
export function replyMatches(validate: Validator, value: unknown, context?: ValidationContext): boolean {
  return matches(validate, jsonForm(value), { direction: "reply", formats: context?.formats, maxFaults: 1 });
}

export interface SendingBranch {
  validate: Validator;
  send?: Sender;
  /** It describes something that the sender of another branch would leave out. */
  isRival?: boolean;
}

/**
 * Applies `send` of every branch, because a reply may be invalid and meet none. If the value meets a branch that
 * overlaps another, only the branches that it meets apply.
 */
export function sendMatching(
  value: unknown,
  context: ValidationContext | undefined,
  branches: readonly SendingBranch[],
): unknown {
  const matching = branches.filter(({ validate }) => replyMatches(validate, value, context));
  const applying = matching.some(({ isRival }) => isRival) ? matching : branches;
  return applying.reduce((sent, { send }) => (send ? send(sent, context) : sent), value);
}

/** The sender of a value that is `writeOnly` as a whole. */
export const leaveOut: Sender = () => undefined;

/** An own property of what may not be an object, as it would be sent. */
export function propertyOf(value: unknown, name: string): unknown {
  const object = jsonForm(value);
  return isObject(object) ? ownValue(object, name) : undefined;
}

/** An own `toJSON` would bring back what was left out of the copy. */
function put(copy: Record<string, unknown>, key: string, value: unknown): void {
  if (value === undefined || typeof value === "function") delete copy[key];
  else if (key === "__proto__") setOwnValue(copy, key, value);
  else copy[key] = value;
}

function copyOf(object: Record<string, unknown>): Record<string, unknown> {
  const copy = { ...object };
  if (typeof copy["toJSON"] === "function") delete copy["toJSON"];
  return copy;
}
