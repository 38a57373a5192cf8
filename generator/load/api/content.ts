import { isDeepStrictEqual } from "node:util";
import type { Content, Encoding, Example, Json, RequestBody } from "../document.js";
import { extensionsOf, flagOf, isObject, type RawObject, setOwn, shown, textsOf } from "../raw.js";
import { identityOf, type MediaTypeName, mediaTypesIn, withParameters } from "./media-types.js";
import { objectAt, once, optionalObjectAt, type ReadContext } from "./read-context.js";
import { readStyle } from "./styles.js";

export function readExamples(node: RawObject, context: ReadContext): Example[] {
  const examples: Example[] = [];
  const add = (example: Example, holder: object, key: string): void =>
    void examples.push(context.reporter.deriveAt(example, { node: holder, key }));
  if (node["example"] !== undefined) add({ value: node["example"] as Json }, node, "example");
  const named = optionalObjectAt(node, "examples", context);
  for (const name in named) {
    const example = optionalObjectAt(named, name, context);
    const value = example && ("dataValue" in example ? example["dataValue"] : example["value"]);
    if (value !== undefined) add({ name, value: value as Json }, named, name);
  }
  return examples;
}

/** The `content` of a body, response or parameter. */
export function readContent(holder: RawObject, context: ReadContext): Content[] {
  const map = objectAt(holder, "content", context);
  const contents = new Map<string, { content: Content; node: RawObject }>();
  for (const key in map) {
    const node = objectAt(map, key, context) ?? context.reporter.deriveAt<RawObject>({}, { node: map, key });
    for (const name of mediaTypesIn(key, map, key, context)) {
      const earlier = contents.get(identityOf(name));
      if (!earlier) {
        contents.set(identityOf(name), {
          content: context.reporter.derive({ ...name, ...readMediaType(node, context) }, node),
          node,
        });
      } else if (!isDeepStrictEqual(earlier.node["schema"], node["schema"])) {
        const message = `${shown(key)} is the same media type as ${shown(earlier.content.declaredAs)}, so its schema is not used.`;
        context.reporter.warn({ code: "repeated-media-type", message, node: map, key });
      }
    }
  }
  return withParameters(Array.from(contents.values(), ({ content }) => content));
}

const readMediaType = once((node, context): Omit<Content, keyof MediaTypeName> => {
  const encoding: Record<string, Encoding> = {};
  const fields = objectAt(node, "encoding", context);
  for (const name in fields) {
    const field = objectAt(fields, name, context);
    if (field) setOwn(encoding, name, readEncoding(field, context));
  }
  warnUnenforced(node, ["prefixEncoding", "itemEncoding"], context);
  return {
    ...(node["schema"] !== undefined && { schema: context.schemas.root(node, "schema") }),
    ...(node["itemSchema"] !== undefined && { itemSchema: context.schemas.root(node, "itemSchema") }),
    encoding,
    examples: readExamples(node, context),
    extensions: extensionsOf(node),
  };
});

function readEncoding(node: RawObject, context: ReadContext): Encoding {
  warnUnenforced(node, ["headers", "encoding", "prefixEncoding", "itemEncoding"], context);
  const style = readStyle(node, "query", context);
  const explode = flagOf(node["explode"]);
  const encoding = {
    ...textsOf(node, "contentType"),
    ...(style && { style }),
    ...(explode !== undefined && { explode }),
  };
  return context.reporter.derive(encoding, node);
}

function warnUnenforced(node: RawObject, keys: readonly string[], { reporter }: ReadContext): void {
  for (const key of keys) {
    if (node[key] === undefined) continue;
    const message = `${key} is not enforced for the parts of a body.`;
    reporter.warn({ code: "unenforced-keyword", message, node, key });
  }
}

export const readRequestBody = once((node, context): RequestBody | undefined => {
  const content = readContent(node, context);
  if (content.length > 0) {
    return context.reporter.derive(
      {
        required: flagOf(node["required"]) ?? false,
        ...textsOf(node, "description"),
        content,
        extensions: extensionsOf(node),
      },
      node,
    );
  }
  if (isObject(node["content"]) && Object.keys(node["content"]).length === 0) {
    const message = "This request body has no media type, so the operation reads no body.";
    context.reporter.warn({ code: "missing-field", message, node, key: "content" });
  }
  return undefined;
});
