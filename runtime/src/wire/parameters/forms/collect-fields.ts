import type { Limits } from "../../../http/limits.js";
import { unescapeForm } from "../syntax/escapes.js";
import { BROKEN_ESCAPES, refusalOf, tooDeep } from "../faults.js";
import { type FieldPlace, forEachPair } from "../syntax/pairs.js";
import { addField, addNested, type Decoder, type Fields, type Sent } from "../decode/sent.js";

/** Tells how much of a name with brackets is the field's own name: `f` of `f[a]`, or all of a declared `ids[]`. */
export type RootOf = (name: string) => string;

const BROKEN_NAME: Decoder = (_shape, state) => state.fail(BROKEN_ESCAPES);

/** Reads a query or a form. Values stay escaped, so those that nobody asks for cost nothing more. */
export function collectFields(text: string, rootOf: RootOf, limits: Limits, place: FieldPlace): Fields {
  const fields: Fields = new Map();
  forEachPair(text, limits, place, (escapedName, value) => {
    const name = unescapeForm(escapedName);
    if (name === undefined) addField(fields, escapedName, BROKEN_NAME);
    else addNamed(fields, name, value, rootOf, limits, place);
  });
  return fields;
}

/** Adds a field whose name may have keys in brackets. */
export function addNamed(
  fields: Fields,
  name: string,
  value: Sent,
  rootOf: RootOf,
  limits: Limits,
  place: FieldPlace,
): void {
  const root = name.at(-1) === "]" ? rootOf(name) : name;
  if (root === name) return addField(fields, name, value);
  const keys = name.slice(root.length + 1, -1).split("][", limits.depth + 1);
  if (keys.length > limits.depth) throw refusalOf(place, tooDeep(limits));
  addNested(fields, root, keys, value);
}

/** `nests` tells whether a field can have keys at all. If not, a name with brackets is another, undeclared one. */
export function rootsOf(declared: readonly string[], nests: (root: string) => boolean): RootOf {
  const bracketed = declared.filter((name) => name.includes("[")).sort((a, b) => b.length - a.length);
  return (name) => {
    const root = bracketed.find((own) => name === own || name.startsWith(`${own}[`)) ?? name.split("[", 1)[0];
    return root && nests(root) ? root : name;
  };
}
