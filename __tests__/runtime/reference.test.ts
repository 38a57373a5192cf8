import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { buildApp } from "../../runtime/src/entries/codegen/v1.js";
import { type ReferenceOptions, referenceViews } from "../../runtime/src/integrations/reference.js";

const servers = [{ url: "https://api.example.com/{stage}", variables: { stage: { default: "live" } } }];
const DESCRIPTION = {
  openapi: "3.2.0",
  info: { title: "</title><script>alert(1)</script>", version: "1" },
  servers,
  paths: { "/a": { servers, get: { servers }, additionalOperations: { COPY: { servers } } } },
  components: {
    pathItems: { b: { put: { servers } } },
    schemas: { Site: { properties: { servers: { type: "array" } } } },
  },
};

function fetcher(
  options: ReferenceOptions = {},
  appOptions: object = {},
): (path: string, init?: RequestInit) => Promise<Response> {
  const api = { title: "", basePath: "/v1", securitySchemes: {}, routes: {} };
  const app = buildApp(api, { extraViews: referenceViews(DESCRIPTION, options), ...appOptions });
  return (path, init) => app.fetch(new Request(new URL(path, "http://localhost"), init));
}

test.each(["/docs", "/", "/a/b:c", "/a/b/"])("the page at %s finds all its files", async (path) => {
  const get = fetcher({ path });
  const response = await get(path);
  const page = await response.text();
  expect(page).not.toContain("<script>alert");
  expect(response.headers.get("content-security-policy")).toContain("connect-src 'self';");
  const links = [...page.matchAll(/(?:src|href)="(.*?)"/g)].map(
    ([, link]) => new URL(link!, `http://localhost${path}`).href,
  );
  expect(await Promise.all(links.map(async (link) => (await get(link)).status))).toEqual([200, 200, 200, 200, 200]);
});

test.each([
  [{}, {}, { url: "/v1" }],
  [{}, { basePath: "" }, { url: "/" }],
  [{}, { basePath: "/{stage}" }, { url: "/{stage}", variables: { stage: { default: "live" } } }],
  [{ serverUrl: "/outer/v1" }, {}, { url: "/outer/v1" }],
])("with %j and %j, the only server is %j", async (options, appOptions, server) => {
  expect(await (await fetcher(options, appOptions)("/docs/openapi.json")).json()).toEqual({
    ...DESCRIPTION,
    servers: [server],
    paths: { "/a": { get: {}, additionalOperations: { COPY: {} } } },
    components: { ...DESCRIPTION.components, pathItems: { b: { put: {} } } },
  });
});

test("files are revalidated, and no others are served", async () => {
  const get = fetcher();
  const etag = (await get("/docs/swagger-ui.css")).headers.get("etag")!;
  expect((await get("/docs/swagger-ui.css", { headers: { "if-none-match": etag } })).status).toBe(304);
  expect((await get("/docs/package.json")).status).toBe(404);
});

test("the app's permissions guard it", async () => {
  const get = fetcher({}, { permissions: [{ hasPermission: () => false }] });
  expect((await get("/docs/openapi.json")).status).toBe(403);
});

test("a missing file is logged", async () => {
  const logger = { error: jest.fn() };
  expect((await fetcher({ assets: tmpdir() }, { logger })("/docs/swagger-ui.css")).status).toBe(500);
  expect(logger.error.mock.calls[0][0].err.message).toContain("swagger-ui.css");
});

test("misuse is named", () => {
  expect(() => referenceViews({ swagger: "2.0" })).toThrow("--description");
  expect(() => referenceViews(DESCRIPTION, { path: "docs" })).toThrow("start with a slash");
  expect(() => referenceViews(DESCRIPTION, { connectTo: ["https://a.test; script-src *"] })).toThrow("takes origins");
});

test("no admitted swagger-ui-dist has the inline script in its OAuth redirect that the page's policy blocks", () => {
  const page = readFileSync(require.resolve("swagger-ui-dist/oauth2-redirect.html"), "utf8");
  expect(page.match(/<script[^>]*>/g)).toEqual(['<script src="oauth2-redirect.js">']);
  // The script has been a file of its own since 5.29.0.
  const { peerDependencies } = require("../../runtime/package.json");
  expect(Number(/^\^5\.(\d+)\./.exec(peerDependencies["swagger-ui-dist"])?.[1])).toBeGreaterThanOrEqual(29);
});
