/**
 * "No changes" is a promise. This takes each field of the specification's objects and each keyword of a schema from the
 * loader's own tables, changes it, and expects a report, unless the field is among those that cannot reach a client.
 */
import { diff } from "../../../generator/generate.js";
import { APPLICATOR_KEYWORDS } from "../../../generator/load/schemas/applicator-keywords.js";
import { VALUE_KEYWORDS } from "../../../generator/load/schemas/value-keywords.js";
import type { Field, Shape } from "../../../generator/load/structure/field.js";
import { OPENAPI_SHAPES } from "../../../generator/load/structure/openapi-shapes.js";
import { SWAGGER_SHAPES } from "../../../generator/load/structure/swagger-shapes.js";

/** A word stands for a field of any object, and for everything within it. */
const CANNOT_REACH_A_CLIENT = [
  ...["description", "summary", "title", "info", "tags", "externalDocs", "example", "examples", "server.name"],
  // They say how the description is written.
  ...["openapi", "swagger", "$self", "components.unheardOf"],
  // It has only one valid value.
  "header.style",
  // Only --names judges it.
  "operation.operationId",
];

const text = (): object => ({ type: "string" });
const list = (): object => ({ type: "array", items: text() });
const reply = (): object => ({ description: "Done" });
const operation = (): object => ({ responses: { 200: reply() } });
const to = (path: string): object => ({ $ref: `#/components/${path}` });
const flow = (): object => ({ tokenUrl: "/token", scopes: { read: "Read" } });

/** A description in which each component is in use, with one object of each kind. */
function openApi(): { document: any; objects: Record<string, any> } {
  const xml = { name: "note" };
  const branch = (kind: string): object => ({ type: "object", properties: { kind: text(), [kind]: text() } });
  const discriminator = { propertyName: "kind", mapping: { a: "#/components/schemas/A" } };
  const serverVariable = { default: "eu", enum: ["eu", "us"] };
  const server = { url: "https://{region}.example.com", variables: { region: serverVariable } };
  const parameter = { name: "q", in: "query", schema: { ...list(), minItems: 1 } };
  const header = { schema: { type: "object", properties: { a: text() }, required: ["a"] } };
  const encoding = { style: "form" };
  const mediaType = { schema: { type: "object", properties: { part: list() } }, encoding: { part: encoding } };
  const requestBody = { content: { "multipart/form-data": to("mediaTypes/it") } };
  const link = { operationId: "it" };
  const content = {
    "application/json": { schema: { oneOf: [to("schemas/A"), to("schemas/B")], discriminator } },
    "application/xml": { schema: { type: "object", xml } },
  };
  const response = { ...reply(), headers: { "X-It": to("headers/it") }, links: { it: to("links/it") }, content };
  const oauthFlow = flow();
  const oauthFlows = { clientCredentials: oauthFlow };
  const post = {
    parameters: [to("parameters/it")],
    requestBody: to("requestBodies/it"),
    responses: { 200: to("responses/it") },
    callbacks: { done: to("callbacks/it") },
  };
  const pathItem = { post };
  const components = {
    schemas: { A: branch("a"), B: branch("b") },
    parameters: { it: parameter },
    headers: { it: header },
    mediaTypes: { it: mediaType },
    requestBodies: { it: requestBody },
    responses: { it: response },
    links: { it: link },
    callbacks: { it: { "{$request.query.q}": { post: operation() } } },
    pathItems: { it: pathItem, other: { get: operation() } },
    securitySchemes: {
      key: { type: "apiKey", in: "header", name: "X-Key" },
      http: { type: "http", scheme: "basic" },
      oauth: { type: "oauth2", flows: oauthFlows },
    },
  };
  const document = {
    openapi: "3.2.0",
    info: { title: "It", version: "1" },
    servers: [server],
    security: [{ key: [], http: [] }, { oauth: ["read"] }],
    paths: { "/it": to("pathItems/it"), "/other": to("pathItems/other") },
    components,
  };
  const { key, http, oauth } = components.securitySchemes;
  const objects = { document, components, server, serverVariable, pathItem, operation: post, parameter, header };
  const ofSecurity = { securityScheme: key, "securityScheme.scheme": http, "securityScheme.flows": oauth };
  const more = { requestBody, mediaType, encoding, response, link, oauthFlows, oauthFlow, discriminator, xml };
  return { document, objects: { ...objects, ...ofSecurity, ...more, "pathItem.$ref": document.paths["/it"] } };
}

function swagger(): ReturnType<typeof openApi> {
  const typed = (): object => ({ maximum: 9, minimum: 1, ...text() });
  const [parameter, header] = [{ name: "q", in: "query", ...typed(), minLength: 1 }, typed()];
  const [number, items] = [() => ({ type: "number", minimum: 1, maximum: 9 }), list];
  const headers = { "X-It": header, "X-Number": number(), "X-List": items() };
  const others = [number(), items()].map((one, index) => ({ name: `p${index}`, in: "query", ...one }));
  const response = { ...reply(), schema: { $ref: "#/definitions/It" }, headers };
  const body = { name: "body", in: "body", schema: text() };
  const post = {
    parameters: [{ $ref: "#/parameters/it" }, ...others, body],
    responses: { 200: { $ref: "#/responses/it" } },
  };
  const [key, oauth] = [
    { type: "apiKey", in: "header", name: "X-Key" },
    { type: "oauth2", flow: "application", ...flow() },
  ];
  const document = {
    swagger: "2.0",
    info: { title: "It", version: "1" },
    host: "example.com",
    schemes: ["https"],
    security: [{ key: [] }, { oauth: ["read"] }],
    paths: { "/it": { post } },
    definitions: { It: text() },
    parameters: { it: parameter },
    responses: { it: response },
    securityDefinitions: { key, oauth },
  };
  const objects: Record<string, object> = { document, operation: post, parameter, header, response };
  Object.assign(objects, { securityScheme: oauth, "securityScheme.name": key, "securityScheme.in": key });
  for (const [kind, [numeric, listed]] of [
    ["parameter", others],
    ["header", [headers["X-Number"], headers["X-List"]]],
  ] as const) {
    for (const name of ["maximum", "minimum", "exclusiveMaximum", "exclusiveMinimum", "multipleOf"])
      objects[`${kind}.${name}`] = numeric!;
    for (const name of ["items", "maxItems", "minItems", "uniqueItems", "collectionFormat"])
      objects[`${kind}.${name}`] = listed!;
  }
  return { document, objects };
}

const numbers = { content: { "application/json": { schema: { type: "integer" } } } };

/** A new value for a field, by `kind.field`, by the field's name, or else by what it holds. */
const VALUES: Record<string, unknown> = {
  text: "other",
  flag: true,
  data: { other: "Other" },
  operation: operation(),
  pathItem: { get: operation() },
  server: { url: "https://other.example.com" },
  serverVariable: { default: "eu", enum: ["eu"] },
  parameter: { name: "other", in: "query", type: "string" },
  schema: { type: "integer" },
  header: { type: "integer" },
  response: reply(),
  responses: { 201: reply() },
  paths: {},
  components: { pathItems: { it: { get: operation() }, other: { get: operation() } } },
  requestBody: numbers,
  mediaType: { schema: { type: "integer" } },
  encoding: { contentType: "text/csv" },
  callback: { "{$url}": { post: operation() } },
  link: { operationId: "other" },
  securityScheme: { type: "apiKey", in: "query", name: "other" },
  oauthFlows: { password: flow() },
  oauthFlow: { ...flow(), tokenUrl: "/other" },
  ...{ ".$ref": "#/components/pathItems/other", ".content": numbers.content, ".security": [{}], ".in": "cookie" },
  ...{ ".style": "pipeDelimited", ".explode": false, "header.explode": true, "securityScheme.type": "mutualTLS" },
  ...{ ".mapping": { b: "#/components/schemas/A" }, ".defaultMapping": "#/components/schemas/A" },
  ...{ ".schemes": ["http"], ".consumes": ["text/plain"], ".produces": ["text/plain"], ".basePath": "/v2" },
  ...{ ".type": "boolean", ".format": "uuid", ".default": "us", ".pattern": "^a", ".enum": ["eu"] },
  ...{ ".maximum": 5, ".minimum": 5, ".multipleOf": 2, ".exclusiveMaximum": true, ".exclusiveMinimum": true },
  ...{ ".maxLength": 5, ".minLength": 5, ".maxItems": 5, ".minItems": 5, ".uniqueItems": true },
  ".collectionFormat": "pipes",
};

function valueFor(kind: string, name: string, field: Field, present: object | undefined): unknown {
  const special = VALUES[`${kind}.${name}`] ?? VALUES[`.${name}`];
  if (special !== undefined) return special;
  const value = VALUES[field.is];
  if (value === undefined) throw new Error(`Give ${kind}.${name} a new value.`);
  if (field.in !== "map") return field.in === "list" ? [value] : value;
  return { ...present, [Object.keys(present ?? {})[0] ?? "OTHER"]: value };
}

const isHarmless = (kind: string, name: string): boolean =>
  CANNOT_REACH_A_CLIENT.includes(name) || CANNOT_REACH_A_CLIENT.includes(`${kind}.${name}`);

async function isReported(old: object, spec: object): Promise<boolean> {
  return (await diff({ old: old as never, spec: spec as never })).changes.length > 0;
}

test.each([
  ["OpenAPI", OPENAPI_SHAPES, openApi, 120],
  ["Swagger", SWAGGER_SHAPES, swagger, 70],
] as const)("each field of %s", async (version, shapes: Record<string, Shape>, sample, least) => {
  const kinds = new Set(["document"]);
  const unreported: string[] = [];
  let count = 0;
  for (const kind of kinds) {
    const { fields, rest } = shapes[kind]!;
    if (rest) kinds.add(rest.is);
    // Swagger's table borrows OpenAPI's for the objects that the two share.
    if (rest || (version === "Swagger" && shapes[kind] === (OPENAPI_SHAPES as typeof shapes)[kind])) {
      for (const { is } of Object.values(fields)) if (is === "operation") kinds.add(is);
      continue;
    }
    const unknown: [string, Field] = ["unheardOf", { is: "text" }];
    for (const [name, field] of [...Object.entries(fields), unknown]) {
      if (isHarmless(kind, name) || (version === "Swagger" && field.since)) continue;
      if (Object.hasOwn(shapes, field.is)) kinds.add(field.is);
      if (field.is === "schema" && version === "OpenAPI") kinds.add("discriminator").add("xml");
      const { document, objects } = sample();
      const node = objects[`${kind}.${name}`] ?? objects[kind];
      node[name] = valueFor(kind, name, field, node[name]);
      count++;
      if (!(await isReported(sample().document, document))) unreported.push(`${kind}.${name}`);
    }
  }
  expect(unreported).toEqual([]);
  expect(count).toBeGreaterThan(least);
});

/** The keyword's new value, and the keywords without which it means nothing. */
const KEYWORDS: Record<string, [value: unknown, beside?: object]> = {
  ...Object.fromEntries(
    ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "const", "default"].map((name) => [
      name,
      [2],
    ]),
  ),
  ...Object.fromEntries(
    ["Length", "Items", "Properties"].flatMap((noun) => [
      [`min${noun}`, [2]],
      [`max${noun}`, [2]],
    ]),
  ),
  ...Object.fromEntries(
    ["items", "contains", "not", "additionalProperties", "unevaluatedItems", "unevaluatedProperties"].map((name) => [
      name,
      [text()],
    ]),
  ),
  ...Object.fromEntries(["allOf", "anyOf", "oneOf", "prefixItems"].map((name) => [name, [[text()]]])),
  ...Object.fromEntries(["uniqueItems", "deprecated", "readOnly", "writeOnly"].map((name) => [name, [true]])),
  ...Object.fromEntries(["nullable", "x-nullable"].map((name) => [name, [true, text()]])),
  ...Object.fromEntries(["properties", "patternProperties"].map((name) => [name, [{ a: text() }]])),
  ...Object.fromEntries(["dependentRequired", "dependencies"].map((name) => [name, [{ a: ["b"] }]])),
  type: ["string"],
  enum: [[1]],
  pattern: ["^a"],
  format: ["uuid"],
  required: [["a"]],
  propertyNames: [{ maxLength: 1 }],
  dependentSchemas: [{ a: { required: ["b"] } }],
  additionalItems: [false, { items: [text()] }],
  minContains: [2, { contains: text() }],
  maxContains: [2, { contains: text() }],
  if: [text(), { then: false }],
  then: [false, { if: text() }],
  else: [false, { if: text() }],
  contentEncoding: ["base32", text()],
  contentMediaType: ["image/png", text()],
  contentSchema: [text(), { contentMediaType: "application/json" }],
  $schema: ["http://json-schema.org/draft-04/schema#"],
  $ref: ["#/components/schemas/Text"],
  $dynamicRef: ["#/components/schemas/Text"],
  "x-extensible-enum": [["a"]],
  unheardOf: [1],
};

test("each keyword of a schema, in a request and in a reply, as it comes and as it goes", async () => {
  const described = (schema: object, isRequest: boolean): object => {
    const content = { "application/json": { schema: { type: "object", properties: { it: schema } } } };
    const post = isRequest
      ? { ...operation(), requestBody: { content } }
      : { responses: { 200: { ...reply(), content } } };
    const components = { schemas: { Text: text() } };
    return { openapi: "3.1.0", info: { title: "It", version: "1" }, paths: { "/it": { post } }, components };
  };
  const known = [...new Map([...VALUE_KEYWORDS, ...APPLICATOR_KEYWORDS]).keys()];
  expect(known.filter((name) => !isHarmless("schema", name) && !KEYWORDS[name])).toEqual([]);

  const unreported: string[] = [];
  for (const [name, [value, beside = {}]] of Object.entries(KEYWORDS)) {
    for (const isRequest of [true, false]) {
      if (name === (isRequest ? "writeOnly" : "readOnly")) continue;
      const [without, having] = [beside, { ...beside, [name]: value }].map((one) => described(one, isRequest));
      const where = isRequest ? "request" : "reply";
      if (!(await isReported(without!, having!))) unreported.push(`${name} comes to a ${where}`);
      if (!(await isReported(having!, without!))) unreported.push(`${name} goes from a ${where}`);
    }
  }
  expect(unreported).toEqual([]);
});
