/** The tests that need the compiler, in one file so that its libraries are parsed once. */
import fc from "fast-check";
import { awkwardDocument, awkwardText } from "../../support/awkward-document.js";
import { document, integer, json, object, operation, orders, ref, string } from "../../support/documents.js";
import { generateFiles, requireFrom } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";

const IMPORTS = `
import { createApp, type Views } from "./index.js";
import { views } from "../views/index.js";
export type { Views };
export { createApp, views };
`;

/** Compiles each case in a file of its own, and gives the errors by case. The generated code itself must have none. */
async function compile(given: object, preamble: string, cases: readonly string[]): Promise<string[]> {
  const { files } = await generateFiles(given, { views: true });
  cases.forEach((source, index) => files.set(`case-${index}.ts`, `${IMPORTS}${preamble}\n${source}`));
  const errors = typeErrors(files, { noUnusedLocals: false });
  expect(errors.filter((error) => !error.startsWith("case-"))).toEqual([]);
  return cases.map((_, index) => errors.filter((error) => error.startsWith(`case-${index}.ts`)).join("\n"));
}

/** Each row is a mistake, code with a gap, what fills it rightly, what fills it wrongly, and words of the error. */
function describeMistakes(title: string, given: object, preamble: string, rows: readonly (readonly string[])[]): void {
  describe(title, () => {
    let errors: string[];
    beforeAll(async () => {
      const cases = rows.flatMap(([, source, right, wrong]) =>
        [right, wrong].map((part) => source!.replace("___", part!)),
      );
      errors = await compile(given, preamble, cases);
    });
    test.each(rows.map((row, index) => [row[0], row[4], index] as const))("%s", (_name, words, index) => {
      expect(errors[index * 2]).toBe("");
      expect(errors[index * 2 + 1]).toContain(words);
    });
  });
}

const handler = (body: string): string => `
  class Mine extends OrdersByOrderIdView {
    override async get(request: GetOrderRequest): Promise<GetOrderReply> { ${body} }
  }`;

describeMistakes(
  "a compile error stops",
  orders,
  `import { type GetOrderReply, type GetOrderRequest, OrdersByOrderIdViewBase } from "./views/orders-by-order-id.js";
   import type { CreateOrderReply, CreateOrderRequest, ListOrdersRequest } from "./views/orders.js";
   import { OrdersByOrderIdView } from "../views/orders-by-order-id.js";
   import { OrdersView } from "../views/orders.js";
   declare module "./index.js" { interface AppTypes { user: { name: string } } }
   declare const list: ListOrdersRequest, create: CreateOrderRequest;
   const security = { token: () => undefined };`,
  [
    [
      "an undeclared status",
      handler("return { status: ___ };"),
      "404",
      "418",
      "'418' is not assignable to type '200 | 404",
    ],
    [
      "a wrong reply body",
      handler("return { status: 200, body: { id: ___ } };"),
      "1",
      '"1"',
      "'string' is not assignable to type 'number'",
    ],
    ["a missing reply body", handler("return { status: 200___ };"), ", body: { id: 1 }", "", "'body' is missing"],
    ["a body where none is declared", handler("return { status: 404___ };"), "", ", body: { id: 1 }", "TS2322"],
    [
      "a misspelt parameter",
      handler("return { status: 200, body: { id: request.params.___ } };"),
      "orderId",
      "orderID",
      "'orderID' does not exist",
    ],
    ["a parameter of another operation", "___.query.limit;", "list", "create", "'limit' does not exist"],
    ["an optional value taken as present", "list.query.___.toString();", "limit", "status", "possibly 'undefined'"],
    [
      "an optional property taken as present",
      "create.body.___.toString();",
      "quantity",
      "note",
      "possibly 'undefined'",
    ],
    ["a user where no credentials are needed", "___.user.name;", "create", "list", "possibly 'undefined'"],
    [
      "a missing required header",
      "const reply: CreateOrderReply = { status: 201, body: { id: 1 }, headers: { ___: '/' } };",
      "location",
      "other",
      "'location' is missing",
    ],
    [
      "a missing handler",
      "class Mine extends OrdersByOrderIdViewBase { get(): never { throw 1; } ___(): never { throw 1; } }",
      "delete",
      "remove",
      "does not implement inherited abstract member delete",
    ],
    [
      "a missing view",
      "createApp({ security, views: { '/orders': OrdersView, ___ } });",
      "'/orders/{orderId}': OrdersByOrderIdView",
      "",
      '"/orders/{orderId}"',
    ],
    [
      "a view under another's path",
      "createApp({ security, views: { ...views, '/orders': ___ } });",
      "OrdersView",
      "OrdersByOrderIdView",
      "OrdersByOrderIdView",
    ],
    [
      "a lazy view under another's path",
      "createApp({ security, views: { ...views, '/orders': () => import('../views/___.js') } });",
      "orders",
      "orders-by-order-id",
      "orders-by-order-id",
    ],
    ["a missing authenticator", "createApp({ views, ___ });", "security", "", "'security' is missing"],
  ],
);

const event = (name: string, contentSchema: object): object =>
  object(
    { event: { const: name }, data: { ...string, contentMediaType: "application/json", contentSchema } },
    { required: ["event"] },
  );
const point = object({ x: integer }, { required: ["x"] });

describeMistakes(
  "the types of bodies and replies stop",
  document(
    {
      "/a": { get: operation("a") },
      "/b": { get: operation("b") },
      "/things": {
        post: {
          operationId: "send",
          requestBody: {
            content: {
              "application/json": { schema: point },
              "application/jsonl": { itemSchema: point },
              "application/xml": { schema: point },
              "image/*": {},
              "multipart/form-data": {
                schema: object({ file: { ...string, format: "binary" } }, { required: ["file"] }),
              },
            },
          },
          responses: {
            200: { description: "", content: { "application/json": { schema: point }, "text/csv": {}, "image/*": {} } },
            201: {
              description: "",
              content: {
                "text/event-stream": { itemSchema: { oneOf: [event("move", point), event("count", integer)] } },
              },
            },
            202: {
              description: "",
              headers: { "X-Rate": { schema: integer } },
              content: { "application/jsonl": { itemSchema: point } },
            },
            404: { description: "" },
            "4XX": { description: "", ...json(integer) },
            default: { description: "", ...json({ type: "boolean" }) },
          },
        },
      },
    },
    { openapi: "3.2.0" },
  ),
  `import type { SendReply, SendRequest } from "./views/things.js";
   declare const request: SendRequest;
   declare function stream<const Item>(item: Item): AsyncIterable<Item>;
   let reply: SendReply;`,
  [
    [
      "a body read as another media type",
      "if (request.mediaType === '___') request.body.x;",
      "application/json",
      "image/*",
      "ReadableStream",
    ],
    [
      "XML taken as parsed",
      "if (request.mediaType === 'application/___') request.body.x;",
      "json",
      "xml",
      "type 'string'",
    ],
    [
      "an optional body taken as present",
      "___ request.body.toString();",
      "if (request.mediaType)",
      "",
      "possibly 'undefined'",
    ],
    [
      "a wrong streamed item",
      "if (request.mediaType === 'application/jsonl') for await (const item of request.body) item.x.___;",
      "toFixed()",
      "length",
      "type 'number'",
    ],
    [
      "a file taken as text",
      "if (request.mediaType === 'multipart/form-data') request.body.file.___;",
      "size",
      "length",
      "type 'File'",
    ],
    [
      "a body of another media type",
      "reply = { status: 200, mediaType: '___', body: 'a,b' };",
      "text/csv",
      "application/json",
      "TS2322",
    ],
    [
      "a media type outside its range",
      "reply = { status: 200, mediaType: '___/png', body: new Uint8Array() };",
      "image",
      "audio",
      "audio/png",
    ],
    ["a range's body for an exact status", "reply = { status: ___, body: 1 };", "409", "404", "TS2322"],
    ["the default body for a declared status", "reply = { status: ___, body: true };", "503", "409", "TS2322"],
    [
      "a header of the wrong type",
      "reply = { status: 202, body: stream({ x: 1 }), headers: { 'x-rate': ___ } };",
      "1",
      "'1'",
      "TS2322",
    ],
    [
      "an event with another event's data",
      "reply = { status: 201, body: stream({ event: '___', data: 1 }) };",
      "count",
      "move",
      "TS2322",
    ],
    [
      "a view of the same shape under another's path",
      "createApp({ views: { ...views, '/a': views['/___'] } });",
      "a",
      "b",
      "'path'",
    ],
  ],
);

test("an operation may have the name that the runtime is imported by", async () => {
  const twin = object({ at: object({ size: integer }, { required: ["size"] }) });
  const schemas = { A: twin, Faults: twin, Z: twin };
  const { files } = await generateFiles(
    document({ "/a": { post: operation("s", { requestBody: json(twin) }) } }, { components: { schemas } }),
  );
  expect(typeErrors(files)).toEqual([]);
});

test("names that the generated code has itself are free for a description to use", async () => {
  const names =
    "View AppTypes Reply Awaitable Faults Response File Record Promise Input Filled ViewRequest ARequest AViewBase Shape Error Object".split(
      " ",
    );
  const all = object(Object.fromEntries(names.map((name) => [name, ref(name)])));
  const ids = [
    "a",
    "view",
    "operation",
    "delete",
    "readJson",
    "validateView",
    "exports",
    "isObject",
    "__proto__",
    "then",
  ];
  const use = (id: string): object => ({
    put: {
      operationId: id,
      tags: ["view"],
      requestBody: json(all),
      responses: { 200: { description: "", ...json(all) } },
    },
  });
  const given = document(Object.fromEntries(ids.map((id) => [`/${id}`, use(id)])), {
    components: {
      schemas: Object.fromEntries(
        names.map((name) => [name, object({ size: { ...integer, default: 1 }, next: ref("Input") })]),
      ),
    },
    webhooks: { faults: use("hook") },
  });
  const { files } = await generateFiles(given, { groupBy: "tag", views: true, mocks: true, description: true });
  expect(typeErrors(files)).toEqual([]);
  const app = requireFrom(files)("index").createApp({
    notImplemented: ({ body }: { body: unknown }) => Response.json(body),
  });
  const reply = await app.fetch(
    new Request("http://localhost/__proto__", {
      method: "PUT",
      headers: { "content-type": "application/json" },
      body: '{"View":{}}',
    }),
  );
  expect(await reply.json()).toEqual({ View: { size: 1 } });
});

test.each([
  [true, "export abstract class Reply<Types> extends View<Types>"],
  [false, "export abstract class Reply extends View<AppTypes>"],
])("generated classes extend the user's own (generic: %s), in CommonJS too", async (generic, declaration) => {
  const { files } = await generateFiles(orders, {
    views: true,
    baseClass: { name: "Reply", from: "../base.js", generic },
  });
  const types = generic ? "" : 'import type { AppTypes } from "./api/index.js";';
  files.set("../base.ts", `import { View } from "@viewsmith/runtime"; ${types} ${declaration} { audited = true; }`);
  files.set("../../package.json", "{}");
  expect(typeErrors(files, { verbatimModuleSyntax: false })).toEqual([]);
  expect(new (requireFrom(files)("../views/orders").OrdersView)().audited).toBe(true);
});

test("awkward text in every name and string compiles, stays in its folder and stays data", async () => {
  const everything = new Map<string, string>();
  for (const [index, text] of fc.sample(awkwardText, { seed: 4, numRuns: 8 }).entries()) {
    const { given, request, wanted } = awkwardDocument(text);
    const groupBy = index % 2 === 0 ? "path" : "tag";
    const { files } = await generateFiles(given, { groupBy, views: true, mocks: true, description: true });
    for (const [path, content] of files) {
      expect(path).toMatch(/^(?:(?:\.\.\/)?views\/|schemas\/|webhooks\/)?[\p{L}\p{M}\d-]+\.ts$/u);
      everything.set(`${index}/api/${path}`, content);
    }

    const load = requireFrom(files);
    for (const path of files.keys()) load(path);
    const { acceptAnyCredential, echo } = await import("../../../runtime/src/entries/mock.js");
    const app = load("index").createApp({ notImplemented: echo, security: acceptAnyCredential });
    expect(app.api.title).toBe(text);
    expect(JSON.stringify(await (await app.fetch(request)).json())).toBe(JSON.stringify(wanted));
    expect(JSON.stringify(load("description").description)).toBe(JSON.stringify(given));
  }
  expect(typeErrors(everything)).toEqual([]);
  expect(globalThis).not.toHaveProperty("escaped");
});
