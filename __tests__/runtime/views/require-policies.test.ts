import { requirePolicies, throttle } from "../../../runtime/src/entries/index.js";
import { loadGenerated } from "../../support/generated.js";

const done = { responses: { 204: { description: "Done" } } };
const SPEC = { openapi: "3.1.0", info: { title: "T", version: "1" }, paths: { "/a": { get: done, delete: done } } };
const has = (name) => ({ hasPermission: (request) => request.header(name) !== undefined });

async function started() {
  const load = await loadGenerated(SPEC);
  const Base = load("views/a").AViewBase;
  class Own extends Base {
    get = () => ({ status: 204 });
    delete = () => ({ status: 204 });
  }
  const serve = (options) => {
    const app = load("index").createApp(options);
    return async (method, ...names) => {
      const headers = names.map((name) => [name, "1"]);
      return (await app.fetch(new Request("http://localhost/a", { method, headers }), { address: "127.0.0.1" })).status;
    };
  };
  return { Base, Own, serve };
}

test.each([
  ["operationPolicies", { operationPolicies: { delete: { permissions: [has("own")] } } }, {}],
  ["a view's permissions", { permissions: [has("own")] }, {}],
  ["the app's permissions", {}, { permissions: [has("own")] }],
])("a required permission holds beside %s, and replaces nothing", async (_, fields, options) => {
  const { Base, Own, serve } = await started();
  requirePolicies(Base, { delete: { permissions: [has("required")] } });
  const send = serve({ views: { "/a": Own.asView(fields) }, ...options });
  const statuses = [["own"], ["required"], ["own", "required"]].map((names) => send("DELETE", ...names));
  expect([...(await Promise.all(statuses)), await send("GET", "own")]).toEqual([403, 403, 204, 204]);
});

test("it guards HEAD with GET, and an operation that has no view yet", async () => {
  const { Base, serve } = await started();
  requirePolicies(Base, { get: { permissions: [has("required")] } });
  const send = serve({ notImplemented: () => ({ status: 204 }) });
  expect([await send("GET"), await send("HEAD"), await send("HEAD", "required")]).toEqual([403, 403, 204]);
});

test("calls add up in any order, the parent's first, and a subclass's do not reach its parent", async () => {
  const { Base, Own, serve } = await started();
  const seen: string[] = [];
  const noting = (name) => ({ middleware: [(_request, next) => (seen.push(name), next())] });
  requirePolicies(Own, { get: noting("own") });
  requirePolicies(Base, { get: noting("first") });
  requirePolicies(Base, { get: noting("second") });
  await serve({ views: { "/a": Own.asView(noting("view")) }, ...noting("app") })("GET");
  await serve({ notImplemented: () => ({ status: 204 }) })("GET");
  expect(seen).toEqual(["app", "first", "second", "own", "view", "first", "second"]);
});

test("a required throttle counts, although the view has none", async () => {
  const { Base, Own, serve } = await started();
  requirePolicies(Base, { delete: { throttles: [throttle({ limit: 1, seconds: 60 })] } });
  const send = serve({ views: { "/a": Own.asView({ throttles: [] }) } });
  expect([await send("DELETE"), await send("DELETE"), await send("GET")]).toEqual([204, 429, 204]);
});

test.each([{ remove: {} }, { delete: { permission: [] } }])("a misspelt name is refused: %j", async (policies) => {
  const { Base } = await started();
  expect(() => requirePolicies(Base, policies)).toThrow(/AViewBase.* does not take/);
});
