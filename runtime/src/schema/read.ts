/** The reader's second step: it makes a valid value what a view gets. It never changes a value, and copies what differs. */
import { ownValue, setOwnValue } from "../validation/json-types.js";
import { matches } from "./check.js";
import { decodeWith, formatOf, isDateCodec } from "./codecs.js";
import { Failure, type Result } from "./failure.js";
import { ARRAY, kindOf, NUMBER, OBJECT, STRING } from "./kinds.js";
import { type Field, type Plan, planOf } from "./plan.js";
import { run } from "./run.js";
import type { Boundary } from "./schema.js";
import { BIGINT, CODEC, DEFAULT, OPEN, READ_ONLY } from "./traits.js";

type Properties = Record<string, unknown>;

export interface ReadMode {
  readonly undeclared: Boundary["undeclared"];
  readonly dropsReadOnly: boolean;
  readonly fillsDefaults: boolean;
  /** False for a client, which takes what a server sends even if it breaks the schema. */
  readonly isValidated: boolean;
}

interface Settling {
  forReading(plan: Plan, value: unknown, isValidated: boolean): Plan;
}

/** Gives a `Failure` for a value that cannot be taken. */
export function read(plan: Plan, value: unknown, mode: ReadMode): unknown {
  return readSettled(settled(plan, value, mode), value, mode);
}

function settled(plan: Plan, value: unknown, mode: ReadMode): Plan {
  if (!plan.hasChoices || value === null || isIdle(plan, mode)) return plan;
  return (plan.settling as Settling).forReading(plan, value, mode.isValidated);
}

/** Whether nothing in a value can change. */
function isIdle(plan: Plan, { undeclared, dropsReadOnly, fillsDefaults }: ReadMode): boolean {
  // Only a request is sure to have been held to its closed schemas.
  if (run.path !== undefined || (undeclared !== undefined && (plan.traits & OPEN || !dropsReadOnly))) return false;
  return !(plan.traits & (CODEC | BIGINT | (dropsReadOnly ? READ_ONLY : 0) | (fillsDefaults ? DEFAULT : 0)));
}

function readSettled(plan: Plan, value: unknown, mode: ReadMode): unknown {
  if (value === null) return value;
  if (typeof value !== "object") return plan.converted === undefined ? value : convert(plan, value, mode);
  const kind = Array.isArray(value) ? ARRAY : OBJECT;
  if (!(plan.kinds & kind)) return plan.converted && !mode.isValidated ? convert(plan, value, mode) : value;
  if (isIdle(plan, mode)) return value;
  if (mode.undeclared !== undefined && !(plan.intendedKinds & kind)) {
    // Nothing describes its parts, so all of them would get in.
    if (mode.isValidated && !isFile(value)) return new Failure(`must be ${kind === ARRAY ? "an object" : "an array"}`);
  }
  return kind === ARRAY ? readItems(plan, value as unknown[], mode) : readProperties(plan, value, mode);
}

const isFile = (value: object): boolean => typeof (value as Partial<Blob>).stream === "function";

function convert(plan: Plan, value: unknown, mode: ReadMode): unknown {
  if (plan.alternatives.length > 1) {
    const results = plan.alternatives.map((one) => readSettled(planOf([one]), value, mode));
    const taken = results.filter((result) => !(result instanceof Failure));
    return taken.find((result) => result !== value) ?? taken[0] ?? results[0];
  }
  const node = plan.converted!;
  const { codec } = node;
  const kind = kindOf(value);
  const converts = !codec ? NUMBER : isDateCodec(codec) ? STRING : STRING | NUMBER;
  if (kind & plan.kinds & ~converts) return value;
  if (codec) return decodeWith(codec, isDateCodec(codec) && kind !== STRING ? "" : value, formatOf(node));
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return BigInt(value as number);
  return mode.isValidated || !plan.isInteger ? value : new Failure("must be an integer");
}

function readItems(plan: Plan, value: readonly unknown[], mode: ReadMode): unknown {
  const { items } = plan;
  let copy: unknown[] | undefined;
  let failure: Result;
  run.path?.push(undefined);
  for (let index = 0; index < value.length; index++) {
    const item = value[index];
    const result = readSettled(settled(items.field(index, item).plan, item, mode), item, mode);
    if (result === item) continue;
    if (!(result instanceof Failure)) (copy ??= value.slice())[index] = result;
    else if (isFull((failure = (failure ?? new Failure()).add(index, result)))) break;
  }
  run.path?.pop();
  return failure ?? copy ?? value;
}

const isFull = (failure: Failure): boolean => failure.count >= run.context.maxFaults;

function readProperties(plan: Plan, given: object, mode: ReadMode): unknown {
  if (isFile(given)) return given;
  const { properties } = plan;
  const { named } = properties;
  const value = given as Properties;
  let copy: Properties | undefined;
  let dropped: Set<string> | undefined;
  let failure: Result;
  let next = 0;
  for (const key in value) {
    // Most clients send the properties in the order of the schema.
    const field = next < named.length && named[next]!.name === key ? named[next++]! : properties.field(key);
    const item = value[key];
    let result: unknown = item;
    run.path?.push(field.isNamed ? key : undefined);
    if (field.isDeclared) result = readProperty(field, item, mode);
    else {
      run.context.onUndeclared?.([...run.path!.slice(0, -1), key]);
      if (mode.undeclared !== undefined)
        result = mode.undeclared === "drop" ? undefined : new Failure("is not declared");
    }
    run.path?.pop();
    if (result === item) continue;
    if (result === undefined) (dropped ??= new Set()).add(key);
    else if (!(result instanceof Failure)) put((copy ??= { ...value }), key, result);
    else if (isFull((failure = (failure ?? new Failure()).add(key, result)))) break;
  }

  if (dropped) copy = without(copy ?? value, dropped);
  for (const field of mode.fillsDefaults ? properties.withDefaults : []) {
    if (ownValue(value, field.name) !== undefined || !isUsable(field)) continue;
    const fresh: unknown =
      typeof field.default === "object" ? JSON.parse(JSON.stringify(field.default)) : field.default;
    const result = readProperty(field, fresh, mode);
    if (result instanceof Failure) failure = (failure ?? new Failure()).add(field.name, result);
    else if (result !== undefined) put((copy ??= { ...value }), field.name, result);
  }
  return failure ?? copy ?? value;
}

/** Undefined if the property is left out. */
function readProperty(field: Field, item: unknown, mode: ReadMode): unknown {
  const plan = settled(field.plan, item, mode);
  if (plan.readOnly && mode.dropsReadOnly && !field.isDiscriminator) return undefined;
  return readSettled(plan, item, mode);
}

const usable = /* @__PURE__ */ new WeakMap<Field, boolean>();

/** A schema may extend the one that has a default, and rule that value out. */
function isUsable(field: Field): boolean {
  if (!usable.has(field)) {
    const { nodes } = field.plan.alternatives[0]!;
    const roots = nodes.filter((node) => !nodes.some(({ allOf }) => allOf.includes(node)));
    usable.set(field, roots.length < 2 || roots.every((node) => matches(node, field.default)));
  }
  return usable.get(field)!;
}

function without(value: Properties, dropped: ReadonlySet<string>): Properties {
  const copy: Properties = {};
  for (const key of Object.keys(value)) if (!dropped.has(key)) put(copy, key, value[key]);
  return copy;
}

function put(object: Properties, key: string, value: unknown): void {
  if (key === "__proto__") setOwnValue(object, key, value);
  else object[key] = value;
}
