import type { DecodeState } from "./decode-state.js";
import type { Syntax } from "../syntax/styles.js";
import type { ResolvedShape } from "./shapes.js";

/**
 * What a client sent under one name, before a shape gives it meaning: text that is still escaped, a list where the
 * name was repeated, a map where it had keys in brackets, or something that decodes itself, such as a multipart part.
 */
export type Sent = string | Sent[] | Fields | Decoder;

/** A map and no object, so that no name can reach a prototype. */
export type Fields = Map<string, Sent>;

export type Decoder = (shape: ResolvedShape, state: DecodeState, syntax: Syntax | undefined) => unknown;

export function addField(fields: Fields, name: string, value: Sent): void {
  const present = fields.get(name);
  if (Array.isArray(present)) present.push(value);
  else fields.set(name, present === undefined ? value : [present, value]);
}

/**
 * Adds `name[a][b]=value`. An empty key appends to a list; as in Rails, `name[][a]` fills the list's last object until
 * that has an `a`.
 */
export function addNested(fields: Fields, name: string, keys: readonly string[], value: Sent): void {
  let appends = false;
  for (const [index, key] of keys.entries()) {
    if (key === "") {
      if (!fields.has(name)) fields.set(name, []);
      appends = true;
      continue;
    }
    const present = fields.get(name);
    let inner = Array.isArray(present) ? present.at(-1) : present;
    if (!(inner instanceof Map) || (appends && holds(inner, keys.slice(index)))) {
      addField(fields, name, (inner = new Map()));
    }
    fields = inner;
    name = key;
    appends = false;
  }
  addField(fields, name, value);
}

function holds(fields: Fields, keys: readonly string[]): boolean {
  let inner: Sent | undefined = fields;
  for (const key of keys) inner = inner instanceof Map ? inner.get(key) : undefined;
  return inner !== undefined;
}
