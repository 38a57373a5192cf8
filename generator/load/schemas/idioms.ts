/** What authors and their tools mean by keywords that, read strictly, say something else. */
import type { Json, Schema, SchemaObject } from "../document.js";
import type { RawObject } from "../raw.js";
import { onlyAnnotates } from "./annotations.js";
import type { KeywordContext } from "./keyword-context.js";

const saysOrNull = (member: Schema): boolean =>
  typeof member === "object" && member.nullable === true && onlyAnnotates(member);

/** A member of a composition that only says `nullable` means "or null". Strictly, it would allow any value. */
export function hoistNullable(schema: SchemaObject): void {
  if (!(schema.allOf ?? schema.anyOf ?? schema.oneOf)) return;
  for (const keyword of ["allOf", "anyOf", "oneOf"] as const) {
    const members = schema[keyword];
    if (!members?.some(saysOrNull)) continue;
    schema.nullable = true;
    if (keyword === "allOf") continue;
    const others = members.filter((member) => !saysOrNull(member));
    if (others.length > 0) schema[keyword] = others;
  }
}

/** `{ type: integer, enum: ["400"] }` lists the number. */
export function unquoteNumbers(schema: SchemaObject, node: RawObject, context: KeywordContext): void {
  const { type, enum: values } = schema;
  if (!values || !type || type.includes("string") || !(type.includes("integer") || type.includes("number"))) return;
  const quoted = values.find((value) => unquoted(value) !== value);
  if (quoted === undefined) return;
  schema.enum = values.map(unquoted);
  if (schema.default !== undefined) schema.default = unquoted(schema.default);
  context.warn({
    code: "invalid-keyword",
    message: `This enum has numbers in quotes, such as ${JSON.stringify(quoted)}; they are read as numbers.`,
    hint: "Remove the quotes.",
    node,
    key: "enum",
  });
}

function unquoted(value: Json): Json {
  const isNumber = typeof value === "string" && /^-?(0|[1-9]\d*)(\.\d+)?$/.test(value);
  return isNumber && Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER ? Number(value) : value;
}
