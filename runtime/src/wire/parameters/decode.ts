import { type Outcome, parseJson } from "../bodies/json.js";
import type { Shape } from "../operation.js";
import { findFaults } from "../../validation/validator.js";
import { BROKEN_ESCAPES, indexTooHigh, nestFaults, REPEATED } from "./faults.js";
import { splitPair } from "./lookup.js";
import { getOwn, setOwn } from "./own-property.js";
import type { Reading } from "./reading.js";
import { decodeScalar } from "./scalars.js";
import { addField, type Fields, type Sent } from "./sent.js";
import {
  isList,
  isText,
  type ListShape,
  type ObjectShape,
  objectsOf,
  readingsOf,
  resolve,
  type ResolvedShape,
  type UnionShape,
} from "./shapes.js";
import { splitItems, type Syntax } from "./syntax.js";

type Collected = string | Sent[] | Fields;

const NOT_A_LIST = "must be an array";
const NOT_AN_OBJECT = "must be an object";
const ITEM: Syntax = { item: true };
const JSON_ITEM: Syntax = { item: true, json: "field" };

/** Makes a typed value of what was sent, and notes in `reading` what does not fit the shape. */
export function decode(sent: Sent, declared: Shape, reading: Reading, syntax?: Syntax): unknown {
  if (syntax?.json === "value")
    return typeof sent === "string" ? decodeJson(sent, "any", reading) : reading.fail(REPEATED);
  const shape = resolve(declared);
  if (typeof shape === "object" && "anyOf" in shape) return decodeUnion(sent, shape, reading, syntax);
  if (typeof sent === "function") return sent(shape, reading, syntax);
  if (typeof shape === "object") {
    return "items" in shape ? decodeList(sent, shape, reading, syntax) : decodeObject(sent, shape, reading, syntax);
  }
  if (typeof sent === "string")
    return syntax?.json ? decodeJson(sent, shape, reading) : decodeScalar(sent, shape, reading);
  if (shape !== "any")
    return reading.fail(Array.isArray(sent) && sent.length > 1 ? REPEATED : "must be a single value");
  const counts = Array.isArray(sent) || (sent.size > 0 && [...sent.keys()].every((_, index) => sent.has(`${index}`)));
  return decode(sent, counts ? { items: "any" } : { properties: {} }, reading, syntax);
}

function decodeIn(key: string | number, sent: Sent, shape: Shape, reading: Reading, syntax?: Syntax): unknown {
  const known = reading.faults?.length ?? 0;
  const value = decode(sent, shape, reading, syntax);
  nestFaults(reading.faults, known, key);
  return value;
}

/** Notes an outcome's faults, and gives its value. */
function take({ value, faults = [] }: Outcome, reading: Reading): unknown {
  for (const { message, pointer } of faults) reading.fail(message, value, pointer);
  return value;
}

function decodeJson(sent: string, shape: ResolvedShape, reading: Reading): unknown {
  const text = reading.unescape(sent);
  if (text === undefined) return reading.fail(BROKEN_ESCAPES);
  const outcome = parseJson(text, reading.limits, reading.bigints);
  const { value, faults } = outcome;
  // A string field that is declared as JSON mostly holds a document's text, not a quoted string.
  if (shape === "string") return typeof value === "string" ? value : text;
  if (typeof shape === "object" && !faults) {
    if (isList(shape) !== Array.isArray(value) || typeof value !== "object" || value === null) {
      return reading.fail(isList(shape) ? NOT_A_LIST : NOT_AN_OBJECT);
    }
  }
  return take(outcome, reading);
}

function decodeList(sent: Collected, shape: ListShape, reading: Reading, syntax?: Syntax): unknown {
  let items: Sent[];
  if (sent instanceof Map) {
    const keys = [...sent.keys()];
    if (!keys.every((key) => /^(?:0|[1-9]\d*)$/.test(key))) return reading.fail(NOT_A_LIST);
    if (keys.some((key) => Number(key) >= reading.limits.fields)) return reading.fail(indexTooHigh(reading.limits));
    items = keys.sort((a, b) => Number(a) - Number(b)).map((key) => sent.get(key)!);
  } else if (typeof sent === "string" && (syntax?.item || isJsonList(sent, shape, syntax))) {
    return decodeJson(sent, shape, reading);
  } else {
    items = typeof sent === "string" ? [sent] : sent;
    const separator = syntax?.separator;
    if (separator) {
      const ofText = (shape.prefixItems ?? [shape.items]).some(isText);
      items = items.flatMap((item) =>
        typeof item === "string" ? splitItems(item, separator, reading.unescape, ofText) : item,
      );
    }
  }
  const itemSyntax = syntax?.json ? JSON_ITEM : ITEM;
  const list: unknown[] = [];
  for (let index = 0; index < items.length; index++) {
    list.push(decodeIn(index, items[index]!, shape.prefixItems?.[index] ?? shape.items, reading, itemSyntax));
  }
  return list;
}

/** Where each item would be JSON, clients also send the whole list as one JSON text. */
function isJsonList(sent: string, shape: ListShape, syntax: Syntax | undefined): boolean {
  if (!/^\s*(?:\[|%5b)/i.test(sent)) return false;
  const readings = readingsOf(shape.items);
  return syntax?.json ? !readings.some(isList) : objectsOf(shape.items).length === readings.length;
}

function decodeObject(sent: Collected, shape: ObjectShape, reading: Reading, syntax?: Syntax): unknown {
  if (Array.isArray(sent)) return reading.fail(sent.length > 1 ? REPEATED : NOT_AN_OBJECT);
  if (typeof sent === "string") {
    if (!syntax?.separator) return decodeJson(sent, shape, reading);
    const ofText = [...Object.values(shape.properties), shape.rest ?? "null"].some(isText);
    const items = splitItems(sent, syntax.separator, reading.unescape, ofText);
    const complete = syntax.assigns ? items.every((item) => item.includes("=")) : items.length % 2 === 0;
    if (!complete) return reading.fail("must be pairs of a name and a value");
    sent = new Map();
    for (let index = 0; index < items.length; index++) {
      const [escapedName, value] = syntax.assigns ? splitPair(items[index]!) : [items[index]!, items[++index]!];
      const name = reading.unescape(escapedName);
      if (name === undefined) return reading.fail(BROKEN_ESCAPES);
      addField(sent, name, value);
    }
  }
  const object: Record<string, unknown> = {};
  for (const [name, member] of sent) {
    const memberShape = getOwn(shape.properties, name) ?? shape.rest ?? "any";
    setOwn(object, name, decodeIn(name, member, memberShape, reading, syntax?.members?.get(name)));
  }
  return object;
}

function decodeUnion(sent: Sent, shape: UnionShape, reading: Reading, syntax?: Syntax): unknown {
  if (!(sent instanceof Map)) return take(chooseReading(sent, shape, reading, syntax), reading);
  reading.unions ??= new Map();
  const outcomes = reading.unions.get(shape) ?? new Map<Sent, Outcome>();
  reading.unions.set(shape, outcomes);
  if (!outcomes.has(sent)) outcomes.set(sent, chooseReading(sent, shape, reading, syntax));
  return take(outcomes.get(sent)!, reading);
}

/**
 * The first reading that validates. Failing that, the first that decodes, whose faults the value's own validator will
 * name; failing that, the one that got furthest.
 */
function chooseReading(sent: Sent, shape: UnionShape, reading: Reading, syntax?: Syntax): Outcome {
  const earlier = reading.faults;
  const reach = ({ faults }: Outcome): number => faults?.[0]!.pointer.length ?? Infinity;
  let best: Outcome | undefined;
  for (const { shape: option, validate } of shape.anyOf) {
    reading.faults = undefined;
    const outcome: Outcome = { value: decode(sent, option, reading, syntax), faults: reading.faults };
    const valid = !outcome.faults && !(validate && findFaults(validate, outcome.value, reading.validation));
    if (valid || !best || reach(outcome) > reach(best)) best = outcome;
    if (valid) break;
  }
  reading.faults = earlier;
  return best ?? { value: "", faults: [{ pointer: "", message: "must not be given" }] };
}
