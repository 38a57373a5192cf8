/** The data from which the runtime's `createMock` answers one operation. */
import type { Json, Operation, Parameter, Response, Schema } from "../../load/document.js";
import type { SchemaContext } from "../../schema/context.js";
import { formOf } from "../../schema/normal-form.js";
import { bodiesOf } from "./bodies.js";
import { isValidReply, sampleOf, validValue } from "./examples.js";

/** RFC 9110 §6.4.1 and §15.3.6. */
const WITHOUT_CONTENT = /^(?:1..|204|205|304)$/;
/** The host sets these from the content. */
const FRAMING = new Set(["content-length", "transfer-encoding"]);
/** Sent without need, these would keep a client from reading the content, or have it ask for the next page for ever. */
const MISLEADING = new Set(["content-encoding", "content-range", "connection", "link"]);
/** RFC 9110 §5.5. */
const HEADER_TEXT: Schema = { pattern: "^[\\t\\x20-\\x7e]*$" };

/** By status: `{ headers?, bodies? }`. */
export function mockReplies(operation: Operation, context: SchemaContext): Json {
  const responses = operation.responses.toSorted((a, b) => (a.status < b.status ? -1 : 1));
  return Object.fromEntries(responses.map((response) => [response.status, mockReply(response, context)]));
}

function mockReply({ status, headers: declared, content }: Response, context: SchemaContext): Json {
  const headers = declared.flatMap((header) => {
    const value = valueOf(header, context);
    return value === undefined ? [] : [[header.name.toLowerCase(), value]];
  });
  const bodies = WITHOUT_CONTENT.test(status) ? [] : content.flatMap((one) => bodiesOf(one, context));
  return {
    ...(headers.length > 0 && { headers: Object.fromEntries(headers) }),
    ...(bodies.length > 0 && { bodies }),
  };
}

/** A header is sent if it is required or has an example. */
function valueOf(header: Parameter, context: SchemaContext): Json | undefined {
  const name = header.name.toLowerCase();
  if (FRAMING.has(name) || (MISLEADING.has(name) && !header.required)) return undefined;
  const parts = formOf(header.schema, context).sources;
  const isUntyped = !parts.some((part) => part.type ?? part.enum ?? part.const ?? part.oneOf ?? part.anyOf);
  const schemas = [header.schema, HEADER_TEXT, isUntyped ? SCALAR : NOT_NULL];
  const schema = { allOf: schemas };

  const examples = [...header.examples, ...parts.flatMap((part) => part.examples ?? []).map((value) => ({ value }))];
  for (const example of examples) {
    const value = validValue(example, schema, context);
    if (value !== undefined) return value;
  }
  if (!header.required) return undefined;
  return name === "content-encoding" && isValidReply(schema, "identity", context)
    ? "identity"
    : sampleOf(schemas, header, context);
}

const SCALAR: Schema = { type: ["string", "number", "boolean"] };
const NOT_NULL: Schema = { not: { type: ["null"] } };
