import fc from "fast-check";
import { reverse } from "@viewsmith/runtime";
import { ok, operation, pathParameter, project, send } from "../project.js";

const PATH = "/bücher/{version}/pages/{name}.{ending}";
let app, getPage;

beforeAll(async () => {
  const words = { type: "array", items: { type: "string" } };
  const parameters = [
    ...["version", "name", "ending"].map((name) => pathParameter(name)),
    { name: "text", in: "query", schema: { type: "string" } },
    { name: "words", in: "query", style: "pipeDelimited", explode: false, schema: words },
  ];
  const { createApp, bases } = await project({ [PATH]: { get: operation("getPage", { parameters }) } });
  ({ getPage } = bases[PATH].operations);
  app = createApp({
    basePath: "/api/{version}",
    notImplemented(request) {
      const { params, query } = request;
      return ok({ params, query, self: reverse(request, getPage, { params, query }) });
    },
  });
});

const given = (version) => ({ params: { version, name: "a", ending: "b" }, basePathValues: { version: "v 1" } });

test("any values come back from the URL as they went in, and the request's base path is kept", async () => {
  const text = fc.string({ unit: fc.constantFrom(..."/\\?#%.2eE &=+;:é😀\n"), minLength: 1 });
  const params = fc.record({ version: text.filter((value) => !/^\.\.?$/.test(value)), name: text });
  await fc.assert(
    fc.asyncProperty(params, text, async (own, sent) => {
      const values = { params: { ...own, ending: "txt" }, query: { text: sent, words: ["a", "b"] } };
      const target = reverse(app, getPage, { ...values, basePathValues: { version: "v 1" } });
      expect(target).toMatch(/^\/api\/v%201\/b%C3%BCcher\/[!-~]+$/);
      expect((await send(app, `GET ${target}`)).body).toEqual({ ...values, self: target });
    }),
    { seed: 14, numRuns: 100 },
  );
});

test.each(["", ".", ".."])("the value %j is refused, as it would leave its segment", (version) => {
  expect(() => reverse(app, getPage, given(version))).toThrow("the URL would name another path");
});

test("a missing value is named", () => {
  expect(() => reverse(app, getPage, { ...given("1"), params: { version: "1" } })).toThrow("needs a value for {name}");
});

test.each(["/shop", "//other.example", "/\\other.example"])("the mount path %s stays on this host", (mountPath) => {
  const url = new URL(reverse({ basePath: "", mountPath }, getPage, given("1")), "http://localhost");
  expect([url.host, decodeURI(url.pathname)]).toEqual(["localhost", `${mountPath}/bücher/1/pages/a.b`]);
});
