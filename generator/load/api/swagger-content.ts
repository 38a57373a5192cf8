import type { Content, Encoding, Json, RequestBody, Schema, SchemaObject } from "../document.js";
import { entriesOf, flagOf, own, type RawObject, setOwn, textOf, textsOf } from "../raw.js";
import { readInlineSchema } from "./inline-schema.js";
import { identityOf, type MediaTypeName, mediaTypesIn, withParameters } from "./media-types.js";
import type { DeclaredParameter } from "./parameters.js";
import type { ReadContext } from "./read-context.js";
import { collectionStyle } from "./styles.js";

const URLENCODED = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";

/** The request body that Swagger 2.0 gives as a `body` parameter, or as `formData` ones. */
export function swaggerBody(
  declared: readonly DeclaredParameter[],
  operation: RawObject,
  context: ReadContext,
): RequestBody | undefined {
  const body = declared.find((parameter) => parameter.in === "body")?.node;
  const fields = declared.filter((parameter) => parameter.in === "formData");
  if (!body) return fields.length > 0 ? formBody(fields, operation, context) : undefined;
  if (fields[0]) {
    const message = "An operation cannot have both a body parameter and formData; the formData is ignored.";
    context.reporter.warn({ code: "ignored-parameter", message, node: fields[0].node, key: "in" });
  }
  const schema = readInlineSchema(body, context);
  const content = orDefault(
    listed("consumes", operation, context),
    isBinary(schema) ? "application/octet-stream" : "application/json",
  ).map((names) => context.reporter.derive({ ...names, schema, encoding: {}, examples: [] }, body));
  return context.reporter.derive(
    { required: flagOf(body["required"]) ?? false, ...textsOf(body, "description"), content },
    body,
  );
}

function formBody(fields: readonly DeclaredParameter[], operation: RawObject, context: ReadContext): RequestBody {
  const { reporter } = context;
  const properties: Record<string, Schema> = {};
  const encoding: Record<string, Encoding> = {};
  let hasFiles = false;
  for (const { name, node } of fields) {
    setOwn(properties, name, readInlineSchema(node, context, "description"));
    const isFile =
      node["type"] === "file" || own(node["items"], "type") === "file" || own(node["items"], "format") === "binary";
    hasFiles ||= isFile;
    if (node["type"] === "array" && !isFile) setOwn(encoding, name, collectionStyle(node, "query"));
  }
  const required = fields.filter(({ node }) => flagOf(node["required"])).map(({ name }) => name);
  const schema: SchemaObject = { type: ["object"], properties, ...(required.length > 0 && { required }) };
  reporter.derive(schema, operation);
  const forms = listed("consumes", operation, context).filter(
    ({ mediaType }) => mediaType === MULTIPART || mediaType === URLENCODED,
  );
  const content = orDefault(forms, hasFiles ? MULTIPART : URLENCODED).map((names) =>
    reporter.derive({ ...names, schema, encoding, examples: [] }, operation),
  );
  return reporter.derive({ required: required.length > 0, content }, operation);
}

/** A response's one schema, under each media type that the operation produces. */
export function swaggerResponseContent(node: RawObject, operation: RawObject, context: ReadContext): Content[] {
  if (node["schema"] === undefined) return [];
  const schema = context.schemas.root(node, "schema");
  const types = orDefault(
    listed("produces", operation, context),
    isBinary(schema) ? "application/octet-stream" : "application/json",
  );
  return types.map((names) => {
    const examples = entriesOf(node["examples"])
      .filter(([type]) => type.split(";")[0]!.trim().toLowerCase() === names.mediaType)
      .map(([, value]) => ({ value: value as Json }));
    return context.reporter.derive({ ...names, schema, encoding: {}, examples }, node);
  });
}

/** The operation's own list, even an empty one, replaces the description's. */
function listed(key: "consumes" | "produces", operation: RawObject, context: ReadContext): MediaTypeName[] {
  const holder = operation[key] === undefined ? context.root : operation;
  const all = [holder[key]].flat().flatMap((value) => {
    const text = textOf(value);
    return text === undefined ? [] : mediaTypesIn(text, holder, key, context);
  });
  const identities = all.map(identityOf);
  return withParameters(all.filter((_, index) => identities.indexOf(identities[index]!) === index));
}

function orDefault(types: MediaTypeName[], mediaType: string): MediaTypeName[] {
  return types.length > 0 ? types : [{ mediaType, declaredAs: mediaType }];
}

function isBinary(schema: Schema): boolean {
  return typeof schema === "object" && schema.format === "binary";
}
