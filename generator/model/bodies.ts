/** What the bodies of requests and of replies have in common. */
import type { Code } from "../code/code.js";
import { pascalCase } from "../code/identifiers.js";
import type { Content } from "../load/document.js";
import type { OperationContext } from "./model.js";
import type { Place } from "./module.js";

/** The place of one operation. */
export interface OperationPlace extends Place {
  /** Starts the names of its types and functions. */
  owner: string;
  aliases: OperationContext["aliases"];
}

/** A type that takes more columns than this gets a name. */
const LONGEST_UNNAMED = 48;

/** The type itself where it is short, and else a name for it. */
export function named(type: Code, wanted: string, { scope, aliases }: OperationPlace): Code {
  if (!type.isMultiline && type.length <= LONGEST_UNNAMED) return type;
  const alias = scope.claim(wanted);
  aliases.push({ name: alias.toString(), type });
  return alias;
}

/**
 * Builds each media type of a body. `build` gets a word that tells it from the others: none for the first. Those with
 * one `keyOf` share what is built, as descriptions often repeat a schema for several types.
 */
export function buildEach<Built>(
  contents: readonly Content[],
  keyOf: (content: Content) => unknown,
  build: (content: Content, word: string) => Built,
): { content: Content; built: Built }[] {
  if (contents.length === 1) return [{ content: contents[0]!, built: build(contents[0]!, "") }];
  const shared = new Map<string, Built>();
  return contents.map((content) => {
    const key = JSON.stringify([keyOf(content), content.schema, content.itemSchema]);
    if (!shared.has(key)) shared.set(key, build(content, shared.size === 0 ? "" : wordFor(content.mediaType)));
    return { content, built: shared.get(key)! };
  });
}

/** `application/x-yaml` gives `Yaml`, and `image/*` gives `Image`. */
export function wordFor(mediaType: string): string {
  if (mediaType === "application/x-www-form-urlencoded") return "Form";
  if (mediaType === "multipart/form-data") return "Multipart";
  const words = mediaType.replace(/^(?:application|text)\/(?!\*)(?:x-|vnd\.)?/, "").replaceAll("*", "");
  return words === "/" ? "Any" : pascalCase(words);
}
