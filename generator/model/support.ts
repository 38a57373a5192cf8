import type { ApiModel, ContentModel, OperationModel } from "./model.js";

/** The optional parts of the runtime that an API needs. A bundle holds only those that `index.ts` names. */
export function supportOf({ operations }: ApiModel): string[] {
  const contents = operations.flatMap(({ replies }) => replies.flatMap((reply) => reply.contents));
  return [
    ...(contents.every(isJsonValue) ? [] : ["mediaTypeSupport"]),
    ...(operations.some(hasParameters) ? ["parameterSupport"] : []),
  ];
}

function isJsonValue({ payload, source }: ContentModel): boolean {
  return payload.kind === "json" && !source.parameters;
}

/**
 * `parameterSupport` also writes a reply's headers, and chooses between paths that share a route. Two paths can share
 * one only if they have a variable, a suffix or an escape.
 */
function hasParameters({ parameters, replies, path }: OperationModel): boolean {
  return parameters.length > 0 || /[{?#%]/.test(path) || replies.some(({ headers }) => headers.length > 0);
}
