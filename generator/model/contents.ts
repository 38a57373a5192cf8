/** What the bodies of requests and of replies have in common. */
import { pascalCase } from "../code/identifiers.js";
import type { Content } from "../load/document.js";
import type { SchemaContext } from "../schema/context.js";
import { type BodyKind, itemSchemaOf, kindOf } from "./media.js";
import type { ContentModel, Payload } from "./model.js";

/** Descriptions often repeat a schema for several media types. Those whose kinds have one `groupOf` share a payload. */
export function contentsOf(
  contents: readonly Content[],
  context: SchemaContext,
  groupOf: (kind: BodyKind) => unknown = (kind) => kind,
): ContentModel[] {
  const payloads = new Map<string, Payload>();
  return contents.map((source) => {
    const kind = kindOf(source, context);
    const key = contents.length === 1 ? "" : JSON.stringify([groupOf(kind), source.schema, source.itemSchema]);
    if (!payloads.has(key)) {
      const schema = kind === "lines" || kind === "events" ? itemSchemaOf(source, context) : (source.schema ?? true);
      payloads.set(key, { source, kind, schema, word: payloads.size === 0 ? "" : wordFor(source) });
    }
    return { source, payload: payloads.get(key)! };
  });
}

/** Each of them once, in their order. */
export function payloadsOf(contents: readonly ContentModel[]): Payload[] {
  return [...new Set(contents.map(({ payload }) => payload))];
}

/** `application/x-yaml` gives `Yaml`, and `image/*` gives `Image`. Of two versions, the second is `JsonVersion2`. */
function wordFor({ mediaType, parameters = {} }: Content): string {
  const [word, more] = [wordForType(mediaType), Object.entries(parameters).flat()];
  return more.length === 0 ? word : pascalCase([word, ...more].join(" "));
}

function wordForType(mediaType: string): string {
  if (mediaType === "application/x-www-form-urlencoded") return "Form";
  if (mediaType === "multipart/form-data") return "Multipart";
  const words = mediaType.replace(/^(?:application|text)\/(?!\*)(?:x-|vnd\.)?/, "").replaceAll("*", "");
  return words === "/" ? "Any" : pascalCase(words);
}
