/** The helpers that every template has. */
import { Code } from "../code/code.js";
import { comment, json, literal, literalWithin, name, valueKey } from "../code/escape.js";
import { camelCase, isReserved, kebabCase, pascalCase } from "../code/identifiers.js";
import { RUNTIME } from "../emit/modules/module.js";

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
