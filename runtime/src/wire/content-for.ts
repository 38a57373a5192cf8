import { agreement, parseAccept } from "../http/accept.js";
import { essence, mostSpecific } from "../http/media-type.js";
import type { MediaType } from "./operation.js";

/** The declared content for a Content-Type. Among types that differ only in a parameter, that parameter chooses. */
export function contentFor<Content extends MediaType>(
  declared: readonly Content[],
  contentType: string,
): Content | undefined {
  const first = mostSpecific(declared, essence(contentType));
  if (!first?.parameters) return first;
  const given = parseAccept(contentType)[0]?.parameters ?? new Map<string, string>();
  let [best, highest]: [Content | undefined, number] = [undefined, -Infinity];
  for (const content of declared.filter(({ mediaType }) => mediaType === first.mediaType)) {
    const score = agreement(Object.entries(content.parameters!), given);
    if (score > highest) [best, highest] = [content, score];
  }
  return best;
}

/** What a view calls the type. It has the parameters only where they tell two types apart. */
export const nameOfType = ({ mediaType, contentType, parameters }: MediaType): string =>
  (parameters && contentType) ?? mediaType;
