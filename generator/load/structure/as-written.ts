import { itemsOf, type RawObject, setOwn, shown } from "../raw.js";
import type { SourceReporter } from "../source-reporter.js";

/** Where text is wanted, a number or flag for want of quotes becomes its text again: `010` and `1.10` keep their digits. */
export function restoreText(holder: object, key: string, reporter: SourceReporter): string | undefined {
  const value = (holder as RawObject)[key];
  if (typeof value !== "number" && typeof value !== "boolean") return undefined;
  const text = reporter.spellingAt(holder, key);
  setOwn(holder as Record<string, unknown>, key, text);
  return text;
}

function restoreEach(list: unknown, reporter: SourceReporter): (string | undefined)[] {
  return itemsOf(list).map((_, index) => restoreText(list as object, String(index), reporter));
}

/** `restoreText` for one keyword of a schema in YAML, or of a Swagger 2.0 parameter. */
export function restoreKeyword(schema: RawObject, key: string, reporter: SourceReporter): void {
  if (key === "title" || key === "description" || key === "pattern" || key === "format") {
    restoreText(schema, key, reporter);
  } else if (key === "required") {
    restoreEach(schema[key], reporter);
  } else if (key === "dependentRequired") {
    for (const names of Object.values(Object(schema[key]))) restoreEach(names, reporter);
  } else if (key === "example" || key === "examples") {
    if (isText(schema))
      void (key === "example" ? restoreText(schema, key, reporter) : restoreEach(schema[key], reporter));
  } else if ((key === "enum" || key === "const" || key === "default") && isText(schema)) {
    // Through an alias, the same list may also be the enum of a number.
    const list = schema[key];
    if (key === "enum" && Array.isArray(list) && list.some((item) => typeof item !== "string"))
      setOwn(schema as Record<string, unknown>, key, reporter.derive([...list], list));
    const texts = key === "enum" ? restoreEach(schema[key], reporter) : [restoreText(schema, key, reporter)];
    const text = texts.find((restored) => restored !== undefined);
    if (text === undefined) return;
    const message = `${text} has no quotes, but the type is string, so it is read as ${shown(text)}.`;
    reporter.warn({ code: "invalid-keyword", message, hint: "Put it in quotes.", node: schema, key });
  }
}

function isText({ type }: RawObject): boolean {
  return Array.isArray(type) ? type.filter((name) => name !== "null").join() === "string" : type === "string";
}
