/** The helpers that every template has. */
import { Code } from "../code/code.js";
import { comment, json, literal, literalWithin, name, valueKey } from "../code/escape.js";
import { camelCase, isReserved, kebabCase, pascalCase } from "../code/identifiers.js";
import { RUNTIME } from "../emit/modules/module.js";
import { compareText } from "../model/settle-names.js";
import { isOpen } from "./open-records.js";

export type ImportEnding = ".js" | ".ts" | "";

export interface ImportStyle {
  /** `@viewsmith/runtime` or what stands in for it. */
  runtime: string;
  importEnding: ImportEnding;
}

export interface BuiltInHelper {
  /** The fewest and the most arguments. */
  arity: readonly [number, number];
  /** The names of its `name=value` arguments. */
  named?: readonly string[];
  /** Whether it came after the first release. A user's helper of its name then takes its place. */
  isLater?: boolean;
  call(values: unknown[], named: Record<string, unknown>, style: ImportStyle): unknown;
}

const PLAIN_IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

function later(count: number, call: (...values: unknown[]) => unknown): BuiltInHelper {
  return { arity: [count, count], isLater: true, call: (values) => call(...values) };
}

export const BUILT_IN_HELPERS: Readonly<Record<string, BuiltInHelper>> = {
  literal: {
    arity: [1, 1],
    named: ["key", "inline"],
    call: ([value], { key, inline }) => {
      if (key) return valueKey(textOf(value));
      return inline ? literalWithin(present(value), Infinity) : literal(present(value));
    },
  },
  identifier: {
    arity: [1, 1],
    named: ["case"],
    call: ([value], named) => {
      const valid = inCase(textOf(value), named["case"]);
      return name(isReserved(valid) ? `${valid}_` : valid);
    },
  },
  comment: {
    arity: [1, Infinity],
    named: ["deprecated"],
    call: (values, { deprecated }) =>
      comment(
        values.map((value) => (value == null ? undefined : textOf(value))),
        isTruthy(deprecated),
      ),
  },
  json: {
    arity: [1, 1],
    named: ["indent"],
    isLater: true,
    call: ([value], { indent = 0 }) => {
      if (typeof indent !== "number") throw new TypeError("indent must be a number of spaces");
      return json(present(value), indent);
    },
  },
  specifier: { arity: [1, 1], call: ([value], _named, style) => specifier(textOf(value), style) },
  kebab: { arity: [1, 1], call: ([value]) => kebabCase(textOf(value)) },
  concat: { arity: [1, Infinity], call: (values) => values.map(textOf).join("") },
  camel: later(1, (text) => camelCase(textOf(text))),
  pascal: later(1, (text) => pascalCase(textOf(text))),
  snake: later(1, (text) => kebabCase(textOf(text)).replaceAll("-", "_")),
  upper: later(1, (text) => textOf(text).toUpperCase()),
  lower: later(1, (text) => textOf(text).toLowerCase()),
  trim: later(1, (text) => textOf(text).trim()),
  replace: later(3, (text, old, next) => textOf(text).split(textOf(old)).join(textOf(next))),
  split: later(2, (text, separator) => textOf(text).split(textOf(separator))),
  startsWith: later(2, (text, start) => text != null && textOf(text).startsWith(textOf(start))),
  endsWith: later(2, (text, end) => text != null && textOf(text).endsWith(textOf(end))),
  includes: later(2, (whole, part) =>
    typeof whole === "string" ? whole.includes(textOf(part)) : listOf(whole).includes(part),
  ),
  default: later(2, (value, fallback) => value ?? fallback),
  list: { arity: [1, Infinity], isLater: true, call: (values) => values },
  join: later(2, (list, separator) => listOf(list).map(textOf).join(textOf(separator))),
  first: later(1, (list) => listOf(list)[0] ?? null),
  last: later(1, (list) => listOf(list).at(-1) ?? null),
  unique: later(1, (list) => [...new Set(listOf(list))]),
  pluck: later(2, (list, field) => listOf(list).map((item) => fieldOf(item, field))),
  where: {
    arity: [2, 3],
    isLater: true,
    call: ([list, field, ...wanted]) =>
      listOf(list).filter((item) =>
        wanted.length > 0 ? fieldOf(item, field) === wanted[0] : isTruthy(fieldOf(item, field)),
      ),
  },
  sort: {
    arity: [1, 2],
    isLater: true,
    call: ([list, field]) => {
      const keyOf = (item: unknown): unknown => (field === undefined ? item : fieldOf(item, field));
      return listOf(list).toSorted((first, second) => compare(keyOf(first), keyOf(second)));
    },
  },
  eq: { arity: [2, 2], call: ([first, second]) => first === second },
  not: { arity: [1, 1], call: ([value]) => !isTruthy(value) },
  and: { arity: [2, Infinity], call: (values) => values.every(isTruthy) },
  or: { arity: [2, Infinity], call: (values) => values.some(isTruthy) },
};

/** As in Handlebars' own `if`, where an empty list is false. */
export function isTruthy(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/** A module as this project imports it: a relative one with its ending, and the runtime by the name it has here. */
function specifier(module: string, { runtime, importEnding }: ImportStyle): string {
  if (module === RUNTIME || module.startsWith(`${RUNTIME}/`)) return runtime + module.slice(RUNTIME.length);
  if (!module.startsWith(".") || module.endsWith(".json")) return module;
  const [ending = "", flavour] = /\.([cm])?[jt]sx?$/.exec(module) ?? [];
  const stem = module.slice(0, module.length - ending.length);
  return flavour ? `${stem}.${flavour}${importEnding === ".ts" ? "ts" : "js"}` : stem + importEnding;
}

function inCase(text: string, wanted: unknown): string {
  if (wanted === undefined) return PLAIN_IDENTIFIER.test(text) ? text : camelCase(text);
  if (wanted === "camel") return camelCase(text);
  if (wanted === "pascal") return pascalCase(text);
  throw new TypeError('case must be "camel" or "pascal"');
}

/** An extension that is missing counts as an empty list. */
function listOf(value: unknown): readonly unknown[] {
  if (value == null || Array.isArray(value)) return value ?? [];
  throw new TypeError(`it takes a list, but got ${typeof value === "object" ? "an object" : JSON.stringify(value)}`);
}

/** `path` is a field's name, or several with dots between. As in a template, only the description's own keys may be missing. */
function fieldOf(item: unknown, path: unknown): unknown {
  let value = item;
  let isExtension = false;
  for (const key of textOf(path).split(".")) {
    if (value == null) return value;
    isExtension ||= key.startsWith("x-");
    if (!Object.hasOwn(value, key)) {
      if (isExtension || isOpen(value)) return undefined;
      throw new TypeError(`the items have no field called ${key}`);
    }
    value = (value as Record<string, unknown>)[key];
  }
  return value;
}

function compare(first: unknown, second: unknown): number {
  if (typeof first === "number" && typeof second === "number") return first - second;
  return compareText(textOf(first ?? ""), textOf(second ?? ""));
}

function present(value: unknown): unknown {
  if (value === undefined) throw new TypeError("its argument is missing here; test for it with {{#if ...}} first");
  return value;
}

function textOf(value: unknown): string {
  if (typeof present(value) !== "object" || value instanceof Code) return String(value);
  throw new TypeError(
    `it takes text, but got ${value === null ? "null" : Array.isArray(value) ? "a list" : "an object"}`,
  );
}
