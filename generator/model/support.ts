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

/** A reply's headers are read by the same code. Only with a variable, a suffix or an escape can two paths be one. */
function hasParameters({ parameters, replies, path }: OperationModel): boolean {
  return parameters.length > 0 || /[{?#%]/.test(path) || replies.some(({ headers }) => headers.length > 0);
}
