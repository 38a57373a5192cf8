/** The options of the boundary, through generated apps. */
import { inspect } from "node:util";
import { createTestClient } from "@viewsmith/runtime/testing";
import { document, integer, json, object, operation, ref, string } from "../../support/documents.js";
import { type Exports, generateFiles, type GenerateOptions, requireFrom } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";

const instant = { type: "string", format: "date-time" };
const money = { type: "string", format: "decimal" };
const array = (items: object): object => ({ type: "array", items });
const all = (properties: object, more: object = {}): object =>
  object(properties, { required: Object.keys(properties), ...more });
const closed = (properties: object): object => all(properties, { additionalProperties: false });

const CODECS = `
import { BadRequest, type Codec } from "@viewsmith/runtime";

export class Money {
  readonly cents: bigint;
  constructor(cents: bigint) {
    this.cents = cents;
  }
  static is = (value: unknown): boolean => value instanceof Money;
  static decode = (text: string): Money => new Money(BigInt(text.replace(".", "")));
  static encode = ({ cents }: Money): string => String(cents).padStart(3, "0").replace(/..$/, ".$&");
}

export type UserId = number & { readonly brand: "UserId" };
export const UserId: Codec<UserId> = {
  is: Number.isInteger,
  decode(text) {
    if (!/^u\\d+$/.test(text)) throw new BadRequest("must be the id of a user");
    return Number(text.slice(1)) as UserId;
  },
  encode: (id) => \`u\${id}\`,
};`;

const schemas = {
  User: object({ name: string, seen: instant, score: { type: "number" }, notes: {}, home: object({ city: string }) }),
  Parent: all({ kind: string }, { discriminator: { propertyName: "kind" } }),
  Child: { allOf: [ref("Parent"), object({ born: instant, chip: { ...string, writeOnly: true } })] },
  MaybeAt: { anyOf: [instant, { type: "null" }] },
  Stamps: object({
    named: ref("MaybeAt"),
    seconds: { ...integer, format: "date-time" },
    day: { ...string, format: "date" },
  }),
  Tuple: { type: "array", prefixItems: [{ writeOnly: true }, { writeOnly: true }, string] },
  Filled: object({ size: { ...integer, default: 1 }, id: { readOnly: true } }),
  Texts: array(all({ a: string, b: string, count: integer, c: string })),
  Words: array(string),
  Wrapped: { description: "Of the day", allOf: [ref("Parent")] },
  Either: { oneOf: [closed({ at: instant }), closed({ at: instant, by: string }), closed({ count: integer })] },
  Rivals: { anyOf: [object({ key: { ...string, writeOnly: true } }), object({ key: string, at: instant })] },
  Nest: { anyOf: [object({ a: integer, next: ref("Nest") }), object({ b: integer, next: ref("Nest") })] },
  Price: all({ amount: money, or: { oneOf: [money, all({ note: string })] }, by: { ...string, format: "user-id" } }),
};

const both = (content: object): object => ({
  requestBody: { content },
  responses: { 200: { description: "OK", content } },
});
const mirror = (name: string): [string, object] => [
  `/${name}`,
  { post: operation(name, both({ "application/json": { schema: ref(name) } })) },
];
const query = (name: string, schema: object, more: object = {}): object => ({ name, in: "query", schema, ...more });
const upload = object({ seen: instant, file: { ...string, format: "binary" } });

const API = document(
  {
    ...Object.fromEntries(Object.keys(schemas).map(mirror)),
    "/maybe": {
      post: operation("maybe", both({ "application/json": { schema: { anyOf: [ref("Filled"), { type: "null" }] } } })),
    },
    "/form": { post: operation("form", both({ "application/x-www-form-urlencoded": { schema: ref("User") } })) },
    "/parts": { post: operation("parts", both({ "multipart/form-data": { schema: upload } })) },
    "/lines": { post: operation("lines", both({ "application/jsonl": { itemSchema: ref("User") } })) },
    "/own": { post: operation("own", both({ "application/x-own": { schema: ref("User") } })) },
    "/events": {
      get: operation("events", {
        responses: { 200: { description: "OK", content: { "text/event-stream": { schema: ref("User") } } } },
      }),
    },
    "/find/{by}": {
      get: operation("find", {
        parameters: [
          { name: "by", in: "path", required: true, schema: { ...string, format: "user-id" } },
          query("since", { ...instant, default: "2020-01-01T00:00:00Z" }),
          query("days", array(instant)),
          query("range", object({ from: instant }), { style: "deepObject" }),
          { name: "at", in: "header", schema: instant },
        ],
        responses: {
          200: {
            description: "OK",
            headers: { expires: { required: true, schema: instant } },
            ...json(array(ref("User"))),
          },
        },
      }),
    },
  },
  { openapi: "3.2.0", components: { schemas } },
);

const codecs = {
  decimal: { name: "Money", from: "../codecs.js" },
  "user-id": { name: "UserId", from: "../codecs.js" },
};
const ISO = "2026-01-02T03:00:00.000Z";
const DATE = new Date(ISO);
const ROW = { name: "ada", seen: DATE, hash: "secret", home: { city: "London", ownerId: 7 } };
const SENT = { name: "ada", seen: ISO, home: { city: "London" } };

interface Outcome {
  status: number;
  text: string;
  headers: Headers;
  request: Exports;
  logged: string;
  /** Each fault as `pointer message`. */
  faults: string[];
}

async function service(options: GenerateOptions) {
  const { files } = await generateFiles(API, { mocks: true, ...options });
  const load = requireFrom(files.set("../codecs.ts", CODECS));
  const appWith = (notImplemented: unknown, more: object = {}): Exports =>
    load("index").createApp({ notImplemented, ...more });

  /** Sends `body`, if there is one, to a view that gives `reply`. */
  async function ask(
    target: string,
    body: unknown,
    reply: object,
    type = "application/json",
    more: object = {},
  ): Promise<Outcome> {
    let [request, logged]: [Exports, string] = [undefined, ""];
    const logger = {
      error: (...parts: unknown[]) => void (logged += inspect(parts, { depth: 3, breakLength: Infinity })),
    };
    const view = async (given: Exports): Promise<object> => {
      request = { query: given.query, body: given.body };
      if (given.body?.[Symbol.asyncIterator]) request.body = await collect(given.body);
      return { status: 200, ...reply };
    };
    const content =
      body instanceof FormData
        ? { body }
        : { body: typeof body === "string" ? body : JSON.stringify(body), headers: { "content-type": type } };
    const init = body === undefined ? {} : { method: "POST", ...content };
    const response = await appWith(view, { logger, ...more }).fetch(new Request(`http://localhost${target}`, init));
    const text = await response.text();
    const errors: Exports[] = response.status === 400 ? JSON.parse(text).errors : [];
    return {
      status: response.status,
      text,
      headers: response.headers,
      request,
      logged,
      faults: errors.map((one) => `${one.pointer} ${one.message}`),
    };
  }
  return { files, load, appWith, ask };
}

async function collect(items: AsyncIterable<unknown>): Promise<unknown[]> {
  const found = [];
  for await (const item of items) found.push(item);
  return found;
}

async function* stream(...items: unknown[]): AsyncGenerator<unknown> {
  yield* items;
}

let plain: Awaited<ReturnType<typeof service>>;
let dropping: typeof plain;
let refusing: typeof plain;

beforeAll(async () => {
  plain = await service({});
  dropping = await service({ undeclared: "drop", dates: "date", codecs });
  refusing = await service({ undeclared: "refuse", dates: "date" });
});

test("a child's writeOnly property is never sent, by whatever name a reply refers to its parent", async () => {
  for (const { ask } of [plain, dropping]) {
    const { text } = await ask("/Wrapped", { kind: "Child" }, { body: { kind: "Child", chip: "secret" } });
    expect(text).toBe('{"kind":"Child"}');
  }
});

test("each writeOnly item of a tuple stays in, and no default is filled within a nullable union", async () => {
  for (const { ask } of [plain, dropping]) {
    expect((await ask("/Tuple", [], { body: ["secret", "secret", "open"] })).text).toBe('["open"]');
    expect((await ask("/maybe", { id: 1 }, { body: null })).request.body).toEqual({});
  }
});

describe("without an option", () => {
  test("an undeclared property crosses, and a reply's types are not checked", async () => {
    const { request, text } = await plain.ask("/User", { isAdmin: true }, { body: { name: 1, score: NaN, hash: "h" } });
    expect([request.body, text]).toEqual([{ isAdmin: true }, '{"name":1,"score":null,"hash":"h"}']);
  });

  test("a closed schema sends nothing else, also in a union and from getters", async () => {
    class Counter {
      hash = "secret";
      get count(): number {
        return 1;
      }
    }
    const sent = async (body: object): Promise<unknown> =>
      JSON.parse((await plain.ask("/Either", { count: 1 }, { body })).text);
    const row = Object.freeze({ at: ISO, by: "ada", hash: "secret" });
    expect(await sent(row)).toEqual({ at: ISO, by: "ada" });
    expect(await sent({ at: ISO })).toEqual({ at: ISO });
    expect(await sent(new Counter())).toEqual({ count: 1 });
    expect(await sent({ at: 5, hash: "secret" })).toEqual({ at: 5 });
  });
});

describe("drop", () => {
  test("a body can go straight into a store, and a row straight into a reply", async () => {
    const body =
      '{"name":"ada","seen":"2026-01-02t04:00:00.0009+01:00","isAdmin":true,"__proto__":{},"home":{"city":"London","ownerId":1}}';
    const { request, text } = await dropping.ask("/User", body, { body: ROW });
    expect(Object.entries(request.body)).toEqual(Object.entries({ ...SENT, seen: DATE }));
    expect(text).toBe(JSON.stringify(SENT));
  });

  test("it holds in forms, parts, lines, events, and the user's parsers and renderers", async () => {
    const form = await dropping.ask(
      "/form",
      `name=ada&seen=${ISO}&isAdmin=1`,
      { body: ROW },
      "application/x-www-form-urlencoded",
    );
    expect(form.request.body).toEqual({ name: "ada", seen: DATE });
    expect(Object.fromEntries(new URLSearchParams(form.text))).toEqual({ ...SENT, home: '{"city":"London"}' });

    const data = new FormData();
    for (const [name, value] of Object.entries({ seen: ISO, file: new Blob(["in"]), isAdmin: "1" }))
      data.set(name, value);
    const parts = await dropping.ask("/parts", data, { body: { ...ROW, file: new Blob(["out"]) } });
    expect(parts.request.body).toEqual({ seen: DATE, file: expect.any(File) });
    const fields = await new Response(parts.text, { headers: parts.headers }).formData();
    expect([[...fields.keys()], fields.get("seen"), await (fields.get("file") as File).text()]).toEqual([
      ["seen", "file"],
      ISO,
      "out",
    ]);

    const lines = await dropping.ask("/lines", `{"seen":"${ISO}","x":1}\n`, { body: stream(ROW) }, "application/jsonl");
    expect([lines.request.body, lines.text]).toEqual([[{ seen: DATE }], `${JSON.stringify(SENT)}\n`]);
    expect((await dropping.ask("/events", undefined, { body: stream({ data: ROW }) })).text).toBe(
      `data: ${JSON.stringify(SENT)}\n\n`,
    );

    const type = "application/x-own";
    const own = {
      parsers: { [type]: () => ({ seen: ISO, x: 1 }) },
      renderers: { [type]: (value: unknown) => JSON.stringify([value]) },
    };
    const { request, text } = await dropping.ask("/own", "text", { body: ROW }, type, own);
    expect([request.body, text]).toEqual([{ seen: DATE }, JSON.stringify([SENT])]);
  });

  test.each([
    ["Parent", { kind: "Child", born: DATE, chip: "secret", hash: 1 }, { kind: "Child", born: ISO }],
    ["Either", { at: DATE, by: "ada", hash: 1 }, { at: ISO, by: "ada" }],
    ["Either", { at: DATE, by: "ada", count: 1 }, { at: ISO, by: "ada" }],
    ["Rivals", { key: "secret", at: DATE }, { at: ISO }],
  ])("a branch of %s is chosen for a row with Dates and other columns", async (name, body, sent) => {
    expect(JSON.parse((await dropping.ask(`/${name}`, sent, { body })).text)).toEqual(sent);
  });

  test("a row that meets no branch is not sent, and the log says why", async () => {
    const { status, logged } = await dropping.ask("/Either", { count: 1 }, { body: { count: "secret" } });
    expect(status).toBe(500);
    expect(logged).toContain(
      "one of its alternatives (/at is required, or /at is required, or /count must be an integer)",
    );
  });

  test("branches that meet again at each level do not multiply the work", async () => {
    const nest = (depth: number, more: object): object => ({
      a: 1,
      b: 2,
      ...more,
      ...(depth > 0 && { next: nest(depth - 1, more) }),
    });
    const { request, text } = await dropping.ask("/Nest", nest(50, { x: 1 }), { body: nest(50, { x: 1 }) });
    expect([request.body, JSON.parse(text)]).toEqual([nest(50, {}), nest(50, {})]);
  });

  test.each<[unknown, string]>([
    [[{ name: '","isAdmin":true,"x":"' }, { name: ROW }], "body at /1/name must be a string"],
    [[{ score: '1,"isAdmin":true' }], "body at /0/score must be a finite number"],
    [[{ score: NaN, home: [ROW] }], "body at /0/score must be a finite number; body at /0/home must be an object"],
    [[{ seen: new Date(NaN) }], "body at /0/seen must be a valid Date"],
    [[{ seen: new Date("+010000-01-01") }], "body at /0/seen must be a valid Date"],
    [[{ seen: ISO }], "body at /0/seen must be a valid Date"],
    [[{ notes: { "a/b": [Infinity] } }], "body at /0/notes/a~1b/0 must be a finite number"],
    [[{ notes: new Date(NaN) }], "body at /0/notes must be a valid Date"],
    [[{ name: { toJSON: () => ROW } }], "body at /0/name must be a string"],
    [[undefined], "body at /0 is required"],
    [JSON.stringify([ROW]), "body must be an array"],
    [new TextEncoder().encode(JSON.stringify([ROW])), "body must be a value of its schema"],
  ])("a wrong value is a logged 500 that says where: %#", async (body, message) => {
    const { status, text, logged } = await dropping.ask("/find/u1", undefined, { body });
    expect([status, text.includes("secret")]).toEqual([500, false]);
    expect(logged).toContain(`The reply of find cannot be sent. The ${message}`);
  });

  test("strings that follow each other stay apart, right or wrong", async () => {
    const right = [{ a: '"', b: "", count: 1, c: '\\"}' }];
    expect((await dropping.ask("/Texts", right, { body: right })).text).toBe(JSON.stringify(right));
    const { logged } = await dropping.ask("/Texts", right, {
      body: [{ a: 1, count: "", c: [] }, "", { ...right[0], b: 1 }],
    });
    expect(logged).toContain(
      "The body at /0/a must be a string; body at /0/b is required; body at /0/count must be an integer; " +
        "body at /0/c must be a string; body at /1 must be an object; body at /2/b must be a string.",
    );
  });

  test("so do the strings of a list", async () => {
    for (const right of [[], [""], ['","', "", "\\", "Åsa"]]) {
      expect((await dropping.ask("/Words", right, { body: right })).text).toBe(JSON.stringify(right));
    }
    const { logged } = await dropping.ask("/Words", [], { body: [1, undefined, "", "a", { secret: 1 }] });
    expect(logged).toContain("The body at /0 must be a string; body at /1 is required; body at /4 must be a string.");
  });
});

describe("refuse", () => {
  test("each undeclared property is a 400 at its pointer", async () => {
    const faults = async (target: string, body?: unknown, type?: string): Promise<string[]> =>
      (await refusing.ask(target, body, {}, type)).faults;
    expect(await faults("/User", { "a/b": 1, home: { ownerId: 1 } })).toEqual([
      "/a~1b is not declared",
      "/home/ownerId is not declared",
    ]);
    expect(await faults("/Nest", { a: 1, b: 2, next: { c: 3 } })).toEqual(["/next/c is not declared"]);
    expect(await faults("/find/u1?range[to]=1")).toEqual(["/range/to is not declared"]);
    expect(await faults("/form", "x=1", "application/x-www-form-urlencoded")).toEqual(["/x is not declared"]);
    expect(await faults("/lines", '{}\n{"x":1}', "application/jsonl")).toEqual(["/1/x is not declared"]);
  });

  test("a reply's is left out", async () => {
    expect((await refusing.ask("/User", {}, { body: ROW })).text).toBe(JSON.stringify(SENT));
  });
});

describe("dates and codecs", () => {
  test("the test client sends and gets them in every place", async () => {
    let seen: Exports;
    const view = (request: Exports): object => {
      seen = request;
      const { id } = request.operation;
      if (id === "find") return { status: 200, body: [ROW], headers: { expires: DATE } };
      return { status: 200, body: id === "events" ? stream({ data: ROW }) : request.body };
    };
    const client: Exports = createTestClient(dropping.appWith(view));
    const given = { params: { by: 7 }, query: { days: [DATE], range: { from: DATE } }, headers: { at: DATE } };
    const found = await client.expect(200, "find", given);
    expect(seen).toMatchObject(given);
    expect(seen.query.since).toEqual(new Date("2020-01-01T00:00:00Z"));
    expect([found.body[0].seen, found.headers.get("expires")]).toEqual([DATE, DATE.toUTCString()]);

    const { Money } = dropping.load("../codecs");
    for (const or of [new Money(5n), { note: "free" }]) {
      const body = { amount: new Money(1995n), or, by: 7 };
      expect((await client.expect(200, "Price", { body })).body).toEqual(body);
    }
    const body = { seen: DATE };
    for (const id of ["form", "parts"]) expect((await client.expect(200, id, { body })).body).toEqual(body);
    expect(await collect((await client.expect(200, "lines", { body: [body] })).body)).toEqual([body]);
    expect(await collect((await client.expect(200, "events")).body)).toMatchObject([{ data: body }]);
    await client.expect(400, "find", { params: { by: "nobody" } });
  });

  test("only a string that is a date-time becomes a Date, also through a nullable reference", async () => {
    const [sent, body] = [ISO, DATE].map((named) => ({ named, seconds: 5, day: "2026-01-02" }));
    const { request, text } = await dropping.ask("/Stamps", sent, { body });
    expect([request.body, JSON.parse(text)]).toEqual([body, sent]);
  });

  test("what cannot be decoded is a 400 at its pointer, which does not quote it", async () => {
    const faults = async (target: string, body?: unknown): Promise<string[]> =>
      (await dropping.ask(target, body, {})).faults;
    expect(await faults("/Price", { amount: "lots", or: "1.00", by: "7" })).toEqual([
      "/amount must be a valid decimal",
      "/by must be the id of a user",
    ]);
    expect(await faults("/User", { seen: "2016-12-31T23:59:60Z" })).toEqual(["/seen must not be a leap second"]);
    expect(await faults(`/find/u1?days=${ISO}&days=0000-01-01T00:00:00%2B01:00`)).toEqual([
      "/days/1 must be a date-time within the years 0000 to 9999",
    ]);
  });

  test("every mock passes its encoder and reply validation", async () => {
    const client: Exports = createTestClient(dropping.appWith(dropping.load("mocks").mock));
    const { body, headers } = await client.expect(200, "find", { params: { by: 1 } });
    expect([body[0].seen, headers.get("expires")]).toEqual([
      new Date("2024-01-01T12:00:00Z"),
      "Mon, 01 Jan 2024 12:00:00 GMT",
    ]);
    expect(await collect((await client.expect(200, "events")).body)).toMatchObject([
      { data: { seen: expect.any(Date) } },
    ]);
    // No codec has taken the made-up id, so it is sent as it is.
    const init = {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: '{"amount":"1","or":"1","by":"u1"}',
    };
    const response = await dropping
      .appWith(dropping.load("mocks").mock)
      .fetch(new Request("http://localhost/Price", init));
    expect(await response.json()).toEqual({ amount: "0.01", or: "0.01", by: "string" });
  });

  test("the types are theirs", () => {
    const use = `
      import type { Money, UserId } from "../codecs.js";
      import type { Price, User } from "./schemas/index.js";
      export const parts = ({ amount, by }: Price, { seen }: User): [Money, UserId, Date | undefined] => [amount, by, seen];`;
    expect(typeErrors(new Map([...dropping.files, ["use.ts", use]]))).toEqual([]);
  });
});
