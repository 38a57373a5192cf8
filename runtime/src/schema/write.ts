/** The writer: it makes of what a view gives the plain value that may be sent. The value itself is never changed. */
import { notPromise } from "../http/awaitable.js";
import { setOwnValue } from "../validation/json-types.js";
import { formatOf, isDateCodec, Undecoded } from "./codecs.js";
import { EARLIEST, isDateObject, LATEST } from "./date-text.js";
import { Failure, type Result } from "./failure.js";
import { files } from "./files.js";
import { ARRAY, CONTAINER, kindOf, NOT_NULL, NULL, NUMBER, STRING, typesIn, withArticle } from "./kinds.js";
import { formatsOf, nameOf } from "./node.js";
import type { Field, Plan } from "./plan.js";
import { run, tableOf } from "./run.js";
import { CLOSED, CODEC, DATE_TEXT, WRITE_ONLY } from "./traits.js";

type Properties = Record<string, unknown>;

export interface WriteMode {
  /** The mark of what does not travel this way. */
  readonly hides: "readOnly" | "writeOnly" | undefined;
  /** Whether undeclared properties are left out. */
  readonly prunes: boolean;
  readonly omitsNull: boolean;
  /**
   * What happens to a value of the wrong type, and to a missing one: it is a `fault`; it may `pass`; or it is left out
   * if it has parts, which nothing would filter (`omit`).
   */
  readonly misfits: "fault" | "pass" | "omit";
  /** Leaves what needs no change as it is, with its order and its objects, for `JSON.stringify` or a renderer. */
  readonly isSparing?: boolean;
}

interface Settling {
  forWriting(plan: Plan, value: unknown, mode: WriteMode): Plan | Failure;
}

const MOST_FAULTS = 10;

/** Gives a `Failure` for a value that cannot be sent. */
export function write(given: Plan, value: unknown, mode: WriteMode): unknown {
  const plan = settled(given, value, mode);
  return plan instanceof Failure ? plan : writeSettled(plan, value, mode);
}

function settled(plan: Plan, value: unknown, mode: WriteMode): Plan | Failure {
  if (!plan.hasChoices || value === null || value === undefined || isIdle(plan, mode)) return plan;
  return (plan.settling as Settling).forWriting(plan, value, mode);
}

const isIdle = (plan: Plan, mode: WriteMode): boolean =>
  !!mode.isSparing && !mode.omitsNull && !run.path && !(plan.traits & (WRITE_ONLY | CLOSED | CODEC | DATE_TEXT));

/** What `JSON.stringify` would see: a model's `toJSON` may hide properties, or give others. */
export function jsonForm(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  const { toJSON, then } = value as { toJSON?: unknown; then?: unknown };
  if (then) notPromise(value, "A value");
  return files.nameOf?.(value) ?? (typeof toJSON === "function" ? asFirst(value, toJSON, toJSON.call(value)) : value);
}

/**
 * A getter or a `toJSON` may make new objects each time. Trials keep their results by object, so they go on with the
 * first that was made. Otherwise each level of nested unions would multiply the work.
 */
function asFirst(owner: object, key: unknown, part: unknown): unknown {
  if (run.tables === undefined || typeof part !== "object" || part === null) return part;
  const owners = tableOf<object, Map<unknown, unknown>>(asFirst);
  let parts = owners.get(owner);
  if (run.trials > 0 && !parts?.has(key)) owners.set(owner, (parts = (parts ?? new Map()).set(key, part)));
  return parts?.get(key) ?? part;
}

/** Undefined if the value is left out. */
function writeSettled(plan: Plan, value: unknown, mode: WriteMode): unknown {
  if (run.trials === 0 || typeof value !== "object" || value === null) return writeOnce(plan, value, mode);
  const known = tableOf<unknown, unknown>(plan.key);
  if (!known.has(value)) known.set(value, writeOnce(plan, value, mode));
  return known.get(value);
}

function writeOnce(plan: Plan, given: unknown, mode: WriteMode): unknown {
  if (given === null ? plan.kinds & NULL : isIdle(plan, mode)) return given;
  const { converted } = plan;
  const codec = converted?.codec;
  const isDate = isDateCodec(codec);
  let kinds = plan.intendedKinds;
  let value = given;
  if (given instanceof Undecoded) value = given.wire;
  else if (codec && !isDate && given !== null && codec.is(given)) value = codec.encode(given);
  else if (typeof given === "object" && kinds & STRING && isDateObject(given) && (isDate || !codec)) {
    return writeDate(plan, given, mode);
  } else if (codec) kinds &= isDate ? ~STRING : ~(STRING | NUMBER);

  const json = jsonForm(value);
  const kind = kindOf(json);
  if (kind & kinds & CONTAINER) {
    return kind === ARRAY ? writeItems(plan, json as unknown[], mode) : writeProperties(plan, json as object, mode);
  }
  const isNumber = typeof json === "number";
  if (kind & kinds && (!isNumber || (plan.isInteger ? Number.isInteger(json) : Number.isFinite(json)))) {
    return typeof json === "bigint" && !mode.isSparing && Number.isSafeInteger(Number(json)) ? Number(json) : json;
  }

  if (mode.misfits === "omit") return kind & CONTAINER ? undefined : json;
  // A list of rows in place of a row, say, has secrets that nothing would take out.
  const mayLeak = kind & CONTAINER && mode.hides === "writeOnly" && plan.traits & WRITE_ONLY;
  // A server could not tell a client's wrong value from the text of a right one.
  const isCodecs = codec !== undefined && mode.hides === "readOnly";
  if (mode.misfits === "pass" && !mayLeak && !isCodecs && (mode.isSparing || !isNumber || Number.isFinite(json)))
    return given;
  return new Failure(json === undefined ? "is required" : `must be ${expectedBy(plan, kinds, kind)}`);
}

function expectedBy({ converted, isInteger, kinds: valid }: Plan, kinds: number, found: number): string {
  // A schema without a `type` lets scalars pass, but means an object or a list.
  if (found & valid & CONTAINER) return withArticle(found === ARRAY ? "object" : "array");
  if (converted?.codec && !(kinds & NOT_NULL)) {
    return isDateCodec(converted.codec) ? VALID_DATE : `a value of the codec for ${formatOf(converted)}`;
  }
  if ((kinds & NOT_NULL) === NOT_NULL && found === 0) return "a JSON value";
  if (!isInteger && ((kinds & NOT_NULL) === NUMBER || found & kinds & NUMBER)) return "a finite number";
  return typesIn(kinds, isInteger).map(withArticle).join(" or ") || "null or left out";
}

const VALID_DATE = "a valid Date within the years 0000 to 9999";

function writeDate({ nodes }: Plan, date: Date, mode: WriteMode): unknown {
  if (!(+date >= EARLIEST && +date <= LATEST)) return mode.isSparing ? date : new Failure(`must be ${VALID_DATE}`);
  const text = date.toISOString();
  if (nodes.some(({ definition }) => formatsOf(definition).some((format) => nameOf(format) === "date"))) {
    // Drivers give a day as its midnight, some in UTC and some in the local zone.
    const local = new Date(+date - date.getTimezoneOffset() * 60_000).toISOString();
    const day = [text, local].find((each) => each.endsWith("T00:00:00.000Z"))?.slice(0, 10);
    return day ?? new Failure("must be a day, but is a Date with a time of day");
  }
  const fits = (each: string): boolean =>
    nodes.every(
      ({ text: rules, scalars }) =>
        (scalars?.has(each) ?? true) &&
        (!rules || (each.length <= rules.maxLength && rules.patterns.every(({ pattern }) => pattern.test(each)))),
    );
  const wholeSeconds = `${text.slice(0, 19)}Z`;
  return fits(text) || !fits(wholeSeconds) ? text : wholeSeconds;
}

function writeItems(plan: Plan, items: readonly unknown[], mode: WriteMode): unknown {
  const copy: unknown[] = [];
  let failure: Result;
  run.path?.push(undefined);
  for (let index = 0; index < items.length && (failure?.count ?? 0) < MOST_FAULTS; index++) {
    const item = items[index];
    const field = plan.items.field(index, item);
    const inner = field.isForbidden ? undefined : settled(field.plan, item, mode);
    // A request asks for no `readOnly` property, but an item with that mark is still sent.
    if (!inner || (!(inner instanceof Failure) && inner.writeOnly && mode.hides === "writeOnly")) continue;
    const result = inner instanceof Failure ? inner : writeSettled(inner, item, mode);
    if (result instanceof Failure) failure = (failure ?? new Failure()).add(index, result);
    else if (result !== undefined || item === undefined) copy.push(result);
  }
  run.path?.pop();
  return failure ?? copy;
}

function writeProperties(plan: Plan, object: object, mode: WriteMode): unknown {
  const { properties } = plan;
  const { named } = properties;
  const copy: Properties = {};
  let failure: Result;
  const add = (field: Field, name: string): void => {
    const isShadowed = field.isInherited && !Object.hasOwn(object, name);
    const item = isShadowed ? undefined : asFirst(object, name, (object as Properties)[name]);
    const result = writeProperty(field, name, item, mode);
    if (result instanceof Failure) failure = (failure ?? new Failure()).add(name, result);
    else if (result === undefined) return;
    else if (name === "__proto__") setOwnValue(copy, name, result);
    else copy[name] = result;
  };

  if (mode.isSparing) {
    const keys = Object.keys(object);
    for (const key of keys) add(properties.field(key), key);
    // A closed schema names all that there can be, so a class's getters are read too.
    for (const field of properties.allowsOthers ? [] : named) if (!keys.includes(field.name)) add(field, field.name);
  } else {
    for (const field of named) add(field, field.name);
    const hasOthers = run.path ?? (mode.prunes ? properties.declaresOthers : properties.allowsOthers);
    for (const key of hasOthers ? Object.keys(object) : []) {
      const field = properties.field(key);
      if (!field.isNamed) add(field, key);
    }
  }
  if (mode.misfits === "fault" && isCollection(object) && (named.length === 0 || Object.keys(copy).length === 0)) {
    return new Failure("must be a JSON value, not a Map or a Set");
  }
  return failure ?? copy;
}

/** What these hold is in no property, so it would be lost. */
export const isCollection = (object: object): boolean => object instanceof Map || object instanceof Set;

/** Undefined if the property is left out. */
export function writeProperty(field: Field, name: string, item: unknown, mode: WriteMode): unknown {
  const { plan } = field;
  const isHidden = (inner: Plan): boolean =>
    mode.hides === "writeOnly" ? inner.writeOnly : !!mode.hides && inner.readOnly && !field.isDiscriminator;
  const isAbsent =
    item === undefined || (!field.isRequired && (typeof item === "function" || typeof item === "symbol"));
  if (!isAbsent && !field.isDeclared && run.trials === 0) run.context.onUndeclared?.([...run.path!, name]);
  if (field.isForbidden ? mode.hides === "writeOnly" || mode.prunes : mode.prunes && !field.isDeclared)
    return undefined;
  if (isHidden(plan)) return undefined;
  if (isAbsent) return field.isRequired && mode.misfits === "fault" ? new Failure("is required") : undefined;
  if (item === null && mode.omitsNull && !field.isRequired && !(plan.kinds & NULL)) return undefined;
  const inner = settled(plan, item, mode);
  if (inner instanceof Failure) return inner;
  if (isHidden(inner)) return undefined;
  run.path?.push(field.isNamed ? name : undefined);
  const result = writeSettled(inner, item, mode);
  run.path?.pop();
  return result;
}
