import fc from "fast-check";
import { and, isAuthenticated, isReadOnly, not, or } from "@viewsmith/runtime";
import { ok, operation, project, send, statusOf } from "../project.js";

const yes = { hasPermission: async () => true };
const no = { hasPermission: () => false, message: "No." };
const owns = {
  hasPermission: () => true,
  hasObjectPermission: async (_r, _v, { owner }) => owner === "ada",
  message: "Not yours.",
};
let appWith;

beforeAll(async () => {
  const { createApp, bases } = await project({ "/thing": { get: operation("read"), put: operation("write") } });
  class Thing extends bases["/thing"] {
    get = () => ok();
    async put(request) {
      await this.checkObjectPermissions(request, { owner: request.header("owner") });
      return ok();
    }
  }
  // A view that asks for object permissions and has none is warned of.
  const logger = { warn() {}, error: console.error };
  appWith = (fields, options) => createApp({ views: { "/thing": Thing.asView(fields) }, logger, ...options });
});

test("the nearest list replaces the others", async () => {
  const closed = { permissions: [yes, no] };
  expect((await send(appWith({}, closed), "GET /thing")).body).toMatchObject({ status: 403, detail: "No." });
  expect(await statusOf(appWith({ permissions: [] }, closed), "GET /thing")).toBe(200);
  const app = appWith({ ...closed, operationPolicies: { get: { permissions: [yes] } } });
  expect([await statusOf(app, "HEAD /thing"), await statusOf(app, "PUT /thing")]).toEqual([200, 403]);
});

test.each([
  ["or(no, owns)", or(no, owns), "bob", 403, "No."],
  ["or(no, owns)", or(no, owns), "ada", 200, undefined],
  ["and(yes, owns)", and(yes, owns), "bob", 403, "Not yours."],
  ["not(owns)", not(owns), "bob", 200, undefined],
  ["not(owns), with a message", { ...not(owns), message: "Not your own." }, "ada", 403, "Not your own."],
  [
    "a combination with a method replaced",
    { ...or(yes), hasObjectPermission: () => false, message: "M" },
    "ada",
    403,
    "M",
  ],
  ["or(isReadOnly, isAuthenticated)", or(isReadOnly, isAuthenticated), "ada", 403, isAuthenticated.message],
])("%s on an object (%#)", async (_, permission, owner, status, detail) => {
  const reply = await send(appWith({ permissions: [permission] }), "PUT /thing", { headers: { owner } });
  expect([reply.status, reply.body.detail]).toEqual([status, detail]);
});

test("a refusal that needs no object comes before the handler", async () => {
  expect(await statusOf(appWith({ permissions: [not(or(yes, owns))] }), "GET /thing")).toBe(403);
  expect(await statusOf(appWith({ permissions: [not(or(no, owns))] }), "GET /thing")).toBe(200);
});

test("any combination agrees with plain logic", async () => {
  const leaf = fc.tuple(fc.boolean(), fc.option(fc.boolean())).map(([request, object]) => ({
    permission: { hasPermission: () => request, ...(object !== null && { hasObjectPermission: async () => object }) },
    allows: request && (object ?? true),
  }));
  const { tree } = fc.letrec((tie) => {
    const pair = fc.tuple(tie("tree"), tie("tree"));
    return {
      tree: fc.oneof(
        { maxDepth: 4 },
        leaf,
        pair.map(([a, b]) => ({ permission: and(a.permission, b.permission), allows: a.allows && b.allows })),
        pair.map(([a, b]) => ({ permission: or(a.permission, b.permission), allows: a.allows || b.allows })),
        tie("tree").map((a) => ({ permission: not(a.permission), allows: !a.allows })),
      ),
    };
  });
  await fc.assert(
    fc.asyncProperty(tree, async ({ permission, allows }) => {
      expect(await statusOf(appWith({ permissions: [permission] }), "PUT /thing")).toBe(allows ? 200 : 403);
    }),
    { seed: 3, numRuns: 200 },
  );
});
