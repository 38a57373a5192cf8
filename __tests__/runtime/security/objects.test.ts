import {
  isAuthenticated,
  isReadOnly,
  loadObject,
  or,
  skipObjectPermissions,
  versionFrom,
  View,
} from "@viewsmith/runtime";
import { ok, operation, pathParameter, project, send, statusOf } from "../project.js";

const isOwner = {
  hasPermission: () => true,
  hasObjectPermission: async (request, _view, { owner }) => owner === request.header("user"),
};
const NOTE = { owner: "ada" };
const logger = { error: jest.fn(), warn: jest.fn() };
const as = (user, headers = {}) => ({ headers: { user, ...headers } });
const warnings = () => logger.warn.mock.calls.map(([, message]) => message);
let createApp, Base;

beforeAll(async () => {
  const parameters = [pathParameter("id", { type: "integer" })];
  const made = await project({
    "/notes": { get: operation("listNotes") },
    "/notes/{id}": {
      parameters,
      get: operation("getNote"),
      put: operation("putNote"),
      options: operation("aboutNote"),
    },
  });
  createApp = made.createApp;
  Base = class extends made.bases["/notes/{id}"] {
    permissions = [isOwner];
    etag = () => "v7";
    lastModified = () => new Date(0);
  };
});
beforeEach(() => jest.clearAllMocks());

const appOf = (View, options = {}) =>
  createApp({ views: { "/notes/{id}": View }, notImplemented: () => ok(), logger, ...options });

const READS = ["GET", "HEAD"].flatMap((method) => [
  [method, { "if-none-match": '"v7"' }, 304],
  [method, { "if-none-match": "*" }, 304],
  [method, { "if-modified-since": new Date(5000).toUTCString() }, 304],
  [method, { "if-match": '"v6"' }, 412],
  [method, {}, 200],
]);

async function expectOnlyAda(app, method, headers, status) {
  expect(await statusOf(app, `${method} /notes/1`, as("ada", headers))).toBe(status);
  const refused = await send(app, `${method} /notes/1`, as("bob", headers));
  expect([refused.status, refused.headers.etag, refused.headers["last-modified"]]).toEqual([403, undefined, undefined]);
  expect(warnings()).toEqual([]);
}

describe("a handler that checks its object", () => {
  const checking = () =>
    class extends Base {
      async get(request) {
        await this.checkObjectPermissions(request, NOTE);
        return ok();
      }
      options = this.get;
    };

  test.each([...READS, ["OPTIONS", { "if-match": '"v6"' }, 200]])(
    "%s with %j gets %i, but 403 for a stranger",
    (method, headers, status) => expectOnlyAda(appOf(checking()), method, headers, status),
  );

  test("is not run for a 304 where no permission judges objects, nor ever for a write that fails", async () => {
    const handler = jest.fn(() => ok());
    class Counting extends Base {
      get = handler;
      put = handler;
    }
    const plain = appOf(Counting.asView({ permissions: [or(isReadOnly, isAuthenticated)] }));
    expect(await statusOf(plain, "GET /notes/1", as("ada", { "if-none-match": '"v7"' }))).toBe(304);
    expect(await statusOf(appOf(Counting), "PUT /notes/1", as("ada", { "if-match": '"v6"' }))).toBe(412);
    expect(await statusOf(appOf(Counting, { strictPermissions: true }), "PUT /notes/1", as("ada"))).toBe(500);
    expect(logger.error.mock.calls[0][0].err.message).toContain("putNote checks preconditions before its object");
    expect([handler.mock.calls, warnings()]).toEqual([[], []]);
  });
});

describe("loadObject", () => {
  const loading = (options = {}) =>
    class extends Base {
      note = loadObject(this, async ({ params }) => (params.id === 1 ? NOTE : null), options);
      get = () => ok(this.note());
      put = () => ok(this.note());
    };

  test.each([...READS, ["PUT", { "if-match": '"v6"' }, 412], ["PUT", { "if-none-match": "*" }, 412], ["PUT", {}, 200]])(
    "%s with %j gets %i, but 403 for a stranger",
    (method, headers, status) => expectOnlyAda(appOf(loading()), method, headers, status),
  );

  test("hands the object over, after validation and a 404", async () => {
    const app = appOf(loading({ notFound: "No such note." }));
    expect((await send(app, "GET /notes/1", as("ada"))).body).toEqual(NOTE);
    expect(await statusOf(app, "GET /notes/one")).toBe(400);
    const { body } = await send(app, "GET /notes/2", as("ada", { "if-none-match": "*" }));
    expect(body).toMatchObject({ status: 404, detail: "No such note." });
  });

  test("is only for its handlers, and a misspelt one guards by failing", async () => {
    const app = appOf(loading({ handlers: ["get"] }));
    expect([await statusOf(app, "HEAD /notes/2"), await statusOf(app, "PUT /notes/2")]).toEqual([404, 500]);
    expect(await statusOf(appOf(loading({ handlers: ["gett"] })), "GET /notes/1", as("ada"))).toBe(500);
    expect(logger.error.mock.calls.map(([{ err }]) => err.message)).toEqual([
      expect.stringContaining("has no object here"),
      expect.stringContaining('no handler "gett"'),
    ]);
  });
});

describe("a mistake with object permissions", () => {
  const viewOf = (get, permissions = [isOwner]) =>
    class extends Base {
      permissions = permissions;
      get = get;
    };
  async function checks(request) {
    await this.checkObjectPermissions(request, NOTE);
    return ok();
  }
  function hurries(request) {
    void this.checkObjectPermissions(request, NOTE);
    return ok();
  }

  test.each([
    ["getNote never asks", () => ok(), [or(isOwner, isAuthenticated)], 200],
    ["getNote calls checkObjectPermissions, but has no", checks, [], 200],
    ["getNote calls checkObjectPermissions, but has no", checks, [or(isReadOnly, isAuthenticated)], 200],
    ["getNote does not await", hurries, [isOwner], 403],
  ])("%s: one warning, or a 500 under strictPermissions", async (message, get, permissions, status) => {
    const app = appOf(viewOf(get, permissions));
    expect([await statusOf(app, "GET /notes/1"), await statusOf(app, "GET /notes/2")]).toEqual([status, status]);
    expect(warnings()).toEqual([expect.stringContaining(message)]);
    expect(await statusOf(appOf(viewOf(get, permissions), { strictPermissions: true }), "GET /notes/1")).toBe(500);
    expect(logger.error.mock.calls[0][0].err.message).toContain(message);
  });

  test("is not seen in a 404, a skip, a mock, or a list under the app's permissions", async () => {
    const strict = { strictPermissions: true, permissions: [isOwner] };
    const skips = (request) => (skipObjectPermissions(request), ok());
    expect(
      await statusOf(
        appOf(
          viewOf(() => ({ status: 404 })),
          strict,
        ),
        "GET /notes/1",
      ),
    ).toBe(404);
    const app = appOf(viewOf(skips).asView({ etag: undefined, lastModified: undefined }), strict);
    for (const line of ["GET /notes/1", "PUT /notes/1", "GET /notes"]) expect(await statusOf(app, line)).toBe(200);
  });
});

test("the policies of `get` hold for an extra view's own `head`", async () => {
  class Report extends View {
    operationPolicies = { get: { permissions: [isAuthenticated] } };
    get = () => ok();
    head = () => ({ status: 200, headers: { etag: '"v7"' } });
  }
  const app = createApp({ notImplemented: ok, extraViews: { "/report": Report } });
  expect(await statusOf(app, "HEAD /report")).toBe(403);
});

test("a user of null is not signed in", () => {
  expect(isAuthenticated.hasPermission({ user: null }, undefined)).toBe(false);
});

test("an operation's own variable does not stand in for the base path's version", async () => {
  const app = createApp({
    basePath: "/{id}",
    versioning: versionFrom("path", { name: "id", allowed: ["1"] }),
    notImplemented: ({ version }) => ok(version),
  });
  expect([(await send(app, "GET /1/notes/2")).body, await statusOf(app, "GET /2/notes/1")]).toEqual(["1", 404]);
});
