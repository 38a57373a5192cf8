/** The helpers as Handlebars calls them: whatever goes wrong in one is an error at its place in the template. */
import type { HelperDelegate, HelperOptions } from "handlebars";
import { Code } from "../code/code.js";
import { ViewsmithError } from "../diagnostics/diagnostic.js";
import { isOpen } from "./open-records.js";
import { suggestion, type TemplateFile, templateFault } from "./template-faults.js";
import { BUILT_IN_HELPERS, type ImportStyle, isTruthy } from "./template-helpers.js";

/** A Handlebars helper: it gets the template's arguments and then Handlebars' options, and must not be async. */
export type TemplateHelper = (this: never, ...values: never[]) => unknown;

type Options = HelperOptions & { loc: hbs.AST.SourceLocation };

export interface HelperSetting {
  style: ImportStyle;
  own: Readonly<Record<string, TemplateHelper>>;
  /** By the source name that each was parsed with. */
  templates: ReadonlyMap<string, TemplateFile>;
  partials: ReadonlySet<string>;
  each: HelperDelegate;
}

export function checkedHelpers({
  style,
  own,
  templates,
  partials,
  each,
}: HelperSetting): Record<string, HelperDelegate> {
  const fail = ({ loc }: Options, message: string, hint?: string): never => {
    throw new ViewsmithError([templateFault(templates.get(loc.source)!, loc.start, message, hint)]);
  };
  const guarded = (
    name: string,
    call: (self: unknown, values: unknown[], options: Options) => unknown,
  ): HelperDelegate =>
    function (this: unknown, ...values: unknown[]): unknown {
      const options = values.pop() as Options;
      try {
        return call(this, values, options);
      } catch (error) {
        if (error instanceof ViewsmithError) throw error;
        return fail(options, `The helper ${name} failed: ${(error as Error | undefined)?.message ?? String(error)}`);
      }
    };

  const helpers: Record<string, HelperDelegate> = {
    $field(start: unknown, ...keys: unknown[]): unknown {
      const options = keys.pop() as Options;
      let value = start;
      let isExtension = false;
      for (const key of keys as string[]) {
        if (value == null) return value;
        if (Object.hasOwn(value, key)) value = (value as Record<string, unknown>)[key];
        else if (isExtension || isOpen(value) || (key.startsWith("x-") && isExtensions(value))) return undefined;
        else fail(options, `There is no field called ${key} here`, fieldHint(key, value));
        isExtension ||= key.startsWith("x-");
      }
      return value;
    },

    $print(value: unknown, indent: string, ownsLine: string, path: string, options: Options): string {
      if (value === undefined && path !== "") {
        fail(options, `${path} is missing here`, `Test for it first: {{#if ${path}}}.`);
      }
      let text = typeof value === "string" ? value : printed(value);
      if (text === undefined)
        return fail(options, `${path || "The result"} is not text`, "Give it to literal, or choose one of its fields.");
      if (value instanceof Code) {
        if (text === "") return "";
        if (indent !== "") text = text.replace(/\n(?!\n)/g, `\n${indent}`);
      }
      return ownsLine ? `${indent}${text}\n` : text;
    },

    /** A block on a value, as in Mustache. */
    $section(this: unknown, value: unknown, options: Options): unknown {
      if (Array.isArray(value)) return each.call(this, value, options);
      return isTruthy(value) ? options.fn(value === true ? this : value) : options.inverse(this);
    },

    $partial(name: unknown, options: Options): unknown {
      if (typeof name === "string" && partials.has(name)) return name;
      return fail(
        options,
        `There is no partial called ${String(name)}`,
        suggestion(String(name), partials, PARTIAL_HINT),
      );
    },
  };
  for (const [name, { call }] of Object.entries(BUILT_IN_HELPERS)) {
    helpers[name] = guarded(name, (_self, values, options) => call(values, options.hash, style));
  }
  for (const [name, helper] of Object.entries(own)) {
    helpers[name] = guarded(name, (self, values, options) => {
      const result: unknown = Reflect.apply(helper, self, [...values, options]);
      const promise = result as Promise<unknown> | undefined;
      if (typeof promise?.then !== "function") return result;
      // Its rejection would otherwise end the process before the error below is shown.
      promise.then(undefined, () => undefined);
      throw new TypeError("it returned a promise, but helpers cannot be async");
    });
  }
  return helpers;
}

export const PARTIAL_HINT = "A partial of your own is a file in partials/, and is included by its name without .hbs.";

function isExtensions(value: unknown): boolean {
  return isRecord(value) && Object.keys(value).every((key) => key.startsWith("x-"));
}

function isRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Code);
}

function fieldHint(key: string, value: unknown): string {
  if (!isRecord(value))
    return `This is ${Array.isArray(value) ? "a list" : "a plain value"}; ../ leads to the context around it.`;
  if (key.startsWith("x-") && "extensions" in value) return `Did you mean extensions.${key}?`;
  return suggestion(key, Object.keys(value), `The fields here are ${Object.keys(value).join(", ")}.`);
}

/** Undefined for a value that has no text of its own. */
function printed(value: unknown): string | undefined {
  if (value == null) return "";
  if (typeof value === "function" || (typeof value === "object" && typeof value.toString !== "function"))
    return undefined;
  if (value instanceof Code) return value.toString();
  if (Array.isArray(value)) return value.every((item) => printed(item) !== undefined) ? String(value) : undefined;
  const text = String(value);
  return text === "[object Object]" ? undefined : text;
}
