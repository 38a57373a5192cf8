import fc from "fast-check";
import { versionFrom } from "@viewsmith/runtime";
import { json, ok, operation, project, send } from "../project.js";

let appWith, bases;
const replying = (id, content, more) => ({
  get: operation(id, { responses: { 200: { description: "OK", content }, ...more } }),
});

beforeAll(async () => {
  const gone = { 410: { description: "Gone", content: { "text/html": {} } } };
  const boat = { schema: { type: "object", properties: { name: { type: "string" } } } };
  const missing = { 404: { description: "Missing", content: { "text/plain": boat, ...json(boat.schema) } } };
  const made = await project({
    "/report": replying("report", { ...json(), "text/csv": { schema: { type: "array" } } }, gone),
    "/plain": replying("plain", json()),
    "/image": replying("image", { "image/*": {} }),
    "/links": replying("links", { "application/hal+json": {} }),
    "/file": replying("file", { "application/octet-stream": {}, ...json() }),
    "/boat": replying(
      "boat",
      { "text/plain": boat, "application/xml": boat, ...json(boat.schema), "text/json": boat },
      missing,
    ),
    "/empty": replying("empty", undefined),
  });
  bases = made.bases;
  const notImplemented = ({ replyType, version }) => Response.json({ replyType, version });
  appWith = (options) => made.createApp({ notImplemented, refuseUnknownQuery: true, ...options });
});

test.each([
  ["/report", undefined, "application/json"],
  ["/report", "TEXT/CSV", "text/csv"],
  ["/report", "application/json;q=0.4, text/*;q=0.5", "text/csv"],
  ["/report", "*/*, text/csv", "text/csv"],
  ["/report", "*/*, application/json; Q=0", "text/csv"],
  ["/report", 'text/csv;note="a,b;q=0", application/json;q=.9', "text/csv"],
  ["/report", "text/html, *; q=.2", "application/json"],
  ["/report", "nonsense", "application/json"],
  ["/report", "text/html", 406],
  ["/report", "text/*, text/csv;q=0", 406],
  ["/report?format=csv", "application/json", "text/csv"],
  ["/report?format=xml", "*/*", 406],
  ["/image", "image/png", "image/*"],
  ["/image", "image/png;q=0, */*", "image/*"],
  ["/image", "text/html", 406],
  ["/links", "application/json", "application/hal+json"],
  ["/links", "application/json, application/hal+json;q=0", 406],
  ["/links", "application/xml", 406],
  ["/file", "application/pdf", "application/octet-stream"],
  ["/file", "application/pdf, application/json;q=0.1", "application/json"],
  ["/file", "application/pdf, application/octet-stream;q=0", 406],
  ["/empty", "text/html", undefined],
])("%s with Accept %p gives %p", async (target, accept, wanted) => {
  const { status, body } = await send(appWith({ formatParameter: "format" }), `GET ${target}`, {
    headers: accept && { accept },
  });
  expect(status === 200 ? body.replyType : status).toBe(wanted);
});

const GULL = { name: "Gull" };
const BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8";

test.each([
  [undefined, ok(GULL), 200, "application/json"],
  ["*/*", ok(GULL), 200, "application/json"],
  ["application/json, text/plain, */*", ok(GULL), 200, "application/json"],
  [BROWSER, ok(GULL), 200, "application/json"],
  ["text/*", ok(GULL), 200, "text/json"],
  ["text/plain", ok(GULL), 406, "application/problem+json"],
  ["*/*", ok("Gull"), 200, "text/plain"],
  [BROWSER, ok("<boat/>"), 200, "application/xml"],
  ["text/plain", { status: 404, body: GULL }, 404, "application/json"],
  ["application/xml", { status: 404, body: GULL }, 404, "application/json"],
  ["*/*", { ...ok(GULL), mediaType: "text/plain" }, 500, "application/problem+json"],
])("where text comes before JSON, Accept %p and %j give %p as %s", async (accept, reply, status, type) => {
  const app = appWith({ notImplemented: () => reply, logger: { error() {} } });
  const answer = await send(app, "GET /boat", { headers: accept && { accept } });
  expect([answer.status, answer.headers["content-type"].split(";")[0]]).toEqual([status, type]);
  if (status < 406) expect(answer.body).toEqual(reply.body);
});

test("a renderer makes its type writable", async () => {
  const app = appWith({ notImplemented: () => ok(GULL), renderers: { "application/xml": ({ name }) => `<${name}/>` } });
  expect((await send(app, "GET /boat", { headers: { accept: BROWSER } })).body).toBe("<Gull/>");
});

test("Vary names Accept where there is a choice", async () => {
  expect((await send(appWith(), "GET /report")).headers.vary).toBe("Accept");
  expect((await send(appWith(), "GET /plain")).headers.vary).toBeUndefined();
});

test("a view's renderer writes the chosen type", async () => {
  const renderers = { "Text/CSV": (rows) => rows.join("\n") };
  const app = appWith({
    views: { "/report": bases["/report"].asView({ renderers }) },
    notImplemented: () => ok([1, 2]),
  });
  expect((await send(app, "GET /report", { headers: { accept: "text/csv" } })).body).toBe("1\n2");
  expect((await send(app, "GET /report")).body).toEqual([1, 2]);
});

test("no Accept header causes a 500", async () => {
  const app = appWith({ versioning: versionFrom("accept") });
  const unit = fc.constantFrom("text", "csv", "/", "*", ",", ";", "q", "=", '"', "\\", " ", "0", ".", "version");
  await fc.assert(
    fc.asyncProperty(fc.string({ unit, maxLength: 20 }), async (accept) => {
      expect([200, 406]).toContain((await send(app, "GET /report", { headers: { accept } })).status);
    }),
    { seed: 8, numRuns: 300 },
  );
});

test.each([
  [{ in: "header", name: "Api-Version" }, "/plain", { "api-version": "2" }, "2", "Api-Version"],
  [{ in: "header" }, "/plain", {}, "1", "version"],
  [{ in: "header" }, "/plain", { version: "3" }, 400, "version"],
  [{ in: "query" }, "/plain?version=2", {}, "2", undefined],
  [{ in: "query" }, "/plain?version=1&version=2", {}, 400, undefined],
  [{ in: "accept" }, "/plain", { accept: 'application/json; Version="2"' }, "2", "Accept"],
  [{ in: "accept" }, "/report", { accept: "application/json; version=3" }, 406, "Accept"],
  [{ in: "path" }, "/v2/plain", {}, "2", undefined],
  [{ in: "path" }, "/v3/plain", {}, 404, undefined],
])("versioning by %j reads %s with %j as %p", async (rule, target, headers, wanted, vary) => {
  const basePath = rule.in === "path" ? "/v{version}" : "";
  const app = appWith({
    basePath,
    versioning: versionFrom(rule.in, { default: "1", allowed: ["1", "2"], name: rule.name }),
  });
  const reply = await send(app, `GET ${target}`, { headers });
  expect([reply.status === 200 ? reply.body.version : reply.status, reply.headers.vary]).toEqual([wanted, vary]);
});
