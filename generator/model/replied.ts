import type { Description } from "../load/document.js";
import { referencesOf } from "../load/schemas/subschemas.js";

/** The ids of the definitions that the replies of a description's paths lead to. */
export function repliedIn({ paths, definitions }: Description): Set<string> {
  const ids = new Set<string>();
  const responses = new Set(paths.flatMap(({ operations }) => operations.flatMap((operation) => operation.responses)));
  for (const { content, headers } of responses) {
    for (const { schema, itemSchema } of content)
      for (const one of [schema, itemSchema]) referencesOf(one ?? true, "all", ids);
    for (const { schema } of headers) referencesOf(schema, "all", ids);
  }
  for (const id of ids) referencesOf(definitions.get(id)?.schema ?? true, "all", ids);
  return ids;
}
