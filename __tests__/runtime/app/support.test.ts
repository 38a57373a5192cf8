import { assembleApp, buildApp } from "@viewsmith/runtime/codegen/v1";
import { ok, operation, pathParameter, project, send } from "../project.js";

const limit = { name: "limit", in: "query", schema: { type: "integer" } };
const replying = (response) => ({ responses: { 200: { description: "OK", ...response } } });
const echo = ({ params, query }) => ok({ ...params, ...query });

describe("an app whose description has no parameters", () => {
  const plain = project({ "/items": { get: operation("list") } });

  test("still refuses unknown query names, but for its own", async () => {
    const { createApp } = await plain;
    const app = createApp({ notImplemented: echo, refuseUnknownQuery: true, formatParameter: "format" });
    expect((await send(app, "GET /items?format=json")).status).toBe(200);
    expect((await send(app, "GET /items?a%2Fb=1&a/b=2&c")).body.errors).toEqual([
      { in: "query", pointer: "/a~1b", message: "is not a known parameter" },
      { in: "query", pointer: "/c", message: "is not a known parameter" },
    ]);
  });

  test("still writes and checks a reply's declared headers", async () => {
    const headers = { "X-Ids": { schema: { type: "array", items: { type: "integer" } } } };
    const { createApp } = await project({ "/items": { get: operation("list", replying({ headers })) } });
    const answer = (ids) => {
      const notImplemented = () => ({ status: 200, headers: { "x-ids": ids } });
      return send(createApp({ notImplemented, validateReplies: true, logger: { error() {} } }), "GET /items");
    };
    expect((await answer([1, 2])).headers["x-ids"]).toBe("1,2");
    expect((await answer(["a"])).status).toBe(500);
  });

  test("still tells paths apart by their suffixes", async () => {
    const { createApp } = await project({
      "/items": { get: operation("list") },
      "/items?old": { get: operation("old") },
    });
    const app = createApp({ notImplemented: (request) => ok([request.operation.id]) });
    expect([(await send(app, "GET /items")).body, (await send(app, "GET /items?old")).body]).toEqual([
      ["list"],
      ["old"],
    ]);
  });
});

describe("an app whose description has parameters", () => {
  const paths = { "/items/{id}": { get: operation("read", { parameters: [pathParameter("id"), limit] }) } };
  const generated = project(paths).then(({ createApp }) => createApp({ notImplemented: echo }));

  test("reads them when it is built by buildApp", async () => {
    const app = buildApp((await generated).api, { notImplemented: echo });
    expect((await send(app, "GET /items/a?limit=3")).body).toEqual({ id: "a", limit: 3 });
  });

  test("lets no request pass unchecked if index.ts does not name their support", async () => {
    const error = jest.fn();
    const app = assembleApp((await generated).api, { notImplemented: echo, logger: { error } });
    expect((await send(app, "GET /items/a?limit=x")).status).toBe(500);
    expect(error.mock.calls[0][0].err.message).toBe("read needs `parameterSupport` in index.ts.");
  });

  test.each([
    ["0", 0],
    ["007", 7],
    ["999999999", 999_999_999],
    ["4294967296", 4_294_967_296],
    ["-5", -5],
    ["5.0", 5],
    ["", undefined],
    ["1/", undefined],
    ["1:", undefined],
  ])("reads the integer %j as %j", async (text, wanted) => {
    const { status, body } = await send(await generated, `GET /items/a?limit=${text}`);
    expect([status, body.limit]).toEqual([wanted === undefined ? 400 : 200, wanted]);
  });
});
