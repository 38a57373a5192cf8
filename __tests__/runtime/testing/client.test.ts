import { createTestClient } from "@viewsmith/runtime/testing";
import { integer, object, orders, string } from "../../support/documents.js";
import { generateFiles } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";
import { json, ok, operation, pathParameter, project } from "../project.js";

const int64 = { type: "integer", format: "int64" };
const replying = (content) => ({ responses: { 200: { description: "OK", content } } });
let createApp;

beforeAll(async () => {
  const parameters = [
    pathParameter("id"),
    { name: "tags", in: "query", explode: false, schema: { type: "array", items: string } },
    { name: "filter", in: "query", style: "deepObject", schema: object({ size: integer }) },
    { name: "X-Count", in: "header", schema: integer },
    { name: "theme", in: "cookie", schema: string },
  ];
  const flows = { clientCredentials: { tokenUrl: "https://example.com/token", scopes: { write: "" } } };
  const paths = {
    "/things/{id}": { put: operation("put", { parameters, requestBody: { content: json(object({ n: int64 })) } }) },
    "/own": { get: operation("own", { security: [{ oauth: ["write"] }] }) },
    "/count": { get: operation("count", replying(json(object({ n: int64 })))) },
    "/lines": { get: operation("lines", replying({ "application/jsonl": { itemSchema: integer } })) },
    "/silent": { get: { operationId: "silent" } },
  };
  const more = { openapi: "3.2.0", components: { securitySchemes: { oauth: { type: "oauth2", flows } } } };
  ({ createApp } = await project(paths, more, { int64: "bigint" }));
});

const clientFor = (notImplemented, options?) =>
  createTestClient(createApp({ notImplemented, basePath: "/v1", security: () => undefined }), options);

test("arguments reach the view as they were given", async () => {
  const given = {
    params: { id: "a/b ?" },
    query: { tags: ["a,b", "é"], filter: { size: 3 } },
    headers: { "x-count": 2 },
    cookies: { theme: "dark; blue" },
    body: { n: 2n ** 63n - 1n },
  };
  let seen;
  await clientFor((request) => ((seen = request), ok())).expect(200, "put", given);
  expect(seen).toMatchObject(given);
});

test("it acts as a user, with all scopes unless they are named", async () => {
  const client = clientFor(({ user }) => ok(user));
  expect((await client.call("own")).status).toBe(401);
  expect((await client.as({ id: 7 }).call("own")).body).toEqual({ id: 7 });
  await expect(client.as({ id: 7 }, ["read"]).expect(200, "own")).rejects.toThrow(/own answered 403, not 200.*write/);
});

test("a reply that breaks the description rejects, unless that is switched off", async () => {
  const wrong = () => ok({ n: "one" });
  await expect(clientFor(wrong).call("count")).rejects.toThrow("body at /n must be a 64-bit integer");
  await expect(clientFor(() => ({ status: 202 })).call("count")).rejects.toThrow("202 is not declared");
  expect((await clientFor(wrong, { validateReplies: false }).call("count")).body).toEqual({ n: "one" });
});

test("an operation that declares no reply may give any", async () => {
  expect((await clientFor(() => ({ status: 202 })).call("silent")).status).toBe(202);
});

test("a view's own error is what the call rejects with", async () => {
  const error = new Error("The database is down");
  await expect(clientFor(() => Promise.reject(error)).call("count")).rejects.toBe(error);
});

test("bigints and streams come back as the view gave them", async () => {
  expect((await clientFor(() => ok({ n: 1n })).call("count")).body).toEqual({ n: 1n });
  async function* lines() {
    yield* [1, 2, "three"];
  }
  const items = [];
  const { body } = await clientFor(() => ok(lines())).call("lines");
  const readAll = async () => {
    for await (const item of body) items.push(item);
  };
  await expect(readAll()).rejects.toThrow("must be an integer");
  expect(items).toEqual([1, 2]);
});

test("calls and replies are typed", async () => {
  const { files } = await generateFiles(orders, { views: true });
  files.set(
    "../use.ts",
    `import { createTestClient } from "@viewsmith/runtime/testing";
     import { createApp } from "./api/index.js";
     import { views } from "./views/index.js";
     declare module "./api/index.js" { interface AppTypes { user: { name: string } } }
     const client = createTestClient(createApp({ views, security: { token: () => undefined } }));
     await client.call("listOrders");
     const reply = await client.call("getOrder", { params: { orderId: 1 } });
     if (reply.status === 200) reply.body.id.toFixed();
     if (reply.status === 400) reply.body.title.trim();
     (await client.as({ name: "ada" }).expect(201, "createOrder", { body: { quantity: 1 } })).body.id.toFixed();
     // @ts-expect-error The status has not been checked.
     reply.body.id;
     // @ts-expect-error There is no such operation.
     await client.call("getOrders");
     // @ts-expect-error A required parameter is missing.
     await client.call("getOrder");
     // @ts-expect-error The body is wrong.
     await client.call("createOrder", { body: { quantity: "1" } });
     // @ts-expect-error This is not the app's user.
     client.as({ id: 1 });`,
  );
  expect(typeErrors(files)).toEqual([]);
});

test("files reach the view beside a Date, and null is no file", async () => {
  const file = { type: "string", format: "binary" };
  const schema = object({
    file,
    none: { ...file, type: ["string", "null"] },
    more: { type: "array", items: file },
    at: { type: "string", format: "date-time" },
  });
  const post = operation("upload", { requestBody: { content: { "multipart/form-data": { schema } } } });
  const api = await project({ "/": { post } }, {}, { dates: "date" });
  const seen = jest.fn(() => ok());
  const app = api.createApp({ notImplemented: seen });
  const body = { file: new File(["one"], "a.txt"), none: null, more: [new Blob(["two"])], at: new Date(0) };
  await createTestClient(app).call("upload", { body });
  const [[{ body: read }]] = seen.mock.calls;
  expect(read).not.toHaveProperty("none");
  expect([read.file.name, await read.file.text(), await read.more[0].text(), read.at]).toEqual([
    "a.txt",
    "one",
    "two",
    body.at,
  ]);
});
