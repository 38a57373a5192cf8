import type { Description } from "../load/document.js";
import { referencesOf } from "../load/schemas/subschemas.js";

/** The ids of the definitions that `other` has from the same place in the same file, and of all that they refer to. */
export function definitionsSharedWith({ definitions }: Description, other: Description): Set<string> {
  const origins = new Set(Array.from(other.definitions.values(), ({ origin }) => origin));
  const ids = new Set([...definitions.values()].flatMap(({ id, origin }) => (origin && origins.has(origin) ? id : [])));
  for (const id of ids) referencesOf(definitions.get(id)!.schema, "all", ids);
  return ids;
}
