/** What an extra file for each tag sees. */
import { nameFrom, settleNames, sortedBy } from "../model/settle-names.js";
import type { ApiContext, OperationContext } from "./context/contexts.js";

export interface TagContext<Operation = OperationContext> {
  /** As it is written. Operations without a tag are under `default`, as in Swagger UI. */
  name: string;
  /** A file's name that no other tag has, without folder or ending. */
  file: string;
  description: string | null;
  /** An operation with several tags is under each. In a client they are `ClientOperationContext`s. */
  operations: Operation[];
}

/** Only the tags that an operation has, by file. */
export function tagsOf<Operation extends { tags: readonly string[] }>(
  operations: readonly Operation[],
  declared: ApiContext["tags"],
): TagContext<Operation>[] {
  const byName = new Map<string, Operation[]>();
  for (const operation of operations) {
    for (const name of new Set(operation.tags.length > 0 ? operation.tags : ["default"])) {
      if (!byName.get(name)?.push(operation)) byName.set(name, [operation]);
    }
  }
  const claims = Array.from(byName.keys(), (key) => ({ owner: key, key, wanted: nameFrom(key, "tag"), rank: 0 }));
  const tags = settleNames(claims).map(({ owner: name, name: { file } }) => {
    const description = declared.find((tag) => tag["name"] === name)?.["description"];
    return {
      name,
      file,
      description: typeof description === "string" ? description : null,
      operations: byName.get(name)!,
    };
  });
  return sortedBy(tags, ({ file }) => file);
}
