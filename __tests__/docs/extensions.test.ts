import { ok, operation, project, send } from "../runtime/project.js";
import { requireFrom } from "../support/generated.js";
import { projectOf } from "./pages.js";

test("middleware acts on an operation's x- keys, and on deprecated", async () => {
  const { flags } = requireFrom(await projectOf("docs/middleware.md"))("../flags");
  const { createApp } = await project({
    "/on": { get: operation("on", { "x-feature": "search", deprecated: true }) },
    "/off": { get: operation("off", { "x-feature": "export" }) },
    "/plain": { get: operation("plain") },
  });
  const app = createApp({ middleware: [flags(new Set(["search"]))], notImplemented: () => ok() });
  const replies = await Promise.all(["/on", "/off", "/plain"].map((path) => send(app, `GET ${path}`)));
  expect(replies.map(({ status, headers }) => [status, headers["x-deprecated"]])).toEqual([
    [200, "true"],
    [404, undefined],
    [200, undefined],
  ]);
});
