/** Small services that each hide an id, or depart from the usual, in one way. */
import { testContract } from "../../../generator/index.js";
import {
  type Call,
  documentOf,
  fetchOf,
  integer,
  json,
  object,
  operation,
  parameter,
  refuse,
  type Service,
  text,
} from "./plain-server.js";

const done = { 204: { description: "" } };
const anything = { 200: json({}) };
const ok = (body?: unknown, headers?: Record<string, string>) => ({
  status: body === undefined ? 204 : 200,
  body,
  headers,
});

function run(paths: object, handlers: Service["handlers"], options = {}) {
  const document = documentOf(paths);
  return testContract({ spec: document, fetch: fetchOf({ document, handlers }), runs: 0, ...options });
}

async function expectClean(result: ReturnType<typeof run>) {
  const { findings, operations } = await result;
  expect(findings).toEqual([]);
  expect(operations.filter(({ succeeded }) => !succeeded)).toEqual([]);
}

describe("an id is passed on", () => {
  const links = {
    links: { Use: { operationRef: "#/paths/~1b~1{x}/get", parameters: { "path.x": "t-{$response.header.X-Ticket}" } } },
  };
  test.each<[string, string, string, object, object]>([
    ["by a link", "/a", "/b/{x}", { 200: json({}, links) }, ok({ id: "no" }, { "x-ticket": "9" })],
    ["by a relative Location", "/a", "/b/{x}", anything, ok({ id: "no" }, { location: "b/t-9" })],
    [
      "by its name",
      "/a",
      "/b/{ticketRef}",
      { 200: json(object({ ticket_ref: text })) },
      ok({ id: "no", ticket_ref: "t-9" }),
    ],
    ["by its noun", "/v2/categories", "/category/{id}", anything, ok({ meta: { id: "no" }, result: { id: "t-9" } })],
    ["by trying each", "/b", "/b/{x}", anything, ok({ id: "no", uuid: "nor", permalink: "t-9" })],
    ["as the whole body", "/b", "/b/{x}", anything, ok("t-9")],
  ])("%s", async (_, maker, user, replies, reply) => {
    const name = /{(\w+)}/.exec(user)![1]!;
    const paths = {
      [user]: { get: operation("use", [parameter("path", name, { ...text, maxLength: 3 })], null, done) },
      [maker]: { post: operation("make", [], null, replies) },
    };
    await expectClean(
      run(paths, { make: () => reply as never, use: ({ values }) => (values[name] === "t-9" ? ok() : refuse(404)) }),
    );
  });

  test("from a list to a list in a body, and to a query", async () => {
    const products = object({ items: { type: "array", items: object({ sku: text }) } });
    const order = object({ lines: { type: "array", minItems: 1, items: object({ sku: text }, ["sku"]) } }, ["lines"]);
    const paths = {
      "/orders": { post: operation("order", [], order, done) },
      "/stock": { get: operation("stock", [parameter("query", "product_id", integer, true)], null, done) },
      "/products": { get: operation("products", [], null, { 200: json(products) }) },
    };
    await expectClean(
      run(paths, {
        products: () => ok({ items: [{ id: 61, sku: "A-1" }] }),
        order: ({ body }) => (body.lines[0].sku === "A-1" ? ok() : refuse(422)),
        stock: ({ values }) => (values.product_id === 61 ? ok() : refuse(404)),
      }),
    );
  });

  test("as two variables of one thing", async () => {
    const paths = {
      "/repos": { post: operation("make", [], null, anything) },
      "/repos/{owner}/{name}": {
        get: operation(
          "use",
          ["owner", "name"].map((name) => parameter("path", name, text)),
          null,
          done,
        ),
      },
    };
    let count = 0;
    await expectClean(
      run(paths, {
        make: () => ok({ id: ++count, name: `n${count}`, owner: { login: `o${count}` } }),
        use: ({ values }) => (`o${values.name.slice(1)}` === values.owner ? ok() : refuse(404)),
      }),
    );
  });
});

test("what never succeeds is listed with its refusal, until a value is supplied", async () => {
  const paths = {
    "/pay": { post: operation("pay", [], object({ coupon: text }), done) },
    "/later": { get: operation("later", [], null, done) },
    "/ping": { get: operation("ping", [], null, done) },
  };
  const handlers = {
    pay: ({ body }: Call) => (body.coupon === "SPRING" ? ok() : refuse(402)),
    later: () => refuse(501),
    ping: () => ok(),
  };
  const { findings, operations } = await run(paths, handlers);
  expect(findings).toEqual([]);
  expect(operations.map(({ refusal }) => refusal?.status)).toEqual([501, 402, undefined]);
  expect((await run(paths, handlers, { values: { "pay.coupon": "SPRING" } })).operations[1]!.succeeded).toBe(true);
});

describe("a lost write", () => {
  const fields = { author: text, size: { type: ["integer", "null"] }, version: integer };
  const id = [parameter("path", "id", integer)];
  const edit = (merge: (row: any, body: any) => object, hasReader = true) => {
    const rows: any[] = [];
    const paths = {
      "/books": { post: operation("add", [], object(fields), anything), get: operation("list", [], null, anything) },
      "/books/{id}": {
        patch: operation("edit", id, object(fields, ["version"]), done),
        ...(hasReader && { get: operation("show", id, null, anything) }),
      },
    };
    return run(paths, {
      add: ({ body }) => ok(rows[rows.push({ size: 1, ...body, id: rows.length, version: 40 }) - 1]),
      list: () => ok({ results: rows.slice(-3) }),
      show: ({ values }) => (rows[values.id] ? ok(rows[values.id]) : refuse(404)),
      edit({ values: { id }, body }) {
        if (rows[id]?.version !== body.version) return refuse(409);
        rows[id] = { ...merge(rows[id], body), version: body.version + 1 };
        return ok();
      },
    });
  };

  test("is not a bound or a default of the server's own", () =>
    expectClean(
      edit((row, body) => ({ ...row, ...body, size: "size" in body ? Math.min(body.size || 2, 2) : row.size })),
    ));

  test.each([
    ["zero as /size", true, (row: any, body: any) => ({ ...row, ...body, ...(body.size === 0 && { size: row.size }) })],
    ["a new value as /author", false, (row: any, body: any) => ({ ...row, ...body, author: row.author })],
  ])("is found for %s", async (words, hasReader, merge) => {
    expect((await edit(merge, hasReader)).findings).toMatchObject([
      { code: "write-lost", message: expect.stringContaining(words) },
    ]);
  });
});

test("a secret that only the request's schema has is found in a reply", async () => {
  const paths = {
    "/users": {
      post: operation("add", [], object({ password: { ...text, writeOnly: true } }), {
        200: json(object({ id: integer })),
      }),
    },
  };
  const { findings } = await run(paths, { add: ({ body }) => ok({ id: 1, ...body }) });
  expect(findings).toMatchObject([
    { message: "The 200 reply breaks the description: /password is writeOnly, and must not be sent." },
  ]);
});

test("one wrong error body for all operations is one finding", async () => {
  const size = [parameter("query", "size", { ...integer, minimum: 1 })];
  const spec = documentOf({
    "/a": { get: operation("a", size, null, done) },
    "/b": { get: operation("b", size, null, done) },
  });
  const fetch = ({ url }: Request) =>
    /size=(?![1-9]\d*$)/.test(url) ? Response.json({}, { status: 400 }) : new Response(null, { status: 204 });
  const { findings } = await testContract({ spec, fetch, runs: 0 });
  expect(findings).toMatchObject([
    { operationId: "a", alsoIn: ["b"], message: expect.stringContaining("/errors is required") },
  ]);
});

test("a fault that only random values reach is shrunk", async () => {
  const body = object({ a: { ...integer, minimum: 0, maximum: 1000 }, b: text, c: text, d: text });
  const add = ({ body: { a } }: Call) => (a > 100 && a < 900 ? refuse(500) : ok());
  const { findings } = await run({ "/a": { post: operation("add", [], body, done) } }, { add }, { runs: 25 });
  expect(findings).toMatchObject([{ requests: [{ body: expect.stringMatching(/^\{"a":\d{3}\}$/) }] }]);
});

describe("a fault that takes two values of a wrapped body", () => {
  const size = { ...integer, minimum: 0, maximum: 1000 };
  const flag = { type: "boolean" };
  const item = object({ kind: { enum: ["a", "b", "c", "d"] }, size, isNew: flag, isOld: flag, name: text });
  const paths = { "/a": { post: operation("add", [], object({ item }, ["item"]), done) } };
  const findingsIf = async (isFault: (item: any) => boolean, seed: number) => {
    const add = ({ body: { item } }: Call) =>
      item.isNew && item.isOld ? refuse(422) : isFault(item) ? refuse(500) : ok();
    return (await run(paths, { add }, { runs: 25, seed })).findings;
  };

  test.each([1, 2, 3])(
    "is found for a choice and a bound, beside a pair that is refused, with seed %i",
    async (seed) => {
      expect(await findingsIf(({ kind, size }) => kind === "d" && size === 1000, seed)).toMatchObject([
        { requests: [{ body: expect.not.stringMatching(/isNew|isOld|name/) }] },
      ]);
    },
  );

  test("is found by random values", async () => {
    expect(
      await findingsIf(({ name, size }) => name !== undefined && size !== undefined && /\W/.test(name), 1),
    ).toHaveLength(1);
  });
});

test("a 500 for what is not JSON is one finding for all operations", async () => {
  const post = (id: string) => ({ post: operation(id, [], object({}), done) });
  const spec = documentOf({ "/a": post("a"), "/b": post("b") });
  const serve = fetchOf({ document: spec, handlers: { a: () => ok(), b: () => ok() } });
  const fetch = async (request: Request) =>
    (await request.clone().text()) === '{"a":' ? new Response(null, { status: 500 }) : serve(request);
  expect((await testContract({ spec, fetch, runs: 0 })).findings).toMatchObject([{ operationId: "a", alsoIn: ["b"] }]);
});

test("a 500 for a deleted id and for an unknown one is one finding", async () => {
  const id = [parameter("path", "id", integer)];
  const paths = {
    "/a": { post: operation("add", [], null, anything) },
    "/a/{id}": { put: operation("edit", id, null, done), delete: operation("remove", id, null, done) },
  };
  const rows: boolean[] = [];
  const { findings } = await run(paths, {
    add: () => ok({ id: rows.push(true) }),
    edit: ({ values }) => (rows[values.id - 1] ? ok() : refuse(500)),
    remove: ({ values }) => (rows[values.id - 1] ? ((rows[values.id - 1] = false), ok()) : refuse(404)),
  });
  expect(findings).toMatchObject([{ operationId: "edit", code: "server-error" }]);
});

test("an upload is a file of its type", async () => {
  const schema = object({ photo: { type: "string", contentMediaType: "image/png" } }, ["photo"]);
  const requestBody = { required: true, content: { "multipart/form-data": { schema } } };
  const spec = documentOf({ "/photos": { post: { operationId: "add", requestBody, responses: done } } });
  const fetch = async (request: Request) => {
    const photo = (await request.formData().catch(() => undefined))?.get("photo");
    const isPng = photo instanceof File && Buffer.from(await photo.arrayBuffer()).toString("hex", 0, 4) === "89504e47";
    return new Response(null, { status: isPng ? 204 : 400 });
  };
  await expectClean(testContract({ spec, fetch, runs: 0 }));
});

test("a DELETE that fails on a child is shown with the request that made the child", async () => {
  const id = [parameter("path", "id", integer)];
  const paths = {
    "/a": { post: operation("add", [], null, anything) },
    "/a/{id}": { delete: operation("remove", id, null, done) },
    "/a/{id}/b": { post: operation("addChild", id, null, anything), get: operation("children", id, null, anything) },
  };
  const rows: (object[] | undefined)[] = [];
  const { findings } = await run(paths, {
    add: () => ok({ id: rows.push([]) - 1 }),
    addChild: ({ values: { id } }) => (rows[id] ? ok({ id: rows[id].push({}) }) : refuse(404)),
    children: ({ values: { id } }) => (rows[id] ? ok(rows[id]) : refuse(404)),
    remove: ({ values: { id } }) => (rows[id]?.length ? refuse(500) : ((rows[id] = undefined), ok())),
  });
  expect(findings).toMatchObject([
    { requests: [{ target: "/a" }, { target: expect.stringMatching(/b$/) }, { method: "DELETE", status: 500 }] },
  ]);
});

test("a shrunk finding points into the reply to the requests that it shows", async () => {
  const body = object({ isOdd: { type: "boolean" }, note: text }, ["isOdd"]);
  const sizes = { 200: json({ type: "array", items: integer }) };
  const add = ({ body: { note } }: Call) => ok(note === undefined ? ["x"] : [1, "x"]);
  expect((await run({ "/a": { post: operation("add", [], body, sizes) } }, { add })).findings).toMatchObject([
    { message: expect.stringContaining(": /0 must"), requests: [{ body: expect.not.stringContaining("note") }] },
  ]);
});

test("made-up credentials that pass are one finding for each scheme", async () => {
  const get = (id: string, scheme: string) => ({
    get: operation(id, [], null, done, { security: [{ [scheme]: [] }] }),
  });
  const securitySchemes = Object.fromEntries(["x", "y"].map((name) => [name, { type: "apiKey", in: "header", name }]));
  const paths = { "/a": get("a", "x"), "/b": get("b", "y"), "/c": get("c", "x") };
  const spec = documentOf(paths, { components: { securitySchemes } });
  const fetch = ({ headers }: Request) =>
    headers.has("x") || headers.has("y")
      ? new Response(null, { status: 204 })
      : Response.json({ errors: [] }, { status: 401 });
  const { findings } = await testContract({ spec, fetch, runs: 0, users: { ada: { x: "secret", y: "secret" } } });
  expect(findings).toMatchObject([
    { operationId: "a", alsoIn: ["c"] },
    { operationId: "b", alsoIn: [] },
  ]);
});

test.each([true, false])("a stranger's rows on the first page of a list are found if they leak: %s", async (leaks) => {
  const list = operation("list", [], null, anything, { "x-access": "owner" });
  const document = documentOf(
    { "/a": { post: operation("add", [], object({ note: text }), anything), get: list } },
    {
      security: [{ key: [] }],
      components: { securitySchemes: { key: { type: "apiKey", in: "header", name: "key" } } },
    },
  );
  const rows: any[] = [];
  const fetch = fetchOf({
    document,
    userOf: ({ headers }) => ["of-ada", "of-bob"].find((key) => key === headers.get("key")),
    handlers: {
      add: ({ user, body }) => ok({ id: rows.push({ ...body, user }) }),
      list: ({ user }) => ok(rows.filter((row) => leaks || row.user === user).slice(0, 1)),
    },
  });
  const users = { ada: { key: "of-ada" }, bob: { key: "of-bob" } };
  const { findings } = await testContract({ spec: document, fetch, users, runs: 0 });
  expect(findings.map(({ message }) => message)).toEqual(leaks ? ["bob can read what ada made."] : []);
});

describe("a wrong If-Match", () => {
  const id = parameter("path", "id", integer);
  const guarded = [id, parameter("header", "If-Match", text)];
  const paths = {
    "/a": { post: operation("add", [], null, anything) },
    "/a/{id}": {
      get: operation("show", [id], null, anything),
      put: operation("edit", guarded, null, done),
      delete: operation("remove", guarded, null, done),
    },
  };
  test.each([
    ["is refused", () => refuse(412), []],
    ["succeeds without an effect", () => ok(), []],
    ["is ignored", () => undefined, ["edit if-match-ignored", "remove if-match-ignored"]],
  ])("that %s", async (_, onMismatch, wanted) => {
    const versions: number[] = [];
    const write =
      (next: (version: number) => number) =>
      ({ values: { id }, headers }: Call) => {
        if (!versions[id]) return refuse(404);
        const answer = headers.get("if-match") === `"${versions[id]}"` ? undefined : onMismatch();
        return answer ?? ((versions[id] = next(versions[id])), ok());
      };
    const { findings } = await run(paths, {
      add: () => ok({ id: versions.push(1) - 1 }),
      show: ({ values: { id } }) => (versions[id] ? ok({ id }, { etag: `"${versions[id]}"` }) : refuse(404)),
      edit: write((version) => version + 1),
      remove: write(() => 0),
    });
    expect(findings.map(({ operationId, code }) => `${operationId} ${code}`)).toEqual(wanted);
  });
});

test.each<[string, object, Record<string, string>]>([
  ["a property", { meta: { nextCursor: "c-1" } }, {}],
  ["a URL", { links: { next: "/a?limit=1&cursor=c-1" } }, {}],
  ["a Link header", {}, { link: '</a>; rel="first", </a?cursor=c-1>; rel="next"' }],
])("the second page is reached by a cursor in %s", async (_, more, headers) => {
  const query = [parameter("query", "cursor", text), parameter("query", "limit", integer)];
  const paths = { "/a": { post: operation("add", [], null, done), get: operation("list", query, null, anything) } };
  const { findings } = await run(paths, {
    add: () => ok(),
    list({ values: { cursor, limit } }) {
      if (cursor !== undefined) return refuse(cursor === "c-1" ? 500 : 400);
      return limit === 1 ? ok({ rows: [{}], ...more }, headers) : ok({ rows: [{}, {}] });
    },
  });
  expect(findings).toMatchObject([{ code: "server-error", message: expect.stringContaining("next page's cursor") }]);
});
