/** Compiles the manual's examples, and holds them to what the text beside them says. */
import { cors, versionFrom } from "@viewsmith/runtime";
import { createLocalJWKSet, errors, exportJWK, generateKeyPair, SignJWT } from "jose";
import { type Exports, requireFrom } from "../support/generated.js";
import { typeErrors } from "../support/type-check.js";
import { Project } from "../generator/cli/scratch-project.js";
import { example, examplesOf, projectOf, read } from "./pages.js";

const PROJECTS: Record<string, string[]> = {
  "README.md": [],
  "docs/views.md": ["note-store.ts"],
  "docs/requests-and-replies.md": [],
  "docs/validation.md": [],
  "docs/uploads.md": [],
  "docs/schemas.md": [],
  "docs/boundary.md": [],
  "docs/security.md": [],
  "docs/middleware.md": [],
  "docs/testing.md": ["note-store.ts", "app.ts", "views/notes.ts", "views/notes-by-note-id.ts"],
  "docs/commands.md": [],
};

const loadPage = async (page: string) => requireFrom(await projectOf(page, PROJECTS[page]));
const send = (app: Exports, path: string, init: RequestInit = {}): Promise<Response> =>
  app.fetch(new Request(`http://localhost${path}`, init), { address: "192.0.2.1" });
const withBody = (method: string, body: string, type = "application/json") => ({
  method,
  body,
  headers: { "content-type": type },
});
const starterApp = (load: Exports): Exports => load("index").createApp({ views: load("../views/index").views });

test("the examples compile", async () => {
  const everything = new Map<string, string>();
  for (const [index, page] of Object.keys(PROJECTS).entries()) {
    for (const [path, text] of await projectOf(page, PROJECTS[page])) everything.set(`${index}/src/api/${path}`, text);
  }
  // It needs pino, so the integration tests compile it.
  for (const path of everything.keys()) if (path.endsWith("/request-id.ts")) everything.delete(path);
  for (const { path, text } of examplesOf("docs/templates.md")) {
    if (path?.endsWith(".ts")) everything.set(`templates/${path}`, text);
  }
  expect(typeErrors(everything, { types: ["node", "jest"], esModuleInterop: true })).toEqual([]);
});

test("the README's endpoint", async () => {
  const app = starterApp(await loadPage("README.md"));
  expect(await (await send(app, "/sums", withBody("POST", "[1, 2]"))).json()).toEqual({ total: 3 });
  const refused = await send(app, "/sums", withBody("POST", '[1, "2"]'));
  expect(await refused.json()).toMatchObject({ status: 400, errors: [{ pointer: "/1", message: "must be a number" }] });
  expect((await send(app, "/sums")).headers.get("allow")).toBe("POST, OPTIONS");
});

test("the upload", async () => {
  const { app } = (await loadPage("docs/uploads.md"))("../app");
  const body = new FormData();
  body.set("file", new File(["abc"], "a.mp4"));
  const reply = await send(app, "/videos", { method: "POST", body });
  expect(await reply.text()).toBe("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
});

test("checking a value yourself", async () => {
  const { readMessage, complaintsAbout } = (await loadPage("docs/schemas.md"))("../intake");
  expect(readMessage('{ "id": 1, "kind": "cat", "lives": 9 }')).toEqual({ id: 1, kind: "cat", lives: 9 });
  expect(complaintsAbout({ kind: "cat" })).toEqual(["/lives is required"]);
  const { petSchema } = (await loadPage("docs/schemas.md"))("schemas/pet");
  expect(JSON.parse(petSchema.stringify({ id: 1, kind: "cat", lives: 9 }))).toEqual({ id: 1, kind: "cat", lives: 9 });
});

test("the boundary", async () => {
  const load = await loadPage("docs/boundary.md");
  const add = (offer: object): Promise<Response> =>
    send(starterApp(load), "/offers", withBody("POST", JSON.stringify(offer)));
  const offer = { price: "19.95", ends: "2030-01-01T00:00:00.000Z" };
  expect(await (await add({ ...offer, id: 7, isApproved: true })).json()).toEqual({ id: 1, ...offer });
  expect(load("../views/offers").rows).toEqual([{ id: 1, isApproved: false, price: 1995, ends: new Date(offer.ends) }]);
  const { errors: faults } = await (await add({ ...offer, price: "20" })).json();
  expect(faults).toEqual([{ in: "body", pointer: "/price", message: "must have two decimal places" }]);
});

describe("views", () => {
  let load: Exports;
  beforeAll(async () => {
    load = await loadPage("docs/views.md");
    load("../app").options.services.notes.add({ text: "Hi", tags: [], author: "ada" });
  });

  test("the hooks", async () => {
    const { app, options } = load("../app");
    const { headers } = await send(app, "/notes/1");
    expect([headers.get("etag"), headers.get("cache-control")]).toEqual(['"1"', "no-cache"]);
    expect((await send(app, "/notes/1", { headers: { "if-none-match": '"1"' } })).status).toBe(304);
    const removal = { method: "DELETE", headers: { authorization: "Bearer ada's-token" } };
    expect((await send(app, "/notes/2", removal)).status).toBe(404);

    const find = () => {
      throw Object.assign(new Error("Too slow"), { name: "TimeoutError" });
    };
    const slow = load("../reshaped").app;
    jest.spyOn(options.services.notes, "find").mockImplementationOnce(find);
    expect((await send(slow, "/notes/1")).status).toBe(503);
  });

  test("reshaped errors", async () => {
    const reply = await send(load("../reshaped").app, "/notes/one");
    expect(reply.status).toBe(422);
    expect(await reply.json()).toMatchObject({ error: "Unprocessable Content", fields: [{ pointer: "/noteId" }] });
  });

  test("versioning", async () => {
    const [, shown] = /`versioning: (versionFrom.*?)`/.exec(read("docs/views.md"))!;
    const versioning = new Function("versionFrom", `return ${shown}`)(versionFrom);
    const app = load("index").createApp({ ...load("../app").options, versioning });
    const statusOf = async (version: string) =>
      (await send(app, "/notes/1", { headers: { "api-version": version } })).status;
    expect([await statusOf("2"), await statusOf("3")]).toEqual([200, 400]);
  });

  test("extra views", async () => {
    const { app } = load("../extra");
    expect(await (await send(app, "/health")).json()).toEqual({ healthy: true });
    expect((await send(app, "/memos/1?a=b")).headers.get("location")).toBe("/notes/1?a=b");
    expect(await (await send(app, "/hello/%3Cb%3E")).text()).toBe("<h1>Hello, &lt;b&gt;</h1>");
  });
});

test("requests and replies", async () => {
  const app = starterApp(await loadPage("docs/requests-and-replies.md"));
  const form = new FormData();
  form.set("file", new File(["x"], "cat.png"));
  const added = [await send(app, "/photos", { method: "POST", body: form })];
  added.push(await send(app, "/photos", withBody("POST", '{"url":"a:b"}')));
  expect(added.map(({ headers }) => headers.get("location"))).toEqual(["/photos/cat.png", "/photos/a%3Ab"]);

  const reader = (await send(app, "/ticks")).body!.getReader();
  expect(new TextDecoder().decode((await reader.read()).value)).toBe("1\n");
  await reader.cancel();

  expect(await (await send(app, "/tags", withBody("PUT", "b,a", "text/csv"))).text()).toBe("a,b");
  expect((await send(app, "/tags", withBody("PUT", "far-too-long-a-tag", "text/csv"))).status).toBe(400);
});

test("validation", async () => {
  const page = "docs/validation.md";
  const { app } = (await loadPage(page))("../app");
  const post = (value: object) => send(app, "/items", withBody("POST", JSON.stringify(value)));
  expect(await (await post({ count: "3" })).json()).toEqual(JSON.parse(example(page, "json")));
  const replies = await Promise.all(["ABC-1234", "abc", "a".repeat(10_000)].map((sku) => post({ sku })));
  expect(replies.map(({ status }) => status)).toEqual([501, 400, 413]);
});

describe("security", () => {
  let load: Exports, keys: Exports, privateKey: Exports;
  beforeAll(async () => {
    load = await loadPage("docs/security.md");
    const pair = await generateKeyPair("ES256");
    [keys, privateKey] = [createLocalJWKSet({ keys: [await exportJWK(pair.publicKey)] }), pair.privateKey];
  });

  const newKey = () => crypto.getRandomValues(new Uint8Array(32));
  const sessionKey = newKey();
  const appWith = (getKey = keys): Exports => {
    return load("../app").createReports({ reports: new Map([["1", { owner: "ada" }]]) }, getKey, sessionKey);
  };
  const remove = async (app: Exports, headers: Record<string, string>) =>
    (await send(app, "/reports/1", { method: "DELETE", headers })).status;
  const bearer = async (claims: object) => {
    const usual = {
      iss: "https://login.example.com",
      aud: "reports",
      sub: "ada",
      scope: "reports.write",
      exp: 2 ** 32,
    };
    const token = await new SignJWT({ ...usual, ...claims }).setProtectedHeader({ alg: "ES256" }).sign(privateKey);
    return { authorization: `Bearer ${token}` };
  };

  test.each([
    [{}, 204],
    [{ sub: "bob", staff: true }, 204],
    [{ sub: "bob" }, 403],
    [{ scope: "reports.read" }, 403],
    [{ aud: "other" }, 401],
    [{ exp: 1 }, 401],
    [{ exp: undefined }, 401],
  ])("a JWT with %j gets %i", async (claims, status) => {
    expect(await remove(appWith(), await bearer(claims))).toBe(status);
  });

  test("keys that cannot be fetched are no fault of the client", async () => {
    const logged = jest.spyOn(console, "error").mockImplementation(() => {});
    const app = appWith(() => Promise.reject(new errors.JWKSTimeout()));
    expect(await remove(app, await bearer({}))).toBe(500);
    logged.mockRestore();
  });

  test("a session counts only from its own origin, under our key, and until it expires", async () => {
    const app = appWith();
    const cookieFor = async (seconds: number, key = sessionKey) =>
      (await load("../sessions").startSession(key, { id: "ada" }, seconds)).split(";")[0];
    const cookie = await cookieFor(60);
    expect(await remove(app, { cookie, origin: "https://other.example.com" })).toBe(403);
    for (const bad of [await cookieFor(0), await cookieFor(60, newKey()), cookie.slice(0, -2), "__Host-session=a"])
      expect(await remove(app, { cookie: bad })).toBe(401);
    expect(await remove(app, { cookie, "sec-fetch-site": "same-origin" })).toBe(204);
  });

  test("the throttles", async () => {
    const app = appWith();
    const statuses = async (count: number, headers: Record<string, string>) => {
      const all = [];
      while (all.length < count) all.push(await remove(app, headers));
      return all;
    };
    expect(await statuses(4, await bearer({}))).toEqual([204, 404, 404, 429]);
    for (let count = 0; count < 10; count++) expect(await remove(app, { authorization: `Bearer ${count}` })).toBe(401);
    expect(await remove(app, { authorization: "Bearer guess" })).toBe(429);
  });
});

describe("middleware", () => {
  let load: Exports;
  beforeAll(async () => void (load = await loadPage("docs/middleware.md")));

  const appWith = (layer: unknown, answer: (request: Exports) => object = () => ({ status: 204 })): Exports =>
    load("index").createApp({
      middleware: [layer],
      notImplemented: answer,
      security: { token: () => ({ user: "ada" }) },
    });

  test("CORS", async () => {
    const headers = { origin: "https://app.example.com", "access-control-request-method": "POST" };
    const reply = await send(appWith(cors({ origins: [headers.origin] })), "/notes", { method: "OPTIONS", headers });
    expect(reply.headers.get("access-control-allow-methods")).toBe("GET, HEAD, POST, OPTIONS");
  });

  test("around", async () => {
    const { audit, trail } = load("../audit");
    const post = withBody("POST", '{"text":"Hi"}');
    await send(appWith(audit), "/notes", post);
    await send(appWith(audit), "/notes", { ...post, headers: { ...post.headers, authorization: "Bearer a" } });
    expect(trail).toEqual([["ada", "Hi", 204]]);
  });

  test("the cache respects Vary, expires, and shares nothing that is private", async () => {
    let calls = 0;
    const app = appWith(load("../cache").cache(60), ({ query }) => ({
      status: 200,
      body: ++calls,
      headers: { vary: "Accept-Language", ...(query.tag && { [query.tag]: "private" }) },
    }));
    const get = async (headers: Record<string, string>, query = "") =>
      (await send(app, `/notes${query}`, { headers })).json();
    const [english, german] = [{ "accept-language": "en" }, { "accept-language": "de" }];
    expect([await get(english), await get(german), await get(english), await get(german)]).toEqual([1, 2, 1, 2]);
    expect([await get({ ...english, authorization: "Bearer a" }), await get({ ...english, cookie: "a=b" })]).toEqual([
      3, 4,
    ]);
    expect(await get(english)).toBe(1);
    for (const query of ["?tag=set-cookie", "?tag=cache-control"]) {
      expect(await get({}, query)).not.toBe(await get({}, query));
    }
    const later = jest.spyOn(Date, "now").mockReturnValue(Date.now() + 61_000);
    expect(await get(english)).toBe(9);
    later.mockRestore();
  });
});

describe("tests and mocks", () => {
  test("the page's own test passes", async () => {
    const load = await loadPage("docs/testing.md");
    const declared = jest.spyOn(globalThis, "test").mockImplementation(() => {});
    load("../notes.test");
    const [[, body]] = declared.mock.calls as Exports;
    declared.mockRestore();
    expect.assertions(1);
    await body();
  });

  test("a mock stands in for the view that is not written", async () => {
    const { app } = (await loadPage("docs/testing.md"))("../preview");
    expect(await (await send(app, "/notes")).json()).toEqual([]);
    expect(await (await send(app, "/notes/7")).json()).toHaveProperty("text", "Buy oat milk");
  });
});

test("descriptions", async () => {
  const page = "docs/descriptions.md";
  const project = new Project({
    "broken.yaml": example(page, "broken.yaml"),
    "fixes.yaml": example(page, "fixes.yaml"),
  });
  expect(await project.run("generate broken.yaml --out src/api")).toMatchObject({
    code: 2,
    stderr: example(page, "text"),
  });
  expect(await project.run(example(page, "sh").trim().replace("viewsmith", ""))).toHaveProperty("code", 0);
  expect(project.has("src/api/views/checkout.ts")).toBe(true);

  const vendored = new Project({
    "viewsmith.config.ts": example(page, "viewsmith.config.ts"),
    "vendor/shop.yaml": `openapi: 3.1.0
info: { title: Shop, version: "1" }
paths: { /internal/debug: { get: {} }, /orders: { get: {} } }
components: { schemas: { Money: { $ref: "https://schemas.example.com/v1/money.yaml" } } }`,
    "vendor/schemas/money.yaml": "{ type: string, currency: EUR }",
  });
  expect(await vendored.run("generate --strict")).toMatchObject({ code: 0, stderr: "" });
  const made = ["schemas/money", "views/orders", "views/internal-debug"].map((name) =>
    vendored.has(`src/api/${name}.ts`),
  );
  expect(made).toEqual([true, true, false]);
});

test("commands", async () => {
  const load = await loadPage("docs/commands.md");
  const project = new Project({
    "openapi.yaml": read("samples/notes/openapi.yaml"),
    "viewsmith.config.json": load("../../viewsmith.config").default,
  });
  const { regenerate } = load("../regenerate");
  expect([await regenerate(project.folder), await regenerate(project.folder)]).toEqual([
    "4 operations, 0 warnings",
    "Nothing to do",
  ]);
  await project.run("generate");
  expect(project.has("src/views/notes-by-note-id.ts")).toBe(true);
  project.write({ "openapi.yaml": "[" });
  expect(await regenerate(project.folder)).toMatch(/YAML|JSON/);
});
