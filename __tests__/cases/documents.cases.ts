// Descriptions as people and tools really save them.
import {
  accepts,
  acceptsJson,
  document,
  form,
  integer,
  object,
  operation,
  query,
  ref,
  string,
  typed,
  type Suite,
} from "./build.js";

const yaml = (schema: string, top = ""): string => `openapi: 3.0.3
info: { title: Cases, version: "1" }
${top}
paths:
  /things:
    post:
      operationId: add
      requestBody:
        content:
          application/json:
            schema: ${schema}
      responses:
        200: { description: OK }
`;
const accented = yaml("{ type: string, enum: [café] }");
const acceptsAccent: Suite["cases"] = [
  ["the value keeps its accent", "POST /things", { json: "café" }, { body: "café" }],
];
const awkward = "a\"b'c`d${e}*/\\f\u2028<g>&{{h}}";

export const documents: Suite[] = [
  {
    name: "UTF-8 with a byte-order mark and CRLF",
    files: { "api.yaml": "\uFEFF" + accented.replaceAll("\n", "\r\n") },
    cases: acceptsAccent,
  },
  { name: "UTF-16", files: { "api.yaml": Buffer.from("\uFEFF" + accented, "utf16le") }, cases: acceptsAccent },
  {
    name: "unquoted version numbers",
    files: { "api.yaml": accented.replace("3.0.3", "3.0").replace('"1"', "1.0") },
    cases: acceptsAccent,
  },
  {
    name: "YAML merge keys",
    files: { "api.yaml": yaml("{ <<: *short, minLength: 2 }", "x-short: &short { type: string, maxLength: 3 }") },
    cases: [
      ["the merged keyword applies", "POST /things", { json: "abcd" }, { status: 400 }],
      ["valid", "POST /things", { json: "abc" }, { body: "abc" }],
    ],
  },
  {
    name: "YAML words that look like other types",
    files: { "api.yaml": yaml("{ type: object, properties: { v: { type: string, enum: [NO, on, 2024-01-31] } } }") },
    cases: ["NO", "on", "2024-01-31"].map((v) => [v, "POST /things", { json: { v } }, { body: { v } }]),
  },
  {
    name: "several files",
    files: {
      "api.json": document("3.0.3", { "/nodes": { $ref: "paths/all%20nodes.json" } }),
      "paths/all nodes.json": { post: acceptsJson("add", { $ref: "../schemas/node.json" }) },
      "schemas/node.json": object({ size: { $ref: "common.json#/Size" }, next: { $ref: "node.json" } }),
      "schemas/common.json": { Size: { ...integer, minimum: 1 } },
    },
    cases: [
      ["valid", "POST /nodes", { json: { next: { size: 1 } } }, { operationId: "add" }],
      [
        "a reference resolves from its own file",
        "POST /nodes",
        { json: { next: { size: 0 } } },
        { status: 400, errors: ["body /next/size"] },
      ],
    ],
  },
  {
    name: "$ref as data",
    document: document("3.0.3", {
      "/things": { post: acceptsJson("add", object({ $ref: string }, { example: { $ref: "nowhere.json" } })) },
    }),
    cases: [["a property called $ref", "POST /things", { json: { $ref: 1 } }, { status: 400, errors: ["body /$ref"] }]],
  },
  {
    name: "awkward names and text",
    document: document(
      "3.0.3",
      {
        "/a-b": { get: operation("delete", [query("class", string), query("2fa", integer)], { description: awkward }) },
        "/a_b": {
          post: acceptsJson(
            "2 fast!",
            object({
              one: ref("Date"),
              two: ref("date"),
              three: ref("View"),
              [awkward]: { ...string, enum: [awkward] },
            }),
          ),
        },
      },
      { components: { schemas: { Date: integer, date: string, View: { type: "boolean", description: awkward } } } },
    ),
    cases: [
      ["reserved words", "GET /a-b?class=x&2fa=1", {}, { operationId: "delete", query: { class: "x", "2fa": 1 } }],
      ["names that collide", "POST /a_b", { json: { one: 1, two: "x", three: true } }, { operationId: "2 fast!" }],
      ["stay apart", "POST /a_b", { json: { one: "x", two: 1 } }, { status: 400, errors: ["body /one", "body /two"] }],
      ["text stays text", "POST /a_b", { json: { [awkward]: awkward } }, { body: { [awkward]: awkward } }],
    ],
  },
  {
    name: "Swagger 2.0",
    document: {
      swagger: "2.0",
      info: { title: "Cases", version: "1" },
      basePath: "/v1",
      consumes: ["application/json"],
      paths: {
        "/things": {
          get: {
            operationId: "list",
            parameters: [{ name: "id", in: "query", type: "array", items: integer }],
            responses: { 200: { description: "OK" } },
          },
          post: {
            operationId: "add",
            parameters: [{ name: "thing", in: "body", required: true, schema: { $ref: "#/definitions/Thing" } }],
            responses: { 200: { description: "OK" } },
          },
          put: {
            operationId: "put",
            consumes: ["application/x-www-form-urlencoded"],
            parameters: [{ name: "size", in: "formData", type: "integer" }],
            responses: { 200: { description: "OK" } },
          },
        },
      },
      definitions: { Thing: object({ size: integer }) },
    },
    cases: [
      ["lists default to commas", "GET /v1/things?id=1,2", {}, { query: { id: [1, 2] } }],
      ["a body parameter", "POST /v1/things", { json: { size: "x" } }, { status: 400, errors: ["body /size"] }],
      ["formData", "PUT /v1/things", form("size=3"), { body: { size: 3 } }],
    ],
  },
  {
    name: "OpenAPI 3.2",
    document: document("3.2.0", {
      "/things": {
        query: acceptsJson("search", object({ size: integer })),
        additionalOperations: { COPY: operation("copy") },
      },
      "/whole": {
        get: operation("whole", [
          {
            name: "all",
            in: "querystring",
            content: { "application/x-www-form-urlencoded": { schema: object({ size: integer }) } },
          },
        ]),
      },
      "/lines": { post: accepts("lines", { "application/jsonl": { itemSchema: object({ size: integer }) } }) },
    }),
    cases: [
      ["another method", "COPY /things", {}, { operationId: "copy" }],
      ["both are allowed", "OPTIONS /things", {}, { allow: "QUERY COPY OPTIONS" }],
      ["the whole query string", "GET /whole?size=x", {}, { status: 400 }],
      [
        "streamed items",
        "POST /lines",
        typed("application/jsonl", '{"size":1}\n{"size":2}\n'),
        { body: [{ size: 1 }, { size: 2 }] },
      ],
      [
        "a bad streamed item",
        "POST /lines",
        typed("application/jsonl", '{"size":1}\n{"size":"x"}\n'),
        { status: 400, errors: ["body /1/size"] },
      ],
    ],
  },
];
