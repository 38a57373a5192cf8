import { isObject, own, type RawObject, type Version } from "../raw.js";
import type { References } from "../references/references.js";
import type { SchemaReader } from "../schemas/schema-reader.js";
import type { SourceReporter } from "../source-reporter.js";
import { wrongTypeMessage } from "../structure/checks.js";

/** What the readers of paths, operations and their parts share. */
export interface ReadContext {
  version: Version;
  root: RawObject;
  references: References;
  schemas: SchemaReader;
  reporter: SourceReporter;
}

/** The object at `holder[key]`, with references followed. Anything else there is an error, unless it is empty. */
export function objectAt(holder: object, key: string, context: ReadContext): RawObject | undefined {
  const value = context.references.follow(own(holder, key));
  if (!isObject(value)) return refuse("an object", value, holder, key, context);
  if (value["$ref"] !== null) return value;
  const hint = "In YAML, # starts a comment: put the reference in quotes.";
  context.reporter.error({ code: "invalid-value", message: "This $ref is empty.", hint, node: value, key: "$ref" });
  return undefined;
}

/** Likewise for a list. */
export function listAt(holder: object, key: string, context: ReadContext): readonly unknown[] | undefined {
  const value = context.references.follow(own(holder, key));
  if (Array.isArray(value)) return value;
  // Tools written in PHP and Lua cannot tell an empty list from an empty object.
  return isObject(value) && Object.keys(value).length === 0 ? [] : refuse("a list", value, holder, key, context);
}

/** For an object that the generated code can do without, where a fault is only the survey's warning. */
export function optionalObjectAt(holder: unknown, key: string, context: ReadContext): RawObject | undefined {
  const value = context.references.follow(own(holder, key), "warning");
  return isObject(value) ? value : undefined;
}

function refuse(wanted: string, value: unknown, node: object, key: string, { reporter }: ReadContext): undefined {
  if (value === undefined || value === null || (Array.isArray(value) && value.length === 0)) return undefined;
  reporter.error({ code: "invalid-value", message: wrongTypeMessage(wanted, value, node, key), node, key });
  return undefined;
}

/** Has `read` run once for each object, however many operations share it. */
export function once<T>(
  read: (node: RawObject, context: ReadContext) => T,
): (node: RawObject, context: ReadContext) => T {
  const results = new WeakMap<RawObject, T>();
  return (node, context) => {
    if (!results.has(node)) results.set(node, read(node, context));
    return results.get(node)!;
  };
}
