import type { AddressInfo } from "node:net";
import { createServer } from "node:http";
import { createListener } from "../../../runtime/src/entries/node.js";
import { appFrom, type GenerateOptions } from "../../support/generated.js";

const DROP = { undeclared: "drop", dates: "date" } as const;
const json = (schema: object) => ({ "application/json": { schema } });
const objectOf = (properties: object, more: object = {}) => ({ type: "object", properties, ...more });

/** An app with one operation, whose handler's requests and logged errors are kept. */
async function appWith(
  operation: object,
  reply: (request: any) => object,
  options: GenerateOptions,
  more: object = {},
) {
  const [requests, errors]: [any[], string[]] = [[], []];
  const paths = { "/": { post: { operationId: "act", responses: { 204: { description: "" } }, ...operation } } };
  const app = await appFrom(
    { openapi: "3.1.0", info: { title: "", version: "" }, paths },
    {
      notImplemented: (request: object) => (requests.push(request), reply(request)),
      logger: { error: ({ err }: { err: Error }) => errors.push(err.message) },
      ...more,
    },
    options,
  );
  const post = (body?: string, headers: object = {}, query = "") =>
    app.fetch(
      new Request(`http://localhost/${query}`, {
        method: "POST",
        body,
        headers: { "content-type": "application/json", ...headers },
      }),
    );
  return { app, post, requests, errors };
}

const taking = (schema: object, options: GenerateOptions = DROP, more?: object) =>
  appWith({ requestBody: { content: json(schema) } }, () => ({ status: 204 }), options, more);

const giving = (schema: object, body: () => unknown, options: GenerateOptions = DROP, more?: object) =>
  appWith(
    { responses: { 200: { description: "", content: json(schema) } } },
    () => ({ status: 200, body: body() }),
    options,
    more,
  );

const faultsOf = async (reply: Response) =>
  ((await reply.json()) as any).errors.map(({ pointer, message }: any) => `${pointer} ${message}`);

describe("a request", () => {
  test("may have any number in a property that is dropped, and in no other", async () => {
    const { post, requests } = await taking(objectOf({ name: { type: "string" }, free: {} }));
    expect((await post('{"name":"a","nanos":1798154101382000001,"deep":[{"x":1e999}]}')).status).toBe(204);
    expect(requests[0].body).toEqual({ name: "a" });
    expect(await faultsOf(await post('{"nanos":1798154101382000001,"free":[1798154101382000001]}'))).toEqual([
      "/free/0 must not be beyond 2^53, where an integer would be rounded",
    ]);
  });

  test("cannot put a list where a schema without a type describes an object, or the other way round", async () => {
    const schema = objectOf({ owner: { properties: { name: {} } }, tags: { items: { type: "string" } } });
    const body = '{"owner":[{"isAdmin":true}],"tags":{"isAdmin":true}}';
    expect(await faultsOf(await (await taking(schema)).post(body))).toEqual([
      "/owner must be an object",
      "/tags must be an array",
    ]);
    expect((await (await taking(schema, {})).post(body)).status).toBe(204);
  });

  test("loses what is readOnly under a pattern, a map or a condition", async () => {
    const readOnly = { readOnly: true };
    const { post, requests } = await taking(
      objectOf(
        { byPattern: { patternProperties: { "^id": readOnly, "^n": {} } }, map: { additionalProperties: readOnly } },
        { if: { required: ["map"] }, then: { properties: { id: readOnly } } },
      ),
      {},
    );
    await post('{"byPattern":{"id1":1,"n":2},"map":{"a":1},"id":3}');
    expect(requests[0].body).toEqual({ byPattern: { n: 2 }, map: {} });
  });

  test("has a name's length checked before its pattern", async () => {
    const { post } = await taking({
      type: "object",
      propertyNames: { maxLength: 8 },
      patternProperties: { "^(a+)+$": false },
    });
    const name = `${"a".repeat(60)}!`;
    expect(await faultsOf(await post(JSON.stringify({ [name]: 1 })))).toEqual([
      `/${name} has a name that must have at most 8 characters`,
    ]);
  });

  test.each([DROP, {}])("never has a filter left out under refuseUnknownQuery, with %j", async (options) => {
    const parameters = [
      { name: "created", in: "query", style: "deepObject", schema: objectOf({ gte: { type: "integer" } }) },
    ];
    const { post } = await appWith({ parameters }, () => ({ status: 204 }), options, { refuseUnknownQuery: true });
    expect((await post(undefined, {}, "?created[gte]=5")).status).toBe(204);
    expect(await faultsOf(await post(undefined, {}, "?created[gt]=5"))).toEqual(["/created/gt is not declared"]);
  });
});

describe("a reply", () => {
  test.each([DROP, {}])(
    "may have finished text for any event where one type's data is text, with %j",
    async (options) => {
      const eventOf = (type: string, more?: object) =>
        objectOf({ event: { const: type }, data: { type: "string", ...more } }, { required: ["event"] });
      const contentSchema = objectOf({ id: { type: "integer" }, pin: { writeOnly: true } });
      const oneOf = [eventOf("ping"), eventOf("row", { contentMediaType: "application/json", contentSchema })];
      const responses = { 200: { description: "", content: { "text/event-stream": { schema: { oneOf } } } } };
      const body = [
        { event: "ping", data: "hello" },
        { event: "row", data: '{"id":1}' },
        { event: "row", data: { id: 2, pin: "SECRET" } },
      ];
      const { post } = await appWith({ responses }, () => ({ status: 200, body }), options);
      expect((await (await post()).text()).match(/(?<=data: ).*/g)).toEqual(["hello", '{"id":1}', '{"id":2}']);
    },
  );

  test.each([
    [1n, '{"tag":1,"one":"a"}'],
    [{ toJSON: () => 1 }, '{"tag":1,"one":"a"}'],
    [null, '{"two":"b"}'],
  ])("takes its branch by the tag as that is sent: %p", async (tag, sent) => {
    const oneOf = [
      objectOf({ tag: { const: 1 }, one: { type: "string" } }, { required: ["tag"] }),
      objectOf({ tag: { const: 2 }, two: { type: "string" } }),
    ];
    const { post } = await giving({ oneOf }, () => ({ tag, one: "a", two: "b" }), { ...DROP, nulls: "omit" });
    expect(await (await post()).text()).toBe(sent);
  });

  test.each([DROP, {}])("has a Date as a day where a union's branch is one, with %j", async (options) => {
    const oneOf = [{ type: "string", format: "date" }, { type: "integer" }];
    const { post } = await giving(objectOf({ due: { oneOf } }), () => ({ due: new Date("2020-01-02") }), options);
    expect(await (await post()).json()).toEqual({ due: "2020-01-02" });
  });

  test("under nulls: omit loses only a null that its schema has no place for", async () => {
    const text = { type: "string" };
    const schema = objectOf(
      { title: text, subtitle: text, isbn: { type: ["string", "null"] } },
      { required: ["title"] },
    );
    let row: object = { title: "Emma", subtitle: null, isbn: null };
    for (const options of [DROP, {}]) {
      const { post } = await giving(schema, () => row, { ...options, nulls: "omit" });
      expect(await (await post()).text()).toBe('{"title":"Emma","isbn":null}');
    }
    expect((await (await giving(schema, () => row)).post()).status).toBe(500);
    row = { title: null };
    expect((await (await giving(schema, () => row, { ...DROP, nulls: "omit" })).post()).status).toBe(500);
  });

  test.each([
    [{ pattern: "^[0-9-]{10}T[0-9:]{8}Z$" }, "2031-03-04T05:06:07Z"],
    [{ maxLength: 20 }, "2031-03-04T05:06:07Z"],
    [{ maxLength: 24 }, "2031-03-04T05:06:07.800Z"],
  ])("writes a Date under %j as %s", async (limit, text) => {
    const { post } = await giving(objectOf({ at: { type: "string", format: "date-time", ...limit } }), () => ({
      at: new Date("2031-03-04T05:06:07.8Z"),
    }));
    expect(await (await post()).json()).toEqual({ at: text });
  });

  test.each([DROP, {}])(
    "writes a Date under format: date as its day, never as a timestamp, with %j",
    async (options) => {
      const days = [new Date("2031-03-04"), new Date(2031, 2, 4), new Date("2031-03-04T05:06:07Z")];
      const { post, errors } = await giving(
        objectOf({ on: { type: "string", format: "date" } }),
        () => ({ on: days.shift() }),
        options,
      );
      expect([await (await post()).json(), await (await post()).json()]).toEqual([
        { on: "2031-03-04" },
        { on: "2031-03-04" },
      ]);
      expect((await post()).status).toBe(500);
      expect(errors[0]).toContain("The body at /on must be a day, but is a Date with a time of day.");
    },
  );

  test("is text for middleware, and its own bytes for each client of a server", async () => {
    let count = 0;
    const next = () => [{ text: `${count++}é"€😀\ud800\n`.repeat(count * 37), at: new Date(count) }];
    const schema = {
      type: "array",
      items: objectOf({ text: { type: "string" }, at: { type: "string", format: "date-time" } }),
    };
    const seen: unknown[] = [];
    const watch = async (_: unknown, inner: () => Promise<{ body: unknown }>) => {
      const reply = await inner();
      seen.push(typeof reply.body);
      return reply;
    };
    for (const middleware of [[], [watch]]) {
      const sent = new Set<string>();
      const remembered = () => {
        const body = next();
        sent.add(JSON.stringify(body));
        return body;
      };
      const { app } = await giving(schema, remembered, DROP, { middleware });
      const server = createServer(createListener(app)).listen(0, "127.0.0.1");
      await new Promise((resolve) => server.once("listening", resolve));
      const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
      const texts = await Promise.all(
        Array.from({ length: 60 }, async () => (await fetch(url, { method: "POST" })).text()),
      );
      server.close().closeAllConnections();
      expect(new Set(texts)).toEqual(sent);
    }
    expect(new Set(seen)).toEqual(new Set(["string"]));
  });
});

test.each([
  [DROP, new Date("1994-11-06T08:49:37Z")],
  [{}, "1994-11-06T08:49:37Z"],
])("HTTP's date headers are HTTP dates, though they are declared as date-time, with %j", async (options, value) => {
  const schema = { type: "string", format: "date-time" };
  const { post, requests } = await appWith(
    {
      parameters: [{ name: "If-Modified-Since", in: "header", schema }],
      responses: { 204: { description: "", headers: { Expires: { schema }, "X-At": { schema } } } },
    },
    () => ({ status: 204, headers: { expires: value, "x-at": value } }),
    options,
    { validateReplies: true },
  );
  const { headers } = await post(undefined, { "if-modified-since": "Sun, 06 Nov 1994 08:49:37 GMT" });
  expect(requests[0].headers["if-modified-since"]).toEqual(value);
  expect(headers.get("expires")).toBe("Sun, 06 Nov 1994 08:49:37 GMT");
  expect(headers.get("x-at")).toMatch(/^1994-11-06T08:49:37/);
});

test("a union whose branches declare only their discriminator lets nothing else in or out", async () => {
  const branch = (kind: string) => objectOf({ kind: { const: kind } }, { required: ["kind"] });
  const schema = { oneOf: [branch("on"), branch("off")], discriminator: { propertyName: "kind" } };
  const { post, requests } = await taking(schema);
  await post('{"kind":"on","isAdmin":true}');
  expect(requests[0].body).toEqual({ kind: "on" });
  const reply = await (await giving(schema, () => ({ kind: "off", password: "secret" }))).post();
  expect(await reply.json()).toEqual({ kind: "off" });
});

test("media types that differ in a parameter are two, and without it the first is meant", async () => {
  const content = {
    "application/json; version=1": { schema: objectOf({ names: { type: "array" } }) },
    "application/json; version=2": { schema: objectOf({ count: { type: "integer" } }) },
  };
  const row = { names: ["Tern"], count: 1 };
  const { post, requests } = await appWith(
    { requestBody: { content }, responses: { 200: { description: "", content } } },
    () => ({ status: 200, body: row }),
    DROP,
  );
  const exchange = async (type: string, accept: string) => {
    const reply = await post(JSON.stringify(row), { "content-type": type, accept });
    return reply.ok ? [requests.at(-1).body, reply.headers.get("content-type"), await reply.json()] : reply.status;
  };
  const [first, second] = Object.keys(content);
  expect(await exchange("application/json", "*/*")).toEqual([{ names: ["Tern"] }, first, { names: ["Tern"] }]);
  expect(await exchange('application/json;charset=utf-8;Version="2"', "application/json;version=2")).toEqual([
    { count: 1 },
    second,
    { count: 1 },
  ]);
  expect(requests.at(-1)).toMatchObject({ mediaType: second, replyType: second });
  expect(await exchange(first!, "application/json;version=1;q=0.5, application/json;version=2")).toEqual([
    { names: ["Tern"] },
    second,
    { count: 1 },
  ]);
  expect(await exchange("application/json;version=3", "*/*")).toBe(415);
  expect(await exchange(first!, "application/json;version=3")).toBe(406);
});

describe("onUndeclared", () => {
  const item = objectOf({ id: { type: "integer" } });
  const content = json(
    objectOf({ items: { type: "array", items: item }, byName: { type: "object", additionalProperties: item } }),
  );
  const operation = { requestBody: { content }, responses: { 200: { description: "", content } } };

  test.each([{}, DROP])("is told each property once, in both directions, with %j", async (options) => {
    const told: object[] = [];
    const row = { items: [{ id: 1, cost: 2 }] };
    const { post } = await appWith(operation, () => ({ status: 200, body: row }), options, {
      onUndeclared: (one: object) => told.push(one),
    });
    for (const name of ["ada", "bob"]) {
      const reply = await post(JSON.stringify({ items: [{ old: 1 }, { old: 2 }], byName: { [name]: { "a/b": 1 } } }));
      expect(await reply.json()).toEqual(options === DROP ? { items: [{ id: 1 }] } : row);
    }
    expect(told).toEqual([
      { operationId: "act", part: "body", pointer: "/items/*/old" },
      { operationId: "act", part: "body", pointer: "/byName/*/a~1b" },
      { operationId: "act", part: "reply 200", pointer: "/items/*/cost" },
    ]);
  });

  test("cannot be flooded by a client", async () => {
    const told: { pointer: string }[] = [];
    const { post } = await appWith(
      operation,
      () => ({ status: 200, body: {} }),
      {},
      { onUndeclared: (one: never) => told.push(one) },
    );
    await post(
      JSON.stringify(Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`${index}`.padEnd(999, "x"), 1]))),
    );
    expect([told.length, Math.max(...told.map(({ pointer }) => pointer.length))]).toEqual([100, 200]);
  });
});
