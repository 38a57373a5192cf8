/** Whether a value meets a schema. Nothing else judges one. */
import { isAmong } from "../validation/equality.js";
import { ownValue } from "../validation/json-types.js";
import { isInt64 } from "../validation/numbers.js";
import { checkFile, checkNumber, checkText, wrongType } from "./check-scalars.js";
import { Failure, faultsOf, type Result } from "./failure.js";
import { add, fail, isFull, mismatch, UNLISTED } from "./faults.js";
import { ARRAY, BOOLEAN, NULL, NUMBER, OBJECT, STRING } from "./kinds.js";
import { type Children, childrenOf, type Node, type Property } from "./node.js";
import { run, tableOf } from "./run.js";
import { counted, describeValues } from "./wording.js";

type Properties = Record<string, unknown>;

export function check(node: Node, value: unknown): Result {
  if (value === null && node.isNullable) return undefined;
  if (node.scalars !== undefined) return node.scalars.has(value) ? undefined : wrongType(node, value);
  let failure: Result;
  if (typeof value === "string") {
    if (!(node.types & STRING)) return wrongType(node, value);
    if (node.text !== undefined) failure = checkText(node, node.text, value);
  } else if (typeof value === "number" || typeof value === "bigint") {
    if (!(node.types & NUMBER) || !isExact(node, value)) return wrongType(node, value);
    if (node.number !== undefined) failure = checkNumber(node, node.number, value);
  } else if (typeof value === "object" && value !== null) {
    return run.isForked && node.isReferred ? checkOnce(node, value, checkContainer) : checkContainer(node, value);
  } else if (value === null ? !(node.types & NULL) : node.hasType && !isBoolean(node, value)) {
    return wrongType(node, value);
  }
  failure ??= checkListed(node, value);
  if (failure !== undefined || !node.isComposed) return failure;
  return run.isForked && node.isReferred ? checkOnce(node, value, checkComposed) : checkComposed(node, value);
}

/** Whether a value is valid. It describes no fault, so trying the branches of a union allocates nothing. */
export function matches(node: Node, value: unknown): boolean {
  const { wantsVerdict, isForked } = run;
  run.wantsVerdict = run.isForked = true;
  const failure = check(node, value);
  run.wantsVerdict = wantsVerdict;
  run.isForked = isForked;
  return failure === undefined;
}

const isBoolean = ({ types }: Node, value: unknown): boolean => typeof value === "boolean" && (types & BOOLEAN) !== 0;

/** Past 2^53 a number may have been rounded, so it is no integer. */
function isExact(node: Node, value: number | bigint): boolean {
  if (node.isBigint) return !node.hasType || isInt64(value);
  return node.isInteger ? Number.isSafeInteger(value) : Number.isFinite(value) || !node.hasType;
}

function checkListed({ values }: Node, value: unknown): Result {
  return values === undefined || isAmong(value, values) ? undefined : mismatch(value, describeValues(values));
}

/** Where several subschemas lead to the same value, each level of nesting would otherwise multiply the work. */
function checkOnce<Value>(node: Node, value: Value, walk: (node: Node, value: Value) => Result): Result {
  const known = tableOf<Value, Result | null>(node);
  let result = known.get(value);
  if (result === undefined || (result === UNLISTED && !run.wantsVerdict)) {
    known.set(value, (result = walk(node, value) ?? null));
  }
  return result === null ? undefined : run.wantsVerdict ? UNLISTED : result;
}

function checkContainer(node: Node, value: object): Result {
  const isList = Array.isArray(value);
  const isFile = node.isBinary && value instanceof Blob;
  if (!(node.types & (isList ? ARRAY : isFile ? STRING : OBJECT))) return wrongType(node, value);
  let failure = isFile ? checkFile(node, value) : checkListed(node, value);
  if (failure !== undefined) return failure;

  const { isForked } = run;
  if (node.forks) run.isForked = true;
  if (isList) {
    if (node.hasArrayRules) failure = checkArray(node, value);
  } else if (node.hasObjectRules && !isFile) failure = checkObject(node, value as Properties);
  if (node.isComposed) failure = checkComposed(node, value, failure);
  run.isForked = isForked;
  return failure;
}

function checkComposed(node: Node, value: unknown, earlier?: Result): Result {
  let failure = earlier;
  for (const member of node.allOf) {
    if (isFull(failure)) return failure;
    // A branch that fails evaluates nothing, and its properties would all be called extra.
    if (failure !== undefined && member.rule?.rest?.dependsOnValue) continue;
    // A union beside other keywords says "or null" if the whole schema admits it.
    const found =
      member.rule && !member.isReferred && value !== null ? member.rule.check(value, node) : check(member, value);
    if (found !== undefined) failure = add(failure, undefined, found);
  }
  return node.rule ? node.rule.check(value, node) : failure;
}

function checkObject(node: Node, value: Properties): Result {
  const children = node.children ?? childrenOf(node);
  const { properties } = children;
  let failure: Result;
  let index = 0;
  let isAllNamed = true;
  // Most clients send the properties in the order of the schema, and within `for…in` they are read without a search.
  for (const key in value) {
    let place = index;
    while (place < properties.length && properties[place]!.name !== key) place++;
    if (!(isAllNamed = place < properties.length)) break;
    for (; index < place; index++) failure = lookUpProperty(failure, properties[index]!, value);
    failure = checkProperty(failure, properties[index++]!, value[key]);
  }
  for (; index < properties.length; index++) failure = lookUpProperty(failure, properties[index]!, value);

  if (node.countsProperties) {
    const { minProperties, maxProperties } = node.definition;
    failure = checkCount(failure, Object.keys(value).length, minProperties, maxProperties, "property", "properties");
  }
  const hasOthers = !isAllNamed && (children.additional !== undefined || children.patterns.length > 0);
  return hasOthers || children.names !== undefined ? checkOthers(children, value, failure) : failure;
}

const lookUpProperty = (failure: Result, property: Property, value: Properties): Result =>
  checkProperty(failure, property, property.isInherited ? ownValue(value, property.name) : value[property.name]);

function checkProperty(failure: Result, { name, node, isRequired }: Property, item: unknown): Result {
  if (isFull(failure)) return failure;
  if (item !== undefined) return checkMember(failure, name, node, item);
  return isRequired && !isExcused(node) ? add(failure, name, fail("is required")) : failure;
}

/** A request need not have its `readOnly` properties, nor a reply its `writeOnly` ones. */
export const isExcused = ({ readOnly, writeOnly }: { readOnly: boolean; writeOnly: boolean }): boolean =>
  run.context.direction === "request" ? readOnly : writeOnly;

function checkOthers({ byName, patterns, additional, names }: Children, value: Properties, earlier: Result): Result {
  let failure = earlier;
  for (const key in value) {
    if (isFull(failure)) break;
    // The name comes first, so that its `maxLength` bounds the time that the patterns take.
    const misnamed = names && check(names, key);
    if (misnamed) failure = add(failure, key, wrongName(misnamed));
    if (byName.has(key) || (misnamed && patterns.length > 0)) continue;
    let isMatched = false;
    for (let index = 0; index < patterns.length; index++) {
      if (!patterns[index]!.pattern.test(key)) continue;
      isMatched = true;
      failure = checkMember(failure, key, patterns[index]!.node, value[key]);
    }
    if (!isMatched && additional) failure = checkMember(failure, key, additional, value[key]);
  }
  return failure;
}

const wrongName = (failure: Failure): Failure =>
  run.wantsVerdict ? UNLISTED : new Failure(`has a name that ${faultsOf(failure, 1)[0]!.message}`);

export function checkMember(failure: Result, key: string | number, node: Node, value: unknown): Result {
  const found = check(node, value);
  return found === undefined ? failure : add(failure, key, found);
}

function checkArray(node: Node, value: readonly unknown[]): Result {
  const { prefixItems, items } = node.children ?? childrenOf(node);
  let failure = checkCount(undefined, value.length, node.minItems, node.maxItems, "item");
  const end = items === undefined ? Math.min(prefixItems.length, value.length) : value.length;
  for (let index = 0; index < end && !isFull(failure); index++) {
    const found = check(index < prefixItems.length ? prefixItems[index]! : items!, value[index]);
    if (found !== undefined) failure = add(failure, index, found);
  }
  return failure;
}

export function checkCount(
  earlier: Result,
  count: number,
  least: number | undefined,
  most: number | undefined,
  one: string,
  many?: string,
): Result {
  let failure = earlier;
  if (least !== undefined && count < least) {
    failure = add(failure, undefined, fail(`must have at least ${counted(least, one, many)}`));
  }
  if (most !== undefined && count > most) {
    failure = add(failure, undefined, fail(`must have at most ${counted(most, one, many)}`));
  }
  return failure;
}
