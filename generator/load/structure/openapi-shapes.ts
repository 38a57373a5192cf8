import type { OpenAPIV3, OpenAPIV3_1 } from "openapi-types";
import {
  choice,
  data,
  type FieldsOf,
  flag,
  type ObjectKind,
  listOf,
  mapOf,
  one,
  required,
  type Shape,
  since,
  text,
} from "./shape.js";

const operation = one("operation");
const servers = listOf("server");
const externalDocs = one("externalDocs");
const examples = { example: data, examples: mapOf("example") };

const serialized = {
  description: text,
  required: flag,
  deprecated: flag,
  style: text,
  explode: flag,
  schema: one("schema"),
  content: mapOf("mediaType"),
  ...examples,
};
const SCHEMA_OR_CONTENT = [
  ["example", "examples"],
  ["content", "schema"],
  ["content", "style"],
  ["content", "explode"],
] as const;

const encodings = {
  encoding: mapOf("encoding"),
  prefixEncoding: since(3.2, listOf("encoding")),
  itemEncoding: since(3.2, one("encoding")),
};
const BY_NAME_OR_POSITION = [
  ["encoding", "prefixEncoding"],
  ["encoding", "itemEncoding"],
] as const;

const flow = one("oauthFlow");

/** The fields of OpenAPI 3.0, 3.1 and 3.2. A schema's keywords are checked where they are read. */
export const OPENAPI_SHAPES: Readonly<Record<Exclude<ObjectKind, "schema">, Shape>> = {
  document: {
    name: "the description",
    fields: {
      openapi: text,
      $self: since(3.2, text),
      info: required(one("info")),
      jsonSchemaDialect: since(3.1, text),
      servers,
      paths: required(one("paths"), 3),
      webhooks: since(3.1, mapOf("pathItem")),
      components: one("components"),
      security: listOf("data"),
      tags: listOf("tag"),
      externalDocs,
    },
  },
  info: {
    name: "info",
    fields: {
      title: required(text),
      summary: since(3.1, text),
      description: text,
      termsOfService: text,
      contact: one("contact"),
      license: one("license"),
      version: required(text),
    } satisfies FieldsOf<OpenAPIV3_1.InfoObject>,
  },
  contact: { name: "a contact", fields: { name: text, url: text, email: text } },
  license: {
    name: "a license",
    fields: { name: required(text), identifier: since(3.1, text), url: text },
    exclusive: [["identifier", "url"]],
  },
  server: {
    name: "a server",
    fields: { url: required(text), description: text, name: since(3.2, text), variables: mapOf("serverVariable") },
  },
  serverVariable: {
    name: "a server variable",
    fields: { enum: listOf("text"), default: required(text), description: text },
  },
  components: {
    name: "components",
    fields: {
      schemas: mapOf("schema"),
      responses: mapOf("response"),
      parameters: mapOf("parameter"),
      examples: mapOf("example"),
      requestBodies: mapOf("requestBody"),
      headers: mapOf("header"),
      securitySchemes: mapOf("securityScheme"),
      links: mapOf("link"),
      callbacks: mapOf("callback"),
      pathItems: since(3.1, mapOf("pathItem")),
      mediaTypes: since(3.2, mapOf("mediaType")),
    } satisfies FieldsOf<OpenAPIV3_1.ComponentsObject>,
  },
  paths: { name: "paths", fields: {}, rest: one("pathItem") },
  pathItem: {
    name: "a path item",
    mayBeReference: true,
    fields: {
      $ref: text,
      summary: text,
      description: text,
      get: operation,
      put: operation,
      post: operation,
      delete: operation,
      options: operation,
      head: operation,
      patch: operation,
      trace: operation,
      query: since(3.2, operation),
      additionalOperations: since(3.2, mapOf("operation")),
      servers,
      parameters: listOf("parameter"),
    } satisfies FieldsOf<OpenAPIV3.PathItemObject>,
  },
  operation: {
    name: "an operation",
    fields: {
      tags: listOf("text"),
      summary: text,
      description: text,
      externalDocs,
      operationId: text,
      parameters: listOf("parameter"),
      requestBody: one("requestBody"),
      responses: required(one("responses"), 3),
      callbacks: mapOf("callback"),
      deprecated: flag,
      security: listOf("data"),
      servers,
    } satisfies FieldsOf<OpenAPIV3.OperationObject>,
  },
  externalDocs: { name: "externalDocs", fields: { description: text, url: required(text) } },
  parameter: {
    name: "a parameter",
    mayBeReference: true,
    fields: {
      name: required(text),
      in: required(choice("path", "query", "querystring", "header", "cookie")),
      allowEmptyValue: flag,
      allowReserved: flag,
      ...serialized,
    } satisfies FieldsOf<OpenAPIV3.ParameterObject>,
    exclusive: SCHEMA_OR_CONTENT,
  },
  header: { name: "a header", mayBeReference: true, fields: serialized, exclusive: SCHEMA_OR_CONTENT },
  requestBody: {
    name: "a request body",
    mayBeReference: true,
    fields: { description: text, content: required(mapOf("mediaType")), required: flag },
  },
  mediaType: {
    name: "a media type",
    mayBeReference: true,
    fields: {
      description: since(3.2, text),
      schema: one("schema"),
      itemSchema: since(3.2, one("schema")),
      ...examples,
      ...encodings,
    } satisfies FieldsOf<OpenAPIV3_1.MediaTypeObject>,
    exclusive: [["example", "examples"], ...BY_NAME_OR_POSITION],
  },
  encoding: {
    name: "an encoding",
    fields: {
      contentType: text,
      headers: mapOf("header"),
      style: text,
      explode: flag,
      allowReserved: flag,
      ...encodings,
      encoding: since(3.2, encodings.encoding),
    } satisfies FieldsOf<OpenAPIV3.EncodingObject>,
    exclusive: BY_NAME_OR_POSITION,
  },
  responses: { name: "responses", fields: {}, rest: one("response") },
  response: {
    name: "a response",
    mayBeReference: true,
    fields: {
      summary: since(3.2, text),
      description: required(text, 3.1),
      headers: mapOf("header"),
      content: mapOf("mediaType"),
      links: mapOf("link"),
    } satisfies FieldsOf<OpenAPIV3.ResponseObject>,
  },
  callback: { name: "a callback", mayBeReference: true, fields: {}, rest: one("pathItem") },
  example: {
    name: "an example",
    mayBeReference: true,
    fields: {
      summary: text,
      description: text,
      dataValue: since(3.2, data),
      serializedValue: since(3.2, text),
      externalValue: text,
      value: data,
    } satisfies FieldsOf<OpenAPIV3.ExampleObject>,
    exclusive: [
      ["value", "externalValue"],
      ["value", "dataValue"],
      ["value", "serializedValue"],
      ["serializedValue", "externalValue"],
    ],
  },
  link: {
    name: "a link",
    mayBeReference: true,
    fields: {
      operationRef: text,
      operationId: text,
      parameters: data,
      requestBody: data,
      description: text,
      server: one("server"),
    },
    exclusive: [["operationRef", "operationId"]],
  },
  tag: {
    name: "a tag",
    fields: {
      name: required(text),
      summary: since(3.2, text),
      description: text,
      externalDocs,
      parent: since(3.2, text),
      kind: since(3.2, text),
    },
  },
  securityScheme: {
    name: "a security scheme",
    mayBeReference: true,
    fields: {
      type: text,
      description: text,
      name: text,
      in: text,
      scheme: text,
      bearerFormat: text,
      flows: one("oauthFlows"),
      openIdConnectUrl: text,
      oauth2MetadataUrl: since(3.2, text),
      deprecated: since(3.2, flag),
    },
  },
  oauthFlows: {
    name: "flows",
    fields: {
      implicit: flow,
      password: flow,
      clientCredentials: flow,
      authorizationCode: flow,
      deviceAuthorization: since(3.2, flow),
    },
  },
  oauthFlow: {
    name: "a flow",
    fields: {
      authorizationUrl: text,
      deviceAuthorizationUrl: since(3.2, text),
      tokenUrl: text,
      refreshUrl: text,
      scopes: required(data),
    },
  },
  discriminator: {
    name: "a discriminator",
    fields: { propertyName: required(text), mapping: mapOf("text"), defaultMapping: since(3.2, text) },
  },
  xml: {
    name: "xml",
    fields: { nodeType: since(3.2, text), name: text, namespace: text, prefix: text, attribute: flag, wrapped: flag },
    exclusive: [
      ["nodeType", "attribute"],
      ["nodeType", "wrapped"],
    ],
  },
};
