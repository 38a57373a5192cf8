import { essence, mostSpecific } from "../http/media-type.js";
import type { TypedContent } from "./operation.js";

/** The one that a Content-Type names, or that has the narrowest range which covers it. */
export function declaredContent<Content extends TypedContent>(
  contents: readonly Content[],
  contentType: string,
): Content | undefined {
  return contents.find(({ matches }) => matches?.(contentType)) ?? mostSpecific(contents, essence(contentType));
}
