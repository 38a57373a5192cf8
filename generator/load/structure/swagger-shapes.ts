import type { OpenAPIV2 } from "openapi-types";
import { choice, data, type FieldsOf, flag, listOf, mapOf, one, required, since, text } from "./shape.js";
import { OPENAPI_SHAPES } from "./openapi-shapes.js";

/** The keywords that stand in a parameter or header itself, where later versions have a schema. */
export const INLINE_KEYWORDS: readonly string[] = [
  "type",
  "format",
  "items",
  "default",
  "maximum",
  "exclusiveMaximum",
  "minimum",
  "exclusiveMinimum",
  "maxLength",
  "minLength",
  "pattern",
  "maxItems",
  "minItems",
  "uniqueItems",
  "enum",
  "multipleOf",
];

const inlineSchema = {
  ...Object.fromEntries(INLINE_KEYWORDS.map((keyword) => [keyword, data])),
  items: one("schema"),
  collectionFormat: choice("csv", "ssv", "tsv", "pipes", "multi"),
  description: text,
};

const shared = {
  schemes: listOf("text"),
  consumes: listOf("text"),
  produces: listOf("text"),
  security: listOf("data"),
  externalDocs: one("externalDocs"),
};

/** The fields of Swagger 2.0. */
export const SWAGGER_SHAPES: typeof OPENAPI_SHAPES = {
  ...OPENAPI_SHAPES,
  document: {
    name: "the description",
    fields: {
      swagger: text,
      info: required(one("info")),
      host: text,
      basePath: text,
      paths: required(one("paths")),
      definitions: mapOf("schema"),
      parameters: mapOf("parameter"),
      responses: mapOf("response"),
      securityDefinitions: mapOf("securityScheme"),
      tags: listOf("tag"),
      ...shared,
    },
  },
  operation: {
    name: "an operation",
    fields: {
      tags: listOf("text"),
      summary: text,
      description: text,
      operationId: text,
      parameters: listOf("parameter"),
      requestBody: since(3, one("requestBody")),
      responses: required(one("responses")),
      deprecated: flag,
      ...shared,
    } satisfies FieldsOf<OpenAPIV2.OperationObject>,
  },
  parameter: {
    name: "a parameter",
    mayBeReference: true,
    fields: {
      name: required(text),
      in: required(choice("path", "query", "header", "formData", "body")),
      required: flag,
      allowEmptyValue: flag,
      schema: one("schema"),
      ...inlineSchema,
    },
  },
  header: { name: "a header", fields: { schema: since(3, one("schema")), ...inlineSchema } },
  response: {
    name: "a response",
    mayBeReference: true,
    fields: {
      description: required(text),
      schema: one("schema"),
      headers: mapOf("header"),
      examples: data,
      content: since(3, mapOf("mediaType")),
    } satisfies FieldsOf<OpenAPIV2.ResponseObject>,
  },
  securityScheme: {
    name: "a security scheme",
    fields: {
      type: text,
      description: text,
      name: text,
      in: text,
      flow: text,
      authorizationUrl: text,
      tokenUrl: text,
      scopes: data,
    },
  },
};
