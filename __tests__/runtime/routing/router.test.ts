import fc from "fast-check";
import { Router } from "../../../runtime/src/routing/router.js";
import { ok, operation, pathParameter, project, send } from "../project.js";

function match(templates, path) {
  const router = new Router();
  for (const template of templates) router.add(template, template);
  const values = [];
  const found = router.match(path, values);
  return found && [found[0], ...values];
}

test.each([
  [["/{name}.{ending}"], "/a.tar.gz", ["/{name}.{ending}", "a.tar", "gz"]],
  [["/{name}.{ending}"], "/.gz", undefined],
  [["/{name}.{ending}"], "/a.", undefined],
  [["/{a}...{b}"], "/v1.2...v1.3", ["/{a}...{b}", "v1.2", "v1.3"]],
  [["/{id}", "/{id}:cancel"], "/7%3Acancel", ["/{id}", "7%3Acancel"]],
  [["/{a}2{b}"], "/x2y%2Fz", ["/{a}2{b}", "x", "y%2Fz"]],
  [["/{a}F"], "/x%2F", undefined],
  [["/{a}.{b}", "/{a}.json"], "/x.json", ["/{a}.json", "x"]],
  [["/{a}.json/meta", "/{a}/data"], "/x.json/data", ["/{a}/data", "x.json"]],
  [["/café"], "/caf%C3%A9", ["/café"]],
  [["/caf%C3%A9"], "/caf%c3%a9", ["/caf%C3%A9"]],
  [["/{n}€"], "/5%E2%82%AC", ["/{n}€", "5"]],
  [["/a/b"], "/a%2Fb", undefined],
  [["/a/{x}/b"], "/a//b", undefined],
  [["/Users"], "/users", undefined],
  [["/ab{x}ba"], "/aba", undefined],
  [["/{x}"], "/__proto__", ["/{x}", "__proto__"]],
])("%j takes %s as %j", (templates, path, wanted) => {
  expect(match(templates, path)).toEqual(wanted);
});

test("the order in which paths are added decides nothing", () => {
  const template = fc
    .array(fc.constantFrom("a", "b", "{x}", "{x}.b", "a.{x}", "{x}.{y}"), { minLength: 1, maxLength: 3 })
    .map((segments) => `/${segments.join("/")}`);
  const path = fc.array(fc.constantFrom("a", "b", "a.b", "c.b", "c"), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.uniqueArray(template, { maxLength: 12 }), path, (templates, segments) => {
      const sent = `/${segments.join("/")}`;
      const found = match(templates, sent);
      expect(match(templates.toReversed(), sent)).toEqual(found);
      const fits = (text) => new RegExp(`^${text.replaceAll(".", "\\.").replace(/{.}/g, "[^/]+")}$`).test(sent);
      expect(Boolean(found)).toBe(templates.some(fits));
      if (found) expect(found[0].replace(/{.}/g, () => found.splice(1, 1)[0])).toBe(sent);
    }),
    { seed: 5, numRuns: 500 },
  );
});

describe("an app", () => {
  let createApp;
  const notImplemented = ({ operation: { id }, params }) => ok({ id, params });
  beforeAll(async () => {
    ({ createApp } = await project({
      "/{page}": { get: operation("page", { parameters: [pathParameter("page")] }) },
      "/x/files": { post: operation("create"), get: operation("list") },
      "/x/files?uploads": { post: operation("startUpload") },
      "/x/files?part=2": { post: operation("secondPart") },
      "/x/files#legacy": { put: operation("legacy") },
    }));
  });

  test.each([
    ["POST /x/files", "create"],
    ["POST /x/files?uploads", "startUpload"],
    ["POST /x/files?a=1&uploads=", "startUpload"],
    ["POST /x/files?part=2", "secondPart"],
    ["POST /x/files?part=3", "create"],
    ["GET /x/files?uploads", "list"],
    ["PUT /x/files", "legacy"],
  ])("gives %s to %s", async (line, id) => {
    expect((await send(createApp({ notImplemented }), line)).body.id).toBe(id);
  });

  test("joins the methods of paths that differ in a suffix", async () => {
    const { headers } = await send(createApp({ notImplemented }), "DELETE /x/files");
    expect(headers.allow.split(", ").sort()).toEqual(["GET", "HEAD", "OPTIONS", "POST", "PUT"]);
  });

  test("keeps a base path's variables apart from the operation's", async () => {
    const reply = await send(createApp({ notImplemented, basePath: "/t/{tenant}/" }), "GET /t/acme/home");
    expect(reply.body.params).toEqual({ page: "home" });
  });

  test.each([
    ["/\\evil.example/", 308, "/%5Cevil.example"],
    ["//evil.example/", 404, undefined],
    ["/a/?q=\u00e9 x", 308, "/a?q=%C3%A9%20x"],
  ])("never redirects %s to another host", async (target, status, location) => {
    const handler = createApp({ notImplemented })[Symbol.for("viewsmith.handler")];
    const reply = await handler.handle({ method: "GET", target, mountPath: "" });
    expect([reply.status, reply.headers.location]).toEqual([status, location]);
  });
});
