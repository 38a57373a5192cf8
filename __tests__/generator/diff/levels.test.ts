/** Changes that users of this and other tools found misjudged, or not reported at all. */
import { describe as describeDifference } from "../../../generator/diff/schemas/describe.js";
import { diff } from "../../../generator/generate.js";
import { idOf } from "../../../generator/report/accepted.js";
import { document, integer, json, object, pathParameter, ref, string } from "../../support/documents.js";
import { Project } from "../cli/scratch-project.js";

const done = { responses: { 204: { description: "Done" } } };
const at = (item: object, more?: object): object => document({ "/a": item }, more);
const query = (name: string, schema: object, more?: object): object => ({ name, in: "query", schema, ...more });
const asks = (...parameters: object[]): object => at({ get: { ...done, parameters } });
const sends = (content: object): object => at({ post: { ...done, requestBody: { required: true, content } } });
const takes = (schema: object): object => sends(json(schema).content);
const answers = (responses: object, schemas = {}): object => at({ get: { responses } }, { components: { schemas } });
const reply = (schema: object, type = "application/json"): object => ({
  description: "",
  content: { [type]: { schema } },
});
const served = (...servers: (string | object)[]): object =>
  at({ get: done }, { servers: servers.map((url) => (typeof url === "string" ? { url } : url)) });
const regional = (variable: object): object =>
  served({ url: "https://{region}.example.com", variables: { region: variable } });
const secured = (flows: object): object =>
  at({ get: done }, { security: [{ s: [] }], components: { securitySchemes: { s: { type: "oauth2", flows } } } });
const flow = (tokenUrl: string, scopes = {}): object => ({ tokenUrl, scopes });
const list = (items: object): object => ({ type: "array", items });
const sunset = (date: string): object => at({ get: done, put: { ...done, deprecated: true, "x-sunset": date } });
const versions = (...some: [number, object][]): object =>
  answers({
    200: {
      description: "",
      content: Object.fromEntries(some.map(([n, schema]) => [`application/json; v=${n}`, { schema }])),
    },
  });
const calledBack = (url: string): object => at({ post: { ...done, callbacks: { done: { [url]: { post: done } } } } });
const named = (name: string, type?: string): object =>
  answers({ 200: reply(ref(name), type) }, { [name]: object({ a: string }) });
const vehicles = (...names: string[]): object =>
  answers(
    { 200: reply({ oneOf: names.map(ref) }) },
    { Boat: object({ hull: string }, { required: ["hull"] }), Car: object({ plate: string }, { required: ["plate"] }) },
  );
const open = (properties: object): object => object(properties, { additionalProperties: true });
const ids = (a: string, b: string): object =>
  at({ get: { ...done, operationId: a }, put: { ...done, operationId: b } });
const byId = (name: string): object =>
  document({ [`/a/{${name}}`]: { get: { ...done, operationId: "a", parameters: [pathParameter(name)] } } });
const [DROP, NAMES] = [{ undeclared: "drop" }, { names: true }];

const changesOf = async (old: object, spec: object, options?: object) =>
  (await diff({ old: old as never, spec: spec as never, ...options })).changes;

/** The name, the two versions, the start of each change, and options. */
const ROWS: [string, object, object, string[], object?][] = [
  [
    "a 204 beside default",
    answers({ 200: reply(string), default: reply(integer) }),
    answers({ 200: reply(string), ...done.responses, default: reply(integer) }),
    ["unsure: The reply 204 is new."],
  ],
  [
    "parameters move into an object",
    asks(query("page", integer)),
    asks(query("paging", object({ page: integer }))),
    [],
  ],
  [
    "an exploded object is renamed",
    asks(query("a", object({ page: integer }))),
    asks(query("b", object({ page: integer }))),
    [],
  ],
  [
    "they move out, and gain a limit",
    asks(query("paging", object({ page: integer }))),
    asks(query("page", { ...integer, maximum: 5 })),
    ['breaking: The query parameter "page" now has maximum 5.'],
  ],
  [
    "a text becomes a list",
    asks(query("tag", string)),
    asks(query("tag", list(string))),
    ['safe: The query parameter "tag" is now a list'],
  ],
  [
    "with commas",
    asks(query("tag", string)),
    asks(query("tag", list(string), { explode: false })),
    ['unsure: The query parameter "tag" is now a list'],
  ],
  [
    "of numbers",
    asks(query("tag", string)),
    asks(query("tag", list(integer))),
    ['breaking: The query parameter "tag" is now integer', "safe"],
  ],
  [
    "null in a query",
    asks(query("n", { type: ["integer", "null"] })),
    asks(query("n", integer)),
    ['breaking: The query parameter "n" may no longer be null.'],
  ],
  [
    "a media type's parameter",
    versions([1, string]),
    versions([2, string]),
    ['unsure: The reply 200 has the media type "application/json; v=2" in place of'],
  ],
  [
    "one of two versions goes",
    versions([1, string], [2, integer]),
    versions([2, integer]),
    ["breaking: The reply 200 no longer comes as application/json; v=1."],
  ],
  ["two versions change places", versions([1, string], [2, integer]), versions([2, integer], [1, string]), []],
  [
    "UTF-8 is named",
    answers({ 200: reply(string) }),
    answers({ 200: reply(string, "application/json;charset=UTF-8") }),
    [],
  ],
  [
    "another charset",
    answers({ 200: reply(string, "text/plain") }),
    answers({ 200: reply(string, "text/plain; charset=latin1") }),
    ["unsure"],
  ],
  [
    "a flow is replaced",
    secured({ password: flow("/t") }),
    secured({ clientCredentials: flow("/t") }),
    ['unsure: The security scheme "s" no longer has the flow "password".', "safe"],
  ],
  [
    "a token's URL",
    secured({ password: flow("/t") }),
    secured({ password: flow("/u") }),
    ['unsure: The security scheme "s" has password.tokenUrl "/u" in place of "/t".'],
  ],
  ["a scope's text", secured({ password: flow("/t", { a: "A" }) }), secured({ password: flow("/t", { a: "B" }) }), []],
  [
    "the only host",
    served("https://a.example.com"),
    served("https://b.example.com"),
    ['unsure: The servers no longer include "https://a.example.com".', "safe"],
  ],
  [
    "a path's own server",
    at({ servers: [{ url: "/v1" }], get: done }),
    at({ servers: [{ url: "/v2" }], get: done }),
    ["unsure", "safe"],
  ],
  [
    "a local server is listed first",
    served("https://a.example.com/v1"),
    served("http://localhost:3000", "https://a.example.com/v1"),
    ['unsure: The first server now has the path "/"', "safe"],
  ],
  [
    "servers change places",
    served("https://a.example.com", "https://b.example.com/"),
    served("https://b.example.com:443", "https://a.example.com"),
    [],
  ],
  [
    "a variable loses a value",
    regional({ default: "eu", enum: ["eu", "us"] }),
    regional({ default: "eu", enum: ["eu"] }),
    ['unsure: The servers no longer include "https://us.example.com".'],
  ],
  ["a variable's default", regional({ default: "eu" }), regional({ default: "us" }), ["unsure: The defaults", "safe"]],
  ["a variable is spelled out", regional({ default: "eu", enum: ["eu"] }), served("https://eu.example.com"), []],
  [
    "an xml name",
    ...(["a", "b"].map((name) =>
      sends({ "application/xml": { schema: object({ a: string }, { xml: { name } }) } }),
    ) as [object, object]),
    ['unsure: The request body has xml.name "b" in place of "a".'],
  ],
  ["an xml name in JSON", takes({ xml: { name: "a" } }), takes({ xml: { name: "b" } }), []],
  [
    "the schema that names a root element",
    named("A", "application/xml"),
    named("B", "application/xml"),
    ['unsure: The reply 200 has the root element "B"'],
  ],
  [
    "a known value goes",
    takes({ ...string, "x-extensible-enum": ["a", "b"] }),
    takes({ ...string, "x-extensible-enum": ["a"] }),
    ['unsure: The request body no longer has the known value "b".'],
  ],
  [
    "a callback's URL",
    calledBack("{$request.query.a}"),
    calledBack("{$request.query.b}"),
    ["unsure: The callback has the URL"],
  ],
  [
    "a limit on bytes",
    sends({ "image/png": { schema: { maxLength: 9 } } }),
    sends({ "image/png": { schema: { maxLength: 5 } } }),
    ["unsure: The request body has a change in its schema"],
  ],
  [
    "a float becomes a double",
    ...(["float", "double"].map((format) => takes({ type: "number", format })) as [object, object]),
    ['unsure: The request body has format "double"'],
  ],
  [
    "an open object gains a property",
    takes(open({ a: string })),
    takes(open({ a: string, b: integer })),
    ["unsure: The request body, at b, is new."],
  ],
  [
    "a property is dropped",
    takes(object({ a: string, b: string })),
    takes(object({ a: string })),
    ["breaking: The request body, at b, is gone."],
    DROP,
  ],
  [
    "an open object keeps it",
    takes(open({ a: string, b: string })),
    takes(open({ a: string })),
    ["unsure: The request body, at b, is gone."],
    DROP,
  ],
  [
    "after the sunset",
    sunset("2020-01-01"),
    at({ get: done }),
    ["safe: PUT /a is gone, after its sunset on 2020-01-01."],
  ],
  ["before the sunset", sunset("2999-01-01T00:00:00Z"), at({ get: done }), ["breaking: PUT /a is gone."]],
  ["a second branch", vehicles("Boat"), vehicles("Boat", "Car"), ["breaking: The reply 200 now allows Car."]],
  ["names, unasked", ids("a", "b"), ids("c", "d"), []],
  ["a function", ids("a", "b"), ids("a", "c"), ["breaking: The function b is now called c."], NAMES],
  ["the same function", ids("get_a", "b"), ids("getA", "b"), [], NAMES],
  [
    "two functions swap",
    ids("a", "b"),
    ids("b", "a"),
    ["breaking: The function b now calls GET /a, and called PUT /a.", "breaking: The function a now calls PUT /a"],
    NAMES,
  ],
  ["a type", named("A"), named("B"), ["breaking: The type A is now called B."], NAMES],
  ["a path parameter", byId("id"), byId("key"), ['breaking: The path parameter "id" is now called "key".'], NAMES],
];

test.each(ROWS.map(([name, ...row]) => [name, row] as const))("%s", async (_name, [old, now, wanted, options]) => {
  const told = (await changesOf(old, now, options)).map(({ level, message }) => `${level}: ${message}`);
  const starts = told.map((text) => wanted.find((start) => text.startsWith(start)) ?? text);
  expect(starts.sort()).toEqual(wanted.toSorted());
});

test("servers and flows mean the same in Swagger 2.0", async () => {
  const swagger = {
    ...{ swagger: "2.0", info: { title: "", version: "1" }, paths: { "/a": { get: done } }, security: [{ s: [] }] },
    ...{ host: "example.com", basePath: "/v1", schemes: ["https"] },
    securityDefinitions: { s: { type: "oauth2", flow: "application", ...flow("/t", { a: "" }) } },
  };
  const modern = {
    ...secured({ clientCredentials: flow("/t", { a: "" }) }),
    servers: [{ url: "https://example.com/v1" }],
  };
  expect(await changesOf(swagger, modern)).toEqual([]);
});

describe("one cause is one change", () => {
  const kinds = Array.from({ length: 21 }, (_, index) => `Kind${index}`);
  const pets = (propertyName: string, spell: (name: string) => string = String): object => {
    const branch = (name: string): object =>
      object({ [propertyName]: { const: spell(name) } }, { required: [propertyName] });
    const Pet = { oneOf: kinds.map(ref), discriminator: { propertyName } };
    return answers(
      { 200: reply(ref("Pet")) },
      { Pet, ...Object.fromEntries(kinds.map((name) => [name, branch(name)])) },
    );
  };
  const lower = pets("type", (name) => name.toLowerCase());

  test("a discriminator's name", async () => {
    expect(await changesOf(pets("type"), pets("Type"))).toMatchObject([
      { level: "breaking", code: "discriminator-changed", reply: { body: '{"Type":"Kind0"}' } },
    ]);
  });

  test("its values", async () => {
    expect((await changesOf(pets("type"), lower)).map(({ message }) => message)).toEqual([
      expect.stringMatching(/^Pet now allows the type "kind0", .* and 16 more\./),
      expect.stringMatching(/^Pet no longer allows the type "Kind0", .* and 16 more\./),
    ]);
  });

  test("a file in which release 0.2 accepted each branch still holds", async () => {
    const lines = kinds.map((name) => idOf([`Pet now allows the type "${name.toLowerCase()}".`, ["GET /a"]]));
    const project = new Project({
      "old.json": pets("type"),
      "new.json": lower,
      "viewsmith.accepted": lines.join("\n"),
    });
    expect(await project.run("diff old.json new.json")).toMatchObject({ code: 0, stderr: "" });
    project.write({ "viewsmith.accepted": lines.slice(1).join("\n") });
    expect((await project.run("diff old.json new.json")).code).toBe(1);
  });
});

test("schemas that all lead to each other are each described a few times, not once for each operation", async () => {
  const count = 120;
  const web = (maxLength: number): object => {
    const each = <Value>(make: (n: number) => [string, Value]) =>
      Object.fromEntries(Array.from({ length: count }, (_, n) => make(n)));
    const schemas = each((n) => [
      `S${n}`,
      object({ name: { ...string, maxLength }, next: ref(`S${(n + 1) % count}`) }),
    ]);
    const paths = each((n) => [`/${n}`, { post: { ...done, requestBody: json(ref(`S${n}`)) } }]);
    return document(paths, { components: { schemas } });
  };
  jest.mocked(describeDifference).mockClear();
  const changes = await changesOf(web(9), web(3));
  expect(changes.map(({ level, operations, request }) => [level, operations.length, request?.body])).toEqual(
    Array(count).fill(["breaking", count, '{"name":"string"}']),
  );
  expect(jest.mocked(describeDifference).mock.calls.length).toBeLessThan(count * 10);
});

jest.mock("../../../generator/diff/schemas/describe.js", () => {
  const actual = jest.requireActual("../../../generator/diff/schemas/describe.js");
  return { ...actual, describe: jest.fn(actual.describe) };
});
