/** Rules for the values in a configuration. Each names what is wrong with a value, and what was likely meant. */
import { closest } from "../diagnostics/closest.js";
import { ViewsmithError } from "../diagnostics/diagnostic.js";

export interface Mistake {
  /** The keys that lead to the value. */
  path: readonly string[];
  code: "unknown-option" | "invalid-option";
  message: string;
  hint?: string;
}

export type Rule = (value: unknown, path: readonly string[]) => Mistake[];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "a list";
  return isRecord(value) ? "an object" : String(value);
}

function label(path: readonly string[]): string {
  return path.length === 0 ? "The configuration" : `"${path.join(".")}"`;
}

function wrong(value: unknown, path: readonly string[], wanted: string, hint?: string): Mistake[] {
  const found = value === undefined ? "but it is missing" : `not ${describe(value)}`;
  const message = `${label(path)} must be ${wanted}, ${found}.`;
  return [{ path, code: "invalid-option", message, ...(hint !== undefined && { hint }) }];
}

function suggestion(word: string, candidates: readonly string[]): string | undefined {
  const match = candidates.includes(word) ? word : closest(word, candidates);
  return match === undefined ? undefined : `Did you mean "${match}"?`;
}

export function satisfying(wanted: string, test: (value: unknown) => boolean): Rule {
  return (value, path) => (test(value) ? [] : wrong(value, path, wanted));
}

export const text: Rule = satisfying("a text that is not empty", (value) => typeof value === "string" && value !== "");
export const flag: Rule = satisfying("true or false", (value) => typeof value === "boolean");
export const count: Rule = satisfying(
  "a whole number above 0",
  (value) => Number.isInteger(value) && Number(value) > 0,
);
export const callable: Rule = satisfying("a function", (value) => typeof value === "function");

export function oneOf(...choices: readonly string[]): Rule {
  // Loading the locale's data would add to the start of every command.
  const wanted = (): string => new Intl.ListFormat("en-GB", { type: "disjunction" }).format(choices.map(describe));
  return (value, path) => {
    if (typeof value !== "string") return wrong(value, path, wanted());
    return choices.includes(value) ? [] : wrong(value, path, wanted(), suggestion(value, choices));
  };
}

export function listOf(item: Rule): Rule {
  return (value, path) => {
    if (Array.isArray(value)) return value.flatMap((entry, index) => item(entry, [...path, String(index)]));
    return wrong(value, path, "a list", typeof value === "string" ? `Did you mean [${describe(value)}]?` : undefined);
  };
}

export function mapOf(item: Rule): Rule {
  return (value, path) =>
    isRecord(value)
      ? Object.entries(value).flatMap(([key, entry]) => item(entry, [...path, key]))
      : wrong(value, path, "an object");
}

export interface FieldOptions {
  required?: readonly string[];
  /** What other tools call an option, and our name for it. */
  synonyms?: ReadonlyMap<string, string>;
}

export function fields(rules: Readonly<Record<string, Rule>>, { required = [], synonyms }: FieldOptions = {}): Rule {
  const known = Object.keys(rules);
  const unknown = (key: string, path: readonly string[]): Mistake => ({
    path: [...path, key],
    code: "unknown-option",
    message: `${label([...path, key])} is not an option.`,
    hint: suggestion(synonyms?.get(key) ?? key, known) ?? `The options are ${known.join(", ")}.`,
  });
  return (value, path) => {
    if (!isRecord(value)) return wrong(value, path, "an object");
    return [...new Set([...Object.keys(value), ...required])].flatMap((key) => {
      const rule = Object.hasOwn(rules, key) ? rules[key] : undefined;
      if (rule === undefined) return [unknown(key, path)];
      return value[key] === undefined && !required.includes(key) ? [] : rule(value[key], [...path, key]);
    });
  };
}

/** Throws for mistakes that have no file to point at. */
export function refuse(mistakes: readonly Mistake[]): void {
  if (mistakes.length === 0) return;
  throw new ViewsmithError(mistakes.map(({ path: _path, ...mistake }) => ({ severity: "error", ...mistake })));
}
