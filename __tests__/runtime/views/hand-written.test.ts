import Handlebars from "handlebars";
import { RedirectView, TemplateView, View } from "@viewsmith/runtime";
import { ok, operation, project, send, statusOf } from "../project.js";

let appWith;
beforeAll(async () => {
  const { createApp } = await project(
    { "/orders": { get: operation("listOrders") } },
    { servers: [{ url: "/v1" }], components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } } },
  );
  appWith = (extraViews, options) => createApp({ notImplemented: () => ok(), extraViews, ...options });
});

class Probe extends View {
  get({ params, url }) {
    return ok({ params, deep: url.searchParams.get("deep") });
  }
  put = ({ body }) => ok(body);
}

test("a view's methods give its Allow, outside the base path", async () => {
  const app = appWith({ "/probes/{name}": Probe }, { refuseUnknownQuery: true, validateReplies: true });
  expect((await send(app, "GET /probes/d%20b?deep=1")).body).toEqual({ params: { name: "d b" }, deep: "1" });
  expect((await send(app, "PUT /probes/db", { json: [1] })).body).toEqual([1]);
  expect((await send(app, "POST /probes/db")).headers.allow).toBe("GET, HEAD, PUT, OPTIONS");
  expect((await send(app, "OPTIONS /probes/db")).headers.allow).toBe("GET, HEAD, PUT, OPTIONS");
  expect(await statusOf(app, "HEAD /probes/db")).toBe(200);
});

test("it can demand credentials", async () => {
  class Guarded extends Probe {
    static securityRequirements = [{ token: [] }];
  }
  expect(() => appWith({ "/admin": Guarded })).toThrow('needs the security scheme "token"');
  const app = appWith({ "/admin": Guarded }, { security: { token: () => ({ user: "ada" }) } });
  expect(await statusOf(app, "GET /admin")).toBe(401);
  expect(await statusOf(app, "GET /admin", { headers: { authorization: "Bearer a" } })).toBe(200);
});

test("it cannot hide a path of the description", () => {
  expect(() => appWith({ "/v1/orders": Probe })).toThrow("would hide");
  expect(() => appWith({ health: Probe })).toThrow("must start with a slash");
});

test.each([
  [{ url: "/new/{id}" }, "GET /old/7?a=1", 302, "/new/7?a=1"],
  [{ url: "/new/{id}?x=1#top", status: 301 }, "GET /old/7?a=1", 301, "/new/7?x=1&a=1#top"],
  [{ url: "/new", status: 307, keepQuery: false }, "DELETE /old/7?a=1", 307, "/new"],
  [{ url: "/{id}", status: 308 }, "POST /old/%2Fevil.example%0D%0A", 308, "/%2Fevil.example%0D%0A"],
  [{ url: "/café" }, "HEAD /old/7", 302, "/caf%C3%A9"],
  [{}, "GET /old/7", 410, undefined],
])("RedirectView with %j answers %s", async (fields, line, status, location) => {
  const body = line.startsWith("POST") ? { body: "{", headers: { "content-type": "application/json" } } : {};
  const reply = await send(appWith({ "/old/{id}": RedirectView.asView(fields) }), line, body);
  expect([reply.status, reply.headers.location]).toEqual([status, location]);
});

test("TemplateView gives its context to the user's engine", async () => {
  class Greeting extends TemplateView {
    template = Handlebars.compile("{{word}} {{name}}{{mark}}");
    async getContext(request) {
      return { ...(await super.getContext(request)), mark: "!" };
    }
  }
  const app = appWith({ "/hello/{name}": Greeting.asView({ extraContext: { word: "Hi" } }) });
  expect(await send(app, "GET /hello/%3Cb%3E")).toMatchObject({
    headers: { "content-type": "text/html; charset=utf-8" },
    body: "Hi &lt;b&gt;!",
  });
});
