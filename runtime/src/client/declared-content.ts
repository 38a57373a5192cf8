import { BINARY_TYPE, essence, mostSpecific } from "../http/media-type.js";
import type { ContentChooser, TypedContent } from "./operation.js";

/** The one that a Content-Type names, or that has the narrowest range which covers it. */
export function declaredContent<Content extends TypedContent>(
  contents: readonly Content[],
  contentType: string,
): Content | undefined {
  return contents.find(({ matches }) => matches?.(contentType)) ?? mostSpecific(contents, essence(contentType));
}

/** `json` for `application/json` and `application/problem+json`, and `yaml` for `text/yaml` and `application/x-yaml`. */
const syntaxOf = (type: string): string => type.replace(/.*[/+](x-)?/, "").replace("ndjson", "jsonl");

/** The very type, or else one of its syntax. Two types that each have a name before `+json` are different things. */
export const sameSyntax: ContentChooser = (contents, type) => {
  const alike = contents.filter(({ mediaType }) => syntaxOf(mediaType) === syntaxOf(type));
  return (
    alike.find(({ mediaType }) => mediaType === type) ??
    alike.find(({ mediaType }) => !mediaType.includes("+")) ??
    alike.find(() => !type.includes("+"))
  );
};

/** For replies with files, ranges, or types that differ in a parameter. */
export const chooseContent: ContentChooser = (contents, type, response) => {
  const { headers } = response;
  const isAttachment = /^attachment/i.test(headers.get("content-disposition") ?? "");
  return (
    declaredContent(contents, headers.get("content-type") ?? "") ??
    contents.find(({ read }) => isAttachment && read.givesFile) ??
    sameSyntax(contents, type, response) ??
    // Descriptions say `application/octet-stream` for any file.
    contents.find(({ mediaType }) => mediaType === BINARY_TYPE && type !== "text/html")
  );
};
