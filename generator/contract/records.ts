/** Finds things in the bodies of replies, whatever wraps them, and compares two readings of one thing. */
import { isDeepStrictEqual } from "node:util";
import type { Json } from "../load/document.js";
import { isJsonObject, type JsonObject, type Path, valueAt } from "../values/parts.js";
import type { Binding, Exchange } from "./exchange.js";
import { isUnique, isWrapper, keyOf } from "./names.js";

export interface Node {
  path: Path;
  value: Json;
}

const MAX_DEPTH = 8;

/** Every value within a value, the shallowest first. */
export function nodesOf(value: Json | undefined): Node[] {
  const nodes: Node[] = value === undefined ? [] : [{ path: [], value }];
  for (const { path, value: outer } of nodes) {
    if (typeof outer !== "object" || outer === null || path.length === MAX_DEPTH) continue;
    const members = Array.isArray(outer) ? (outer as Json[]).entries() : Object.entries(outer);
    for (const [key, inner] of members) nodes.push({ path: [...path, key], value: inner });
  }
  return nodes;
}

export const isScalar = (value: Json | undefined): value is string | number =>
  typeof value === "string" || typeof value === "number";

export const isDate = (value: Json | undefined): value is string =>
  typeof value === "string" && /^\d{4}-\d\d-\d\d/.test(value);

/** The paths of the value itself and of each object within that may be the thing itself: `data`, then `attributes`. */
export function layersOf(value: Json | undefined, noun: string): Path[] {
  const layers: Path[] = [];
  for (let path: Path = [], layer = value; isJsonObject(layer); layer = valueAt(value, path)) {
    layers.push(path);
    const keys = Object.keys(layer);
    const objects = keys.filter((key) => isJsonObject(valueAt(layer, [key])));
    const key = objects.find((one) => isWrapper(one) || keyOf(one) === noun || keys.length === 1);
    if (key === undefined) break;
    path = [...path, key];
  }
  return layers;
}

const objectsIn = (value: Json | undefined): JsonObject[] =>
  nodesOf(value)
    .map((node) => node.value)
    .filter(isJsonObject);

/**
 * The object in a body that is the bound thing: it has its id under the same name. Unless it `mayHaveChanged`, it must
 * also agree on its texts, as another kind of thing may have the same id.
 */
export function recordIn(
  body: Json | undefined,
  { value, from }: Binding,
  mayHaveChanged: boolean = false,
): JsonObject | undefined {
  const idIn = (object: JsonObject): string | undefined =>
    Object.keys(object).find((key) => isUnique(key) && isScalar(object[key]) && `${object[key]}` === `${value}`);
  const made = objectsIn(from?.json).find(idIn);
  const facts = made ?? objectsIn(from?.sent["body"]).at(-1) ?? {};
  return objectsIn(body).find((object) => {
    const id = idIn(object);
    if (id === undefined || (made && id !== idIn(made))) return false;
    const common = Object.keys(object).filter((key) => key !== id && facts[key] !== undefined);
    const texts = common.filter((key) => typeof facts[key] === "string" && !isDate(facts[key]));
    return common.length > 0 && (mayHaveChanged || texts.every((key) => object[key] === facts[key]));
  });
}

/** Whether a reply holds a text that was made for one of these requests, and that its own request did not name. */
export function repeatsText(reply: Exchange, writes: readonly Exchange[]): boolean {
  const asked = new Set(nodesOf(reply.sent).map(({ value }) => value));
  const held = new Set(nodesOf(reply.json).map(({ value }) => value));
  return writes.some(({ step, sent }) => {
    const bound = new Set([...step.bindings.values()].map(({ value }) => value));
    return nodesOf(sent["body"]).some(({ path, value }) => {
      const isRare = typeof value === "string" && value.length >= 8 && /\d{4}/.test(value) && !isDate(value);
      const isMade = value !== valueAt(step.input["body"], path) && !bound.has(value);
      return isRare && isMade && held.has(value) && !asked.has(value);
    });
  });
}

/** The places at which two values differ. A timestamp that has only moved on is no difference. */
export function differences(before: Json | undefined, after: Json | undefined, path: Path = []): Path[] {
  const isLists = Array.isArray(before) && Array.isArray(after) && before.length === after.length;
  if (!isLists && !(isJsonObject(before) && isJsonObject(after))) {
    const isClock = isDate(before) && isDate(after) && Math.abs(Date.parse(after) - Date.parse(before)) < 3_600_000;
    return isClock || isDeepStrictEqual(before, after) ? [] : [path];
  }
  const keys = new Set([...Object.keys(before as object), ...Object.keys(after as object)]);
  return [...keys].flatMap((key) =>
    differences(valueAt(before, [key]), valueAt(after, [key]), [...path, isLists ? Number(key) : key]),
  );
}

/** Its JSON, or else its text. */
export const bodyOf = ({ json, text }: Exchange): Json => json ?? text;
