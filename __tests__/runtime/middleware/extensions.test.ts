import { NotFound } from "@viewsmith/runtime";
import { ok, operation, project, send } from "../project.js";

const flags = (features) => async (request, next) => {
  const feature = request.operation.extensions?.["x-feature"];
  if (feature !== undefined && !features.has(feature)) throw new NotFound();
  const reply = await next();
  if (request.operation.deprecated) reply.headers["x-deprecated"] = "true";
  return reply;
};

test("middleware acts on an operation's x- keys, and on deprecated", async () => {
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
