import { conjunctionOf } from "../schema/conjunction.js";
import { NULL } from "../schema/kinds.js";
import { nodeOf } from "../schema/node.js";
import type { Schema } from "../schema/schema.js";
import type { BodyContent, Operation } from "../wire/operation.js";
import { readingsOf } from "../wire/shape-of.js";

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
    accepts: body?.content.map(({ mediaType, schema, fields }) => ({
      mediaType,
      fields: schema && !/^text\/|(ndjson|jsonl|json-seq|xml)$/.test(mediaType) ? fieldsOf(schema) : fields,
    })),
    replies: Object.fromEntries(
      Object.entries(replies).map(([status, { content = [] }]) => [status, content.map(({ mediaType }) => mediaType)]),
    ),
  };
}

/** The top-level properties that a client may send, with their JSON types. */
function fieldsOf(schema: Schema): BodyContent["fields"] {
  const whole = conjunctionOf([nodeOf(schema)]);
  const fields: { required?: [string, string][]; optional?: [string, string][] } = {};
  for (const name of whole.names) {
    const { nodes, isRequired } = whole.member(name);
    const { kinds } = conjunctionOf(nodes);
    if (nodes.length === 0 || kinds === 0 || nodes.some(({ readOnly }) => readOnly)) continue;
    const types = new Set<string>(readingsOf(nodes).map(({ type }) => type));
    if (kinds & NULL && nodes.some(({ isNullable }) => isNullable)) types.add("null");
    (fields[isRequired ? "required" : "optional"] ??= []).push([
      name,
      types.has("any") ? "any" : [...types].join(" | "),
    ]);
  }
  const { required, optional } = fields;
  if (!required && !optional) return undefined;
  return { required: required && Object.fromEntries(required), optional: optional && Object.fromEntries(optional) };
}
