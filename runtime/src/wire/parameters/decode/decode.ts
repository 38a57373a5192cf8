import { type Outcome, parseJson } from "../../bodies/json.js";
import type { Shape } from "../../operation.js";
import { groupOf } from "../../../validation/fault-groups.js";
import { pointerTo } from "../../../validation/pointer.js";
import { matchesBranch, remembering } from "../../../validation/memory.js";
import { BROKEN_ESCAPES, indexTooHigh, nestFaults, REPEATED } from "../faults.js";
import { splitPair } from "../syntax/lookup.js";
import { getOwn, setOwn } from "../own-property.js";
import type { DecodeState } from "./decode-state.js";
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
import { splitItems, type Syntax } from "../syntax/styles.js";

type Collected = string | Sent[] | Fields;

/** What a blank field decodes to where empty text is no value, and so does a list or an object of nothing else. */
export const ABSENT: unique symbol = Symbol("absent");

const NOT_SINGLE = "must be a single value";
const NOT_A_LIST = "must be an array";
const NOT_AN_OBJECT = "must be an object";
const ITEM: Syntax = { item: true };
const JSON_ITEM: Syntax = { item: true, json: "field" };

/** Makes a typed value of what was sent, and notes in `state` what does not fit the shape. */
export function decode(sent: Sent, declared: Shape, state: DecodeState, syntax?: Syntax): unknown {
  if (syntax?.json === "value")
    return typeof sent === "string" ? decodeJson(sent, "any", state) : notSingle(sent, state);
  const shape = resolve(declared);
  const { outcomes } = state;
  if (!outcomes || !(sent instanceof Map)) return decodeAs(sent, shape, state, syntax);
  const known = outcomes.get(shape) ?? new Map<Sent, Outcome>();
  outcomes.set(shape, known);
  if (!known.has(sent)) known.set(sent, attempt(sent, shape, state, syntax));
  return take(known.get(sent)!, state);
}

/** Decodes without noting the faults. */
function attempt(sent: Sent, shape: ResolvedShape, state: DecodeState, syntax?: Syntax): Outcome {
  const earlier = state.faults;
  state.faults = undefined;
  const outcome: Outcome = { value: decodeAs(sent, shape, state, syntax), faults: state.faults };
  state.faults = earlier;
  return outcome;
}

function decodeAs(sent: Sent, shape: ResolvedShape, state: DecodeState, syntax?: Syntax): unknown {
  if (typeof shape === "object" && "anyOf" in shape) return decodeUnion(sent, shape, state, syntax);
  if (typeof sent === "function") return sent(shape, state, syntax);
  if (typeof shape === "object") {
    return "items" in shape ? decodeList(sent, shape, state, syntax) : decodeObject(sent, shape, state, syntax);
  }
  if (sent === "" && shape === "file") return ABSENT;
  // What a browser sends for a ticked checkbox that has no `value`.
  if (sent === "on" && shape === "boolean" && state.refused?.has(state.pointer)) return true;
  if (typeof sent === "string") return syntax?.json ? decodeJson(sent, shape, state) : decodeScalar(sent, shape, state);
  if (shape !== "any") return notSingle(sent, state);
  const counts = Array.isArray(sent) || (sent.size > 0 && [...sent.keys()].every((_, index) => sent.has(`${index}`)));
  return decodeAs(sent, counts ? { items: "any" } : { properties: {} }, state, syntax);
}

function notSingle(sent: Sent, state: DecodeState): unknown {
  return state.fail(Array.isArray(sent) && sent.length > 1 ? REPEATED : NOT_SINGLE);
}

/** Decodes a member or an item. A blank is absent where an earlier reading refused it. */
function decodeIn(key: string | number, sent: Sent, shape: Shape, state: DecodeState, syntax?: Syntax): unknown {
  const { refused, pointer } = state;
  if (!refused) return decode(sent, shape, state, syntax);
  state.pointer += pointerTo(key);
  const value = sent === "" && refused.has(state.pointer) ? ABSENT : decode(sent, shape, state, syntax);
  state.pointer = pointer;
  return value;
}

/** Notes an outcome's faults, and gives its value. */
function take({ value, faults }: Outcome, state: DecodeState): unknown {
  if (faults) state.note(groupOf("", faults));
  return value;
}

function decodeJson(sent: string, shape: ResolvedShape, state: DecodeState): unknown {
  const text = state.unescape(sent);
  if (text === undefined) return state.fail(BROKEN_ESCAPES);
  const outcome = parseJson(text, state.limits, state.bigints);
  const { value, faults } = outcome;
  // A string field that is declared as JSON mostly holds a document's text, not a quoted string.
  if (shape === "string") return typeof value === "string" ? value : text;
  if (typeof shape === "object" && !faults) {
    if (isList(shape) !== Array.isArray(value) || typeof value !== "object" || value === null) {
      return state.fail(isList(shape) ? NOT_A_LIST : NOT_AN_OBJECT);
    }
  }
  return take(outcome, state);
}

function decodeList(sent: Collected, shape: ListShape, state: DecodeState, syntax?: Syntax): unknown {
  let items: Sent[];
  if (sent instanceof Map) {
    const keys = [...sent.keys()];
    if (!keys.every((key) => /^(?:0|[1-9]\d*)$/.test(key))) return state.fail(NOT_A_LIST);
    if (keys.some((key) => Number(key) >= state.limits.fields)) return state.fail(indexTooHigh(state.limits));
    items = keys.sort((a, b) => Number(a) - Number(b)).map((key) => sent.get(key)!);
  } else if (typeof sent === "string" && (syntax?.item || isJsonList(sent, shape, syntax))) {
    return decodeJson(sent, shape, state);
  } else if (typeof sent === "string" && !syntax?.separator && isJoinedObjects(sent, shape)) {
    return decodeJson(`[${sent}]`, shape, state);
  } else {
    items = typeof sent === "string" ? [sent] : sent;
    const separator = syntax?.separator;
    if (separator) {
      const ofText = (shape.prefixItems ?? [shape.items]).some(isText);
      items = items.flatMap((item) =>
        typeof item === "string" ? splitItems(item, separator, state.unescape, ofText) : item,
      );
    }
  }
  const itemSyntax = syntax?.json ? JSON_ITEM : ITEM;
  // A gap between separators is no blank field, and leaving one out of a tuple would move the others.
  const mayBeBlank = !syntax?.separator && !shape.prefixItems;
  const list: unknown[] = [];
  for (let index = 0; index < items.length; index++) {
    const known = state.faults?.length ?? 0;
    const item = decodeIn(index, items[index]!, shape.prefixItems?.[index] ?? shape.items, state, itemSyntax);
    if (item !== ABSENT) list.push(item);
    else if (!mayBeBlank) list.push(state.fail("must not be blank"));
    nestFaults(state.faults, known, list.length - 1);
  }
  return list.length === 0 && items.length > 0 ? ABSENT : list;
}

/** Where each item would be JSON, clients also send the whole list as one JSON text. */
function isJsonList(sent: string, shape: ListShape, syntax: Syntax | undefined): boolean {
  if (!/^\s*(?:\[|%5b)/i.test(sent)) return false;
  const readings = readingsOf(shape.items);
  return syntax?.json ? !readings.some(isList) : objectsOf(shape.items).length === readings.length;
}

/** Swagger UI joins the objects of a list with commas, in one field. One object alone is the same list either way. */
function isJoinedObjects(sent: string, shape: ListShape): boolean {
  return /^\s*(?:\{|%7b)/i.test(sent) && objectsOf(shape.items).length === readingsOf(shape.items).length;
}

function decodeObject(sent: Collected, shape: ObjectShape, state: DecodeState, syntax?: Syntax): unknown {
  if (Array.isArray(sent)) return state.fail(sent.length > 1 ? REPEATED : NOT_AN_OBJECT);
  if (typeof sent === "string") {
    if (!syntax?.separator) return decodeJson(sent, shape, state);
    const ofText = [...Object.values(shape.properties), shape.rest ?? "null"].some(isText);
    const items = splitItems(sent, syntax.separator, state.unescape, ofText);
    const complete = syntax.assigns ? items.every((item) => item.includes("=")) : items.length % 2 === 0;
    if (!complete) return state.fail("must be pairs of a name and a value");
    sent = new Map();
    for (let index = 0; index < items.length; index++) {
      const [escapedName, value] = syntax.assigns ? splitPair(items[index]!) : [items[index]!, items[++index]!];
      const name = state.unescape(escapedName);
      if (name === undefined) return state.fail(BROKEN_ESCAPES);
      addField(sent, name, value);
    }
  }
  const object: Record<string, unknown> = {};
  let blanks = 0;
  for (const [name, member] of sent) {
    const memberShape = getOwn(shape.properties, name) ?? shape.rest ?? "any";
    const known = state.faults?.length ?? 0;
    const value = decodeIn(name, member, memberShape, state, syntax?.members?.get(name));
    nestFaults(state.faults, known, name);
    if (value === ABSENT) blanks++;
    else setOwn(object, name, value);
  }
  return blanks > 0 && blanks === sent.size ? ABSENT : object;
}

function decodeUnion(sent: Sent, shape: UnionShape, state: DecodeState, syntax?: Syntax): unknown {
  if (sent instanceof Map) state.outcomes ??= new Map();
  const outcome = remembering(() => chooseReading(sent, shape, state, syntax));
  return take(outcome, state);
}

/**
 * The first reading that validates. Failing that, the first that decodes, whose faults the value's own validator will
 * name; failing that, the one that got furthest.
 */
function chooseReading(sent: Sent, shape: UnionShape, state: DecodeState, syntax?: Syntax): Outcome {
  const reach = ({ faults }: Outcome): number => faults?.[0]!.pointer.length ?? Infinity;
  let best: Outcome | undefined;
  for (const { shape: option, validate } of shape.anyOf) {
    const outcome = attempt(sent, resolve(option), state, syntax);
    const valid =
      !outcome.faults &&
      (outcome.value === ABSENT || !validate || matchesBranch(validate, outcome.value, state.validation));
    if (valid || !best || reach(outcome) > reach(best)) best = outcome;
    if (valid) break;
  }
  return best ?? { value: "", faults: [{ pointer: "", message: "must not be given" }] };
}
