/** Each row is one operation in two versions. All rows are compared at once, as one pair of descriptions. */
import type { Change } from "../../../generator/diff/change.js";
import { diff } from "../../../generator/generate.js";
import { document, integer, json, object, pathParameter, ref, string } from "../../support/documents.js";
import { appFrom } from "../../support/generated.js";

/** The level, the start of the message, and the proof if there is one. */
type Wanted = [level: Change["level"], start: string, proof?: "request" | "reply"];
type Row = [name: string, old: object, now: object, ...wanted: Wanted[]];

const done = { responses: { 204: { description: "Done" } } };
const sending = (content: object, required = true): object => ({ ...done, requestBody: { required, content } });
const body = (schema: unknown): object => sending({ "application/json": { schema } });
const replying = (responses: object): object => ({ responses });
const reply = (schema: unknown): object => replying({ 200: { description: "It", ...json(schema) } });
const parameter = (more: object): object => ({ ...done, parameters: [{ name: "q", in: "query", ...more }] });
const query = (schema: object, more: object = {}): object => parameter({ schema, ...more });
const header = (more?: object): object =>
  replying({ 204: { description: "", headers: more ? { "X-Left": more } : {} } });
const secured = (...security: object[]): object => ({ ...done, security });
const list = (items: object, more: object = {}): object => ({ type: "array", items, ...more });
const pet = (kind: string, more: object = {}): object =>
  object({ kind: { const: kind }, ...more }, { required: ["kind"] });
const form = (schema: object, encoding?: object): object =>
  sending({ "application/x-www-form-urlencoded": { schema, encoding } });
const upload = (more: object): object =>
  sending({
    "multipart/form-data": {
      schema: object({ file: { ...string, format: "binary" }, ...more }, { required: ["file"] }),
    },
  });
const events = (data: object): object =>
  replying({ 200: { description: "", content: { "text/event-stream": { schema: data } } } });
const refuses = (start: string): Wanted => ["breaking", `The request body${start}`, "request"];

const ROWS: Row[] = [
  ["a new multipleOf", body(integer), body({ ...integer, multipleOf: 5 }), refuses(" now has multipleOf 5.")],
  [
    "a wider multipleOf",
    body({ ...integer, multipleOf: 4 }),
    body({ ...integer, multipleOf: 2 }),
    ["safe", "The request body has multipleOf 2"],
  ],
  ["a number becomes an integer", body({ type: "number" }), body(integer), refuses(" is now integer, and was number.")],
  ["int32", body(integer), body({ ...integer, format: "int32" }), refuses(' now has format "int32".')],
  ["the same integers", body({ ...integer, exclusiveMinimum: 0, maximum: 3 }), body({ enum: [3, 2, 1] })],
  [
    "an enum narrows",
    body({ enum: ["a", "b"] }),
    body({ enum: ["a", "c"] }),
    refuses(' no longer allows "b".'),
    ["safe", 'The request body now allows "c".'],
  ],
  ["null is refused", body({ type: ["string", "null"] }), body(string), refuses(" may no longer be null.")],
  ["room for a UUID", body({ ...string, format: "uuid" }), body({ ...string, format: "uuid", maxLength: 36 })],
  ["a new format", body(string), body({ ...string, format: "uuid" }), refuses(' now has format "uuid".')],
  [
    "a narrower pattern",
    body({ ...string, pattern: "^[a-z0-9]+$" }),
    body({ ...string, pattern: "^[a-z]+$" }),
    refuses(" has pattern"),
  ],
  [
    "two patterns",
    body({ ...string, pattern: "^a+$" }),
    body({ ...string, pattern: "^aa*$" }),
    ["unsure", "The request body has pattern"],
  ],
  [
    "unique items",
    body(list(integer)),
    body(list(integer, { uniqueItems: true })),
    refuses(" now needs unique items."),
  ],
  [
    "deep in a list",
    body(list(object({ a: string }))),
    body(list(object({ a: { ...string, minLength: 2 } }))),
    refuses(", at [].a, now has minLength 2."),
  ],
  [
    "a new optional property",
    body(object({ a: string })),
    body(object({ a: string, b: integer })),
    ["safe", "The request body, at b, is new."],
  ],
  [
    "a new required property",
    body(object({ a: string })),
    body(object({ a: string, b: integer }, { required: ["b"] })),
    refuses(", at b, is new, and required."),
  ],
  [
    "a required readOnly property",
    body(object({ a: string })),
    body(object({ a: string, b: { ...integer, readOnly: true } }, { required: ["b"] })),
    ["safe", "The request body, at b, is new"],
  ],
  [
    "a property is gone",
    body(object({ a: string, b: string })),
    body(object({ a: string })),
    ["unsure", "The request body, at b, is gone."],
  ],
  [
    "a property of a closed object is gone",
    body(object({ a: string, b: string }, { additionalProperties: false })),
    body(object({ a: string }, { additionalProperties: false })),
    refuses(", at b, is gone."),
  ],
  [
    "a rule for other properties",
    body(object({ a: string })),
    body(object({ a: string }, { additionalProperties: integer })),
    refuses(", at *, is now integer"),
  ],
  [
    "__proto__",
    body(object({ ["__proto__"]: string })),
    body(object({ ["__proto__"]: integer })),
    refuses(", at __proto__, is now integer"),
  ],
  [
    "a dependency",
    body(object({ a: string, b: string })),
    body(object({ a: string, b: string }, { dependentRequired: { a: ["b"] } })),
    refuses(' now needs "b" beside "a".'),
  ],
  [
    "a condition",
    body(object({ a: string, b: string })),
    body(
      object(
        { a: string, b: string },
        { if: { properties: { a: { const: "x" } }, required: ["a"] }, then: { required: ["b"] } },
      ),
    ),
    refuses(", at b, is now required."),
  ],
  [
    "a branch is gone",
    body({ oneOf: [pet("cat"), pet("dog")] }),
    body({ oneOf: [pet("cat"), pet("fox")] }),
    refuses(' no longer allows the kind "dog".'),
    ["safe", 'The request body now allows the kind "fox".'],
  ],
  [
    "a branch narrows",
    body({ oneOf: [pet("cat", { age: integer }), pet("dog")] }),
    body({ oneOf: [pet("dog"), pet("cat", { age: { ...integer, maximum: 30 } })] }),
    refuses(", at age, now has maximum 30."),
  ],
  [
    "branches come to overlap",
    body({ oneOf: [integer, string] }),
    body({ oneOf: [integer, string, { type: "number" }] }),
    refuses(" has changed, and a value may match several"),
    ["safe", "The request body"],
  ],
  ["types as a union", body({ type: ["string", "integer"] }), body({ anyOf: [integer, string] })],
  [
    "a default",
    query({ ...integer, default: 1 }),
    query({ ...integer, default: 2 }),
    ["unsure", 'The query parameter "q" has the default 2'],
  ],
  ["a parameter becomes text", query(integer), query(string), ["safe", 'The query parameter "q" is now string']],
  [
    "a parameter becomes a number",
    query(string),
    query(integer),
    ["breaking", 'The query parameter "q" is now integer', "request"],
  ],
  [
    "a parameter becomes required",
    query(string),
    query(string, { required: true }),
    ["breaking", 'The query parameter "q" is now required.', "request"],
  ],
  [
    "a new required cookie",
    done,
    query(string, { in: "cookie", required: true }),
    ["breaking", 'The cookie "q" is new, and required.', "request"],
  ],
  ["a parameter is gone", query(string), done, ["unsure", 'The query parameter "q" is gone.']],
  ["a header's case", query(string, { in: "header" }), query(string, { in: "header", name: "Q" })],
  [
    "a style",
    query(list(integer), { explode: false }),
    query(list(integer), { style: "pipeDelimited", explode: false }),
    ["breaking", 'The query parameter "q" is now written in the style pipeDelimited', "request"],
  ],
  [
    "a style that is misread",
    query(list(string), { explode: false }),
    query(list(string), { style: "pipeDelimited", explode: false }),
    ["unsure", 'The query parameter "q" is now written'],
  ],
  ["explode for one value", query(integer), query(integer, { explode: false })],
  [
    "an empty value",
    query(integer, { allowEmptyValue: true }),
    query(integer),
    ["breaking", 'The query parameter "q" may no longer be empty.', "request"],
  ],
  [
    "a body becomes required",
    sending({ "text/plain": {} }, false),
    sending({ "text/plain": {} }),
    refuses(" is now required."),
  ],
  [
    "a media type is gone",
    sending({ "text/plain": {}, "text/csv": {} }),
    sending({ "text/plain": {} }),
    refuses(" may no longer be text/csv."),
  ],
  [
    "a range takes its place",
    sending({ "text/plain": { schema: string } }),
    sending({ "text/*": { schema: string } }),
    ["safe", "The request body may now be text/*."],
  ],
  [
    "a form's field",
    form(object({ n: integer })),
    form(object({ n: { ...integer, minimum: 0 } })),
    refuses(", at n, now has minimum 0."),
  ],
  [
    "a form's encoding",
    form(object({ n: list(integer) }), { n: { style: "pipeDelimited", explode: false } }),
    form(object({ n: list(integer) })),
    refuses(' now has "n" written in the default way'),
  ],
  [
    "beside a file",
    upload({ note: string }),
    upload({ note: { ...string, maxLength: 2 } }),
    refuses(", at note, now has maxLength 2."),
  ],
  [
    "XML is not parsed",
    sending({ "application/xml": { schema: object({ a: string }) } }),
    sending({ "application/xml": { schema: object({ a: integer }) } }),
    ["unsure", "The request body, at a, is now integer"],
  ],
  [
    "credentials are needed",
    done,
    secured({ key: [] }),
    ["breaking", 'A request now needs a key in the header "x-key"', "request"],
  ],
  [
    "a way in is gone",
    secured({ key: [] }, { oauth: [] }),
    secured({ key: [] }),
    ["breaking", "A request now needs a key", "request"],
  ],
  ["a new way in", secured({ key: [] }), secured({ key: [] }, { oauth: [] }), ["safe", "A request now needs a key"]],
  [
    "a new scope",
    secured({ oauth: ["read"] }),
    secured({ oauth: ["read", "write"] }),
    ["breaking", "A request now needs a bearer token"],
  ],
  ["a scheme's name", secured({ key: [] }), secured({ sameKey: [] })],
  [
    "behind credentials",
    { ...body(string), security: [{ oauth: [] }] },
    { ...body(integer), security: [{ oauth: [] }] },
    refuses(" is now integer"),
  ],
  [
    "a reply's enum grows",
    reply({ enum: [1] }),
    reply({ enum: [1, 2] }),
    ["breaking", "The reply 200 now allows 2.", "reply"],
  ],
  [
    "a reply narrows",
    reply(string),
    reply({ ...string, maxLength: 3 }),
    ["safe", "The reply 200 now has maxLength 3."],
  ],
  [
    "a reply's property becomes optional",
    reply(object({ a: string }, { required: ["a"] })),
    reply(object({ a: string })),
    ["breaking", "The reply 200, at a, is no longer required.", "reply"],
  ],
  [
    "a required property becomes writeOnly",
    reply(object({ a: string }, { required: ["a"] })),
    reply(object({ a: { ...string, writeOnly: true } }, { required: ["a"] })),
    ["breaking", "The reply 200, at a, is now writeOnly.", "reply"],
  ],
  [
    "an optional reply property is gone",
    reply(object({ a: string, b: string })),
    reply(object({ a: string })),
    ["unsure", "The reply 200, at b, is gone."],
  ],
  [
    "a new reply property",
    reply(object({ a: string })),
    reply(object({ a: string, b: string })),
    ["safe", "The reply 200, at b, is new."],
  ],
  [
    "an event's data",
    events(object({ n: integer })),
    events(object({ n: { type: "number" } })),
    ["breaking", "The reply 200, at n, is now number", "reply"],
  ],
  [
    "a status changes",
    done,
    replying({ 202: { description: "" } }),
    ["breaking", "The reply 204 is gone.", "reply"],
    ["unsure", "The reply 202 is new."],
  ],
  ["a new error", done, replying({ ...done.responses, 404: { description: "" } }), ["safe", "The reply 404 is new."]],
  [
    "a reply's media type is gone",
    reply(string),
    replying({ 200: { description: "", content: { "text/plain": {} } } }),
    ["breaking", "The reply 200 no longer comes as application/json.", "reply"],
    ["safe", "The reply 200 may now come as text/plain."],
  ],
  [
    "a required reply header is gone",
    header({ required: true, schema: integer }),
    header(),
    ["breaking", 'The reply header "X-Left" is gone.', "reply"],
  ],
  [
    "a reply header widens",
    header({ schema: integer }),
    header({ schema: string }),
    ["breaking", 'The reply header "X-Left" is now string', "reply"],
  ],
];

const securitySchemes = {
  key: { type: "apiKey", in: "header", name: "X-Key" },
  sameKey: { type: "apiKey", in: "header", name: "x-key" },
  oauth: { type: "oauth2", flows: {} },
};
const changesOf = async (old: object, spec: object, more: object = {}): Promise<Change[]> =>
  (await diff({ old: old as never, spec: spec as never, ...more })).changes;
const told = (changes: Change[]): string[] =>
  changes.map(({ level, message }) => `${level}: ${message.replace(/\. [A-Z].*/, ".")}`);

describe("one operation", () => {
  const versions = [1, 2].map((column) =>
    document(Object.fromEntries(ROWS.map((row, index) => [`/${index}`, { post: row[column] }])), {
      components: { securitySchemes },
    }),
  ) as [object, object];
  let changes: Change[];
  beforeAll(async () => void (changes = await changesOf(...versions)));

  test.each(ROWS.map(([name, , , ...wanted], index) => [name, wanted, index] as const))(
    "%s",
    (_name, wanted, index) => {
      const found = changes.filter(({ operations }) => operations.includes(`POST /${index}`));
      const seen = found.map(({ level, message, request, reply: shown }, nth) => {
        const start = wanted[nth]?.[1] ?? "";
        return [
          level,
          start && message.startsWith(start) ? start : message,
          ...(request ? ["request"] : shown ? ["reply"] : []),
        ];
      });
      expect(seen).toEqual(wanted);
    },
  );

  test("the whole old app accepts each proof, and the whole new one refuses it", async () => {
    const apps = await Promise.all(versions.map((version) => appFrom(version)));
    for (const { method, target, headers, body: content } of changes.flatMap(({ request }) => request ?? [])) {
      const send = () => new Request(`http://localhost${target}`, { method, headers, body: content });
      const statuses = await Promise.all(apps.map(async (app) => (await app.fetch(send())).status));
      expect([target, statuses[0], Math.floor(statuses[1]! / 100)]).toEqual([target, 200, 4]);
    }
  });
});

describe("a whole description", () => {
  const withSchemas = (paths: object, schemas: object): object => document(paths, { components: { schemas } });

  test("a shared schema's change is told once, at its place, with what it reaches", async () => {
    const shop = (status: string[]): object =>
      withSchemas(
        {
          "/a": { get: reply(ref("Order")) },
          "/b": { get: reply(list(ref("Big"))) },
          "/c": { get: reply(ref("Other")) },
        },
        {
          Other: object({ status: { enum: ["open"] } }),
          Order: object({ status: { enum: status } }),
          Big: { allOf: [ref("Order"), object({ n: integer })] },
        },
      );
    expect(await changesOf(shop(["open"]), shop(["open", "lost"]))).toMatchObject([
      {
        message: expect.stringMatching(/^Order\.status now allows "lost"\./),
        operations: ["GET /a", "GET /b"],
        pointer: "/components/schemas/Order/properties/status/enum",
        reply: { status: 200, headers: { "content-type": "application/json" }, body: '{"status":"lost"}' },
      },
    ]);
  });

  test("a schema that takes another's place is not said to have changed", async () => {
    const shop = (name: string): object =>
      withSchemas(
        { "/a": { get: reply(ref("Order")) } },
        { Order: object({ by: ref(name) }), User: object({ id: string }), Bot: object({ id: integer }) },
      );
    expect(await changesOf(shop("User"), shop("Bot"))).toMatchObject([
      {
        message: expect.stringMatching(/^Order\.by\.id is now integer/),
        pointer: "/components/schemas/Order/properties/by",
      },
    ]);
  });

  test("paths are known by their URLs", async () => {
    const at = (url: string, path: string, name: string, more: object = {}): object =>
      document(
        { [`${path}/{${name}}`]: { parameters: [pathParameter(name, integer)], get: done, ...more } },
        { servers: [{ url }] },
      );
    expect(await changesOf(at("/v1", "/notes", "id"), at("/", "/v1/notes", "noteId"))).toEqual([]);
    expect(await changesOf(at("/v1", "/notes", "id", { put: done }), at("/v2", "/notes", "id"))).toMatchObject([
      { code: "operation-removed", version: "old", request: { method: "PUT", target: "/v1/notes/1" } },
      { code: "base-path-changed", level: "breaking", request: { method: "GET", target: "/v1/notes/1" } },
    ]);
  });

  test("a path that a variable takes over has no proof, and is unsure", async () => {
    const byName = { "/users/{name}": { parameters: [pathParameter("name")], get: done } };
    const changes = await changesOf(document({ ...byName, "/users/me": { get: done } }), document(byName));
    expect(changes.map(({ level, request }) => [level, request])).toEqual([["unsure", undefined]]);
  });

  test("a new path that takes requests from a variable can be a break", async () => {
    const byName = { "/users/{name}": { parameters: [pathParameter("name")], get: done } };
    const withMe = (get: object): Promise<Change[]> =>
      changesOf(document(byName), document({ ...byName, "/users/me": { get } }));
    expect(await withMe(done)).toMatchObject([{ level: "safe" }]);
    expect(await withMe(query(string, { required: true }))).toMatchObject([
      { level: "breaking", request: { target: "/users/me" } },
    ]);
  });

  test("a webhook's payload is judged as a reply", async () => {
    const hooks = (values: string[], more: object = {}): object =>
      document({}, { webhooks: { paid: { post: body({ enum: values }) }, ...more } });
    expect(told(await changesOf(hooks(["a", "b"], { lost: { post: done } }), hooks(["a", "c"])))).toEqual([
      'breaking: The payload now allows "c".',
      "breaking: The webhook lost (POST) is gone.",
      'safe: The payload no longer allows "b".',
    ]);
  });

  test("a move from 2.0 to 3.0 and 3.1 is no change", async () => {
    const note = (text: object, size: object): object => object({ text, size });
    const [below, above] = [
      { type: "number", minimum: 0, exclusiveMinimum: true },
      { type: "number", exclusiveMinimum: 0 },
    ];
    const modern = (openapi: string, schema: object): object =>
      document(
        { "/notes": { post: { ...query(list(integer), { explode: false }), ...body(schema), ...reply(schema) } } },
        { openapi },
      );
    const schema = note({ ...string, "x-nullable": true }, below);
    const parameters = [
      { name: "q", in: "query", ...list(integer) },
      { name: "body", in: "body", required: true, schema },
    ];
    const post = {
      parameters,
      consumes: ["application/json"],
      produces: ["application/json"],
      responses: { 200: { description: "", schema } },
    };
    const swagger = { swagger: "2.0", info: { title: "Test", version: "1" }, paths: { "/notes": { post } } };
    const [middle, latest] = [
      modern("3.0.3", note({ ...string, nullable: true }, below)),
      modern("3.1.0", note({ anyOf: [string, { type: "null" }] }, above)),
    ];
    expect([
      ...(await changesOf(swagger, middle)),
      ...(await changesOf(middle, latest)),
      ...(await changesOf(latest, swagger)),
    ]).toEqual([]);
  });

  test("a discriminator's value is part of the meaning", async () => {
    const pets = (word: string): object => {
      const mapping = { [word]: "#/components/schemas/Cat", dog: "#/components/schemas/Dog" };
      const member = (more: object): object => object({ kind: string, ...more }, { required: ["kind"] });
      const Pet = { oneOf: [ref("Cat"), ref("Dog")], discriminator: { propertyName: "kind", mapping } };
      return withSchemas(
        { "/a": { get: reply(ref("Pet")) } },
        { Pet, Cat: member({ lives: integer }), Dog: member({ bark: string }) },
      );
    };
    expect(told(await changesOf(pets("cat"), pets("kitten")))).toEqual([
      'breaking: Pet now allows the kind "kitten".',
      'safe: Pet no longer allows the kind "cat".',
    ]);
  });

  test("a parent that lists its children has the name that its author gave it, and the id of release 0.2", async () => {
    const pets = (names: string[]): object => {
      const parent = object({ kind: string, name: { enum: names } }, { required: ["kind"] });
      const Pet = { ...parent, discriminator: { propertyName: "kind" }, oneOf: [ref("Cat"), ref("Dog")] };
      const child = (): object => ({ allOf: [ref("Pet")] });
      return withSchemas({ "/pets": { post: body(ref("Pet")) } }, { Pet, Cat: child(), Dog: child() });
    };
    expect(await changesOf(pets(["a", "Pet base"]), pets(["a"]))).toMatchObject([
      { id: "20c6bcb6", message: expect.stringMatching(/^Pet\.name no longer allows "Pet base"\./) },
    ]);
  });

  test("a parent that gains or loses its discriminator is not named as its own branch", async () => {
    const pets = (more: object, method = "post"): object =>
      withSchemas(
        { "/pets": { [method]: (method === "post" ? body : reply)(ref("Pet")) } },
        {
          Pet: object({ kind: string }, { required: ["kind"], ...more }),
          Cat: { allOf: [ref("Pet"), object({ lives: integer })] },
        },
      );
    expect(told(await changesOf(pets({}), pets({ discriminator: { propertyName: "kind" } })))).toContain(
      "breaking: Pet no longer allows all that it did.",
    );
    expect(told(await changesOf(pets({ discriminator: { propertyName: "kind" } }, "get"), pets({}, "get")))).toContain(
      "breaking: Pet now allows more than it did.",
    );
  });

  test("where undeclared properties are refused, one that is gone is a break", async () => {
    const taking = (properties: object): object => document({ "/a": { post: body(object(properties)) } });
    expect(
      await changesOf(taking({ a: string, b: string }), taking({ a: string }), { undeclared: "refuse" }),
    ).toMatchObject([{ level: "breaking", request: { body: '{"b":"string"}' } }]);
  });

  test("recursion ends", async () => {
    const tree = (name: object): object =>
      withSchemas(
        { "/a": { get: reply(ref("Tree")) } },
        { Tree: { oneOf: [list(ref("Tree")), object({ name, left: ref("Tree"), right: ref("Tree") })] } },
      );
    expect(told(await changesOf(tree({ enum: ["a"] }), tree({ enum: ["a", "b"] })))).toEqual([
      'breaking: Tree.name now allows "b".',
    ]);
  });

  test("2^24 combinations of branches end, and are not called safe", async () => {
    const many = (maximum: number): object => {
      const choice = (index: number): object => ({
        anyOf: ["x", "y"].map((name) =>
          object({ [name + index]: { ...integer, maximum } }, { required: [name + index] }),
        ),
      });
      return document({ "/a": { get: reply({ allOf: Array.from({ length: 24 }, (_, index) => choice(index)) }) } });
    };
    expect((await changesOf(many(5), many(6)))[0]!.level).not.toBe("safe");
  });
});
