import type { Schema } from "../document.js";
import { isObject, type RawObject } from "../raw.js";
import { INLINE_KEYWORDS } from "../structure/swagger-shapes.js";
import type { ReadContext } from "./read-context.js";

/** The schema of a Swagger 2.0 parameter or header, whose keywords stand among its other fields. */
export function readInlineSchema(node: RawObject, context: ReadContext, ...alsoKept: string[]): Schema {
  if (node["schema"] !== undefined) return context.schemas.root(node, "schema");
  const kept = Object.entries(node).filter(
    ([key]) => INLINE_KEYWORDS.includes(key) || key === "x-nullable" || alsoKept.includes(key),
  );
  const keywords = Object.fromEntries(kept);
  if (isObject(node["items"])) keywords["items"] = withoutFormats(node["items"], context);
  return context.schemas.rootOf(context.schemas.read(context.reporter.derive(keywords, node)));
}

function withoutFormats(node: RawObject, context: ReadContext): RawObject {
  if (node["$ref"] !== undefined) return node;
  if (node["type"] === "array") {
    const message = "A list within a list is not split, so a value for it will be refused.";
    context.reporter.warn({ code: "unenforced-keyword", message, node, key: "collectionFormat" });
  }
  const { collectionFormat: _, ...keywords }: Record<string, unknown> = node;
  if (isObject(node["items"])) keywords["items"] = withoutFormats(node["items"], context);
  return context.reporter.derive(keywords, node);
}
