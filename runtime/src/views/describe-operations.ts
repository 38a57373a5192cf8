import type { Operation } from "../wire/operation.js";

/**
 * Lets OPTIONS list a view's operations, with their parameters, media types and fields.
 *
 * @example describeOptions: describeOperations
 */
export function describeOperations(operations: readonly Operation[]): { operations: object[] } {
  return { operations: operations.map(describe) };
}

function describe({ id, method, summary, deprecated, security, parameters, body, replies }: Operation): object {
  return {
    operationId: id,
    method,
    summary,
    deprecated,
    security,
    parameters: parameters?.map((parameter) => ({
      name: parameter.name,
      in: parameter.in,
      required: parameter.required ?? parameter.in === "path",
    })),
    accepts: body?.content.map(({ mediaType, fields }) => ({ mediaType, fields })),
    replies: Object.fromEntries(
      Object.entries(replies).map(([status, { content = [] }]) => [status, content.map(({ mediaType }) => mediaType)]),
    ),
  };
}
