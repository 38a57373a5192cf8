import { throttleLogins, Unauthorized } from "@viewsmith/runtime";
import { json, ok, operation, project, send, statusOf } from "../project.js";

const REQUIREMENTS = {
  bearer: [{ token: [] }],
  basic: [{ password: [] }],
  cookie: [{ session: [] }],
  query: [{ queryKey: [] }],
  scoped: [{ oauth: ["read", "write"] }],
  eitherScope: [{ oauth: ["admin"] }, { oauth: ["read"] }],
  either: [{ token: [] }, { key: [] }],
  both: [{ key: [], token: [] }],
  optional: [{}, { token: [] }],
  undeclared: [{ constructor: [] }],
};
const SCHEMES = {
  token: { type: "http", scheme: "bearer" },
  password: { type: "http", scheme: "basic" },
  key: { type: "apiKey", in: "header", name: "X-Key" },
  session: { type: "apiKey", in: "cookie", name: "sid" },
  queryKey: { type: "apiKey", in: "query", name: "key" },
  oauth: { type: "openIdConnect", openIdConnectUrl: "https://id.example/.well-known/openid-configuration" },
};
const judge = ({ credential }) => (/^bad/.test(credential) ? undefined : { user: credential });
const security = {
  ...Object.fromEntries(Object.keys(SCHEMES).map((name) => [name, judge])),
  oauth: async ({ credential }) => ({ user: "ada", scopes: credential.split("+") }),
};
const bearer = (token) => ({ authorization: `Bearer ${token}` });
const basic = (text) => ({ authorization: `Basic ${Buffer.from(text).toString("base64")}` });
let appWith, bases;

beforeAll(async () => {
  const paths = Object.entries(REQUIREMENTS).map(([name, list]) => [
    `/${name}`,
    { get: operation(name, { security: list }) },
  ]);
  const hook = operation("hook", { security: [{ key: [] }], requestBody: { content: json() } });
  const made = await project(
    { ...Object.fromEntries(paths), "/hook": { post: hook } },
    { info: { title: 'Shop "é"\r\nX: y', version: "1" }, components: { securitySchemes: SCHEMES } },
  );
  bases = made.bases;
  const notImplemented = ({ user, auth, body }) => ok({ user, schemes: Object.keys(auth), body });
  appWith = (options) => made.createApp({ security, notImplemented, refuseUnknownQuery: true, ...options });
});

test.each([
  ["/bearer", bearer("ada"), 200, "ada"],
  ["/bearer", bearer("bad"), 401],
  ["/bearer", bearer(""), 401],
  ["/bearer", bearer("a, Bearer b"), 401],
  ["/basic", basic("zoë:a:b"), 200, { username: "zoë", password: "a:b" }],
  ["/basic", basic("no colon"), 401],
  ["/basic", basic(":"), 401],
  ["/basic", { authorization: "Basic ***" }, 401],
  ["/cookie", { cookie: "a=1; sid=s1" }, 200, "s1"],
  ["/cookie", { cookie: "xsid=s1" }, 401],
  ["/query?key=a%20b", {}, 200, "a b"],
  ["/query?key=a&key=b", {}, 401],
  ["/scoped", bearer("read+write"), 200, "ada"],
  ["/scoped", bearer("read"), 403],
  ["/eitherScope", bearer("read"), 200, "ada"],
  ["/eitherScope", bearer("write"), 403],
  ["/either", { ...bearer("bad"), "x-key": "k" }, 200, "k"],
  ["/both", { ...bearer("bad"), "x-key": "k" }, 401],
  ["/both", { ...bearer("t"), "x-key": "k" }, 200, "k"],
  ["/optional", {}, 200, undefined],
  ["/optional", bearer("ada"), 200, "ada"],
  ["/optional", bearer("bad"), 401],
  ["/undeclared", bearer("ada"), 401],
])("%s with %j answers %i", async (target, headers, ...[status, user]) => {
  const reply = await send(appWith(), `GET ${target}`, { headers });
  expect([reply.status, reply.body.user]).toEqual([status, user]);
  expect("www-authenticate" in reply.headers).toBe(status !== 200);
});

test.each([[true], ["ada"], [{}], [{ user: null }], [{ user: false }], [{ id: 1 }], [null]])(
  "an authenticator's %j is no success",
  async (result) => {
    expect(await statusOf(appWith({ security: () => result }), "GET /bearer", { headers: bearer("t") })).toBe(401);
  },
);

test.each([
  ["/either", {}, 'Bearer realm="Shop \\"?\\"?X: y", ApiKey realm="Shop \\"?\\"?X: y", in="header", name="X-Key"'],
  ["/bearer", bearer("bad"), 'Bearer realm="Shop \\"?\\"?X: y", error="invalid_token"'],
  ["/scoped", bearer("read"), 'Bearer realm="Shop \\"?\\"?X: y", error="insufficient_scope", scope="read write"'],
])("the challenge of %s with %j", async (target, headers, challenge) => {
  expect((await send(appWith(), `GET ${target}`, { headers })).headers["www-authenticate"]).toBe(challenge);
});

test("an authenticator can say why it refuses, and the next requirement still has its turn", async () => {
  const app = appWith({ security: { ...security, token: () => Promise.reject(new Unauthorized("Expired.")) } });
  const reply = await send(app, "GET /either", { headers: bearer("t") });
  expect([reply.body.detail, reply.headers["www-authenticate"]]).toEqual([
    "Expired.",
    expect.stringMatching(/^Bearer/),
  ]);
  expect(await statusOf(app, "GET /either", { headers: { ...bearer("t"), "x-key": "k" } })).toBe(200);
});

test.each([
  ["fails", () => Promise.reject(new Error("database"))],
  ["gives its scopes as text", () => ({ user: "ada", scopes: "read write" })],
])("an authenticator that %s admits no one", async (_, oauth) => {
  const app = appWith({ security: { oauth }, logger: { error() {} } });
  expect(await statusOf(app, "GET /scoped", { headers: bearer("t") })).toBe(500);
});

test("a view can bring its own authenticator", async () => {
  const views = { "/both": bases["/both"].asView({ security: { key: () => ({ user: "own" }) } }) };
  const { body } = await send(appWith({ views }), "GET /both", { headers: { ...bearer("t"), "x-key": "bad" } });
  expect(body).toEqual({ user: "own", schemes: ["key", "token"] });
});

test("an authenticator can read the content, which the view still gets", async () => {
  const key = async ({ request }) => ({ user: new TextDecoder().decode(await request.bytes()) });
  const reply = await send(appWith({ security: { key } }), "POST /hook", { json: [1], headers: { "x-key": "k" } });
  expect(reply.body).toMatchObject({ user: "[1]", body: [1] });
});

describe("loginThrottle", () => {
  const loginThrottle = throttleLogins({ limit: 3, seconds: 60 });
  const attempt = (app, token, address = "10.0.0.1") =>
    statusOf(app, "GET /bearer", { headers: bearer(token), address });

  test("counts only refusals, by address", async () => {
    const app = appWith({ loginThrottle });
    const statuses = [];
    for (const token of ["ada", "bad1", "ada", "bad2", "bad3", "bad4", "ada"]) statuses.push(await attempt(app, token));
    expect(statuses).toEqual([200, 401, 200, 401, 401, 429, 429]);
    expect(await attempt(app, "ada", "10.0.0.2")).toBe(200);
  });

  test("hides a right guess within a concurrent burst, and lets a burst of right ones through", async () => {
    const token = (input) => new Promise((done) => setTimeout(() => done(judge(input)), 5));
    const burst = (tokens) => {
      const app = appWith({ loginThrottle, security: { token } });
      return attempt(app, "ada").then(() => Promise.all(tokens.map((guess) => attempt(app, guess))));
    };
    const statuses = await burst(["bad1", "bad2", "bad3", "bad4", "bad5", "ada"]);
    expect([statuses.pop(), statuses.sort()]).toEqual([429, [401, 401, 401, 429, 429]]);
    expect(await burst(Array(6).fill("ada"))).toEqual(Array(6).fill(200));
  });
});
