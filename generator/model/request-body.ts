import type { RequestBody } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import { formOf } from "../schema/normal-form.js";
import { contentsOf } from "./contents.js";
import { valueKindOf } from "./media.js";
import type { BodyModel, ContentModel } from "./model.js";

/** Keywords about a whole body that a stream cannot be held to, as the view reads it while it arrives. */
const WHOLE_BODY_KEYWORDS = [
  "minLength",
  "maxLength",
  "minItems",
  "maxItems",
  "uniqueItems",
  "contains",
  "prefixItems",
] as const;

export function requestBodyOf(source: RequestBody, method: string, context: SchemaContext): BodyModel {
  const contents = contentsOf(source.content, context);
  for (const content of contents) warnOfUnchecked(content, context);
  return { source, fillsDefaults: method !== "PATCH", contents };
}

function warnOfUnchecked({ source: content, payload: { kind } }: ContentModel, context: SchemaContext): void {
  const { mediaType, schema = true } = content;
  const warn = (code: string, message: string, hint: string): void =>
    context.reporter.warn({ code, message, hint, node: content });
  if (kind === "other") {
    warn(
      "unparsed-body",
      `A body of type ${mediaType} is not parsed: the view gets it as text that is not checked`,
      "Register a parser for it with the `parsers` option of createApp; its result is then validated.",
    );
  } else if (kind === "binary" && valueKindOf(schema, context) === "structured") {
    warn(
      "unparsed-body",
      `A body of type ${mediaType} is not parsed: the view gets it as a stream that is not checked`,
      "Describe it as a string of format binary, or give it a media type that is parsed.",
    );
  } else if (kind === "binary" || kind === "lines" || kind === "events") {
    const { assertions } = formOf(schema, context);
    const keyword = WHOLE_BODY_KEYWORDS.find((each) => assertions.includes(each));
    if (keyword === undefined) return;
    warn(
      "unenforced-keyword",
      `${keyword} is not enforced on a streamed body of type ${mediaType}`,
      "Check it in the view as it reads, or set the `limits` option.",
    );
  }
}
