import { once } from "node:events";
import fc from "fast-check";
import { loadDescription } from "../../../generator/schema/load-description.js";
import { HANDLER } from "../../../runtime/src/http/handler.js";
import { toExpress } from "../../../runtime/src/integrations/express.js";
import { toFastify } from "../../../runtime/src/integrations/fastify.js";
import { document, operation } from "../../support/documents.js";
import { appFrom } from "../../support/generated.js";
import { requireTool } from "../tools/tools.js";

const legacy = { tags: ["legacy"] };
const shop = document({
  "/orders": { get: operation("list", legacy), post: operation("add") },
  "/orders/{id}": { get: operation("read"), delete: operation("remove", legacy) },
  "/orders/export": { get: operation("export") },
  "/users/{id}": { get: operation("user", legacy) },
});
const filter = { excludePaths: ["/orders/export"], excludeTags: ["legacy"] };
const ours = { notImplemented: () => new Response(null, { status: 204 }) };

const hosts = {
  async express(app) {
    const server = requireTool("express")()
      .use(toExpress(app))
      .use((_, response) => response.status(202).end())
      .listen(0, "127.0.0.1");
    await once(server, "listening");
    return server;
  },
  async fastify(app) {
    const host = requireTool("fastify")();
    await host.register(toFastify(app)).setNotFoundHandler((_, reply) => reply.code(202).send());
    await host.listen({ port: 0, host: "127.0.0.1" });
    return host.server;
  },
};

test.each(Object.keys(hosts))("%s gets the paths and methods that a filter left out", async (name) => {
  const server = await hosts[name](await appFrom(shop, ours, { filter }));
  const wanted = {
    "GET /orders/7": 204,
    "POST /orders": 204,
    "PUT /orders": 405,
    "GET /orders/export": 202,
    "GET /orders/export/": 202,
    "GET /orders/%65xport": 202,
    "GET /orders": 202,
    "HEAD /orders": 202,
    "DELETE /orders/7": 202,
    "GET /users/7": 202,
  };
  const got = {};
  for (const line of Object.keys(wanted)) {
    const [method, path] = line.split(" ");
    got[line] = (await fetch(`http://127.0.0.1:${server.address().port}${path}`, { method })).status;
  }
  server.close().closeAllConnections();
  expect(got).toEqual(wanted);
});

test("alone, the app answers 404 for such a path, and an extra view may take it", async () => {
  const { View } = await import("../../../runtime/src/entries/index.js");
  class Export extends View {
    get() {
      return new Response("mine");
    }
  }
  const request = () => new Request("http://localhost/orders/export");
  expect((await (await appFrom(shop, ours, { filter })).fetch(request())).status).toBe(404);
  const app = await appFrom(shop, { extraViews: { "/orders/export": Export } }, { filter });
  expect(await (await app.fetch(request())).text()).toBe("mine");
});

test("only what a route would take is listed", async () => {
  const { description } = await loadDescription({ spec: "shop", cwd: __dirname, document: shop, filter });
  expect(description.excluded.map(({ path }) => path)).toEqual(["/orders", "/orders/export", "/orders/{id}"]);
});

test("with any filter, a request is ours just if the whole description gives it to a kept operation", async () => {
  const segments = fc.array(fc.constantFrom("a", "b", "{}", "{}.x"), { minLength: 1, maxLength: 2 });
  const path = fc
    .tuple(segments, fc.constantFrom("", "", "/"))
    .map(([parts, end]) => `/${parts.map((part, index) => part.replace("{}", `{v${index}}`)).join("/")}${end}`);
  const words = ["a", "b", "c", "c.x"];
  const targets = words.flatMap((first) => [`/${first}`, ...words.map((second) => `/${first}/${second}`)]);
  const property = fc.asyncProperty(fc.uniqueArray(path, { minLength: 3, maxLength: 7 }), async (paths) => {
    const item = (index) => ({ get: operation(`${index % 2 ? "out" : "kept"}${index}`, index % 2 ? legacy : {}) });
    const whole = document(Object.fromEntries(paths.map((each, index) => [each, item(index)])));
    const naming = { notImplemented: (request) => new Response(request.operation.id) };
    const [all, part] = [
      await appFrom(whole, naming),
      await appFrom(whole, {}, { filter: { excludeTags: ["legacy"] } }),
    ];
    for (const target of targets.flatMap((each) => [each, `${each}/`])) {
      let reply = await all.fetch(new Request(`http://localhost${target}`));
      if (reply.status === 308)
        reply = await all.fetch(new Request(`http://localhost${reply.headers.get("location")}`));
      expect([target, part[HANDLER].owns(target, "GET")]).toEqual([target, (await reply.text()).startsWith("kept")]);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});
