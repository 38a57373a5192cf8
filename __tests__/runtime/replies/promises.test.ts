import { loadGenerated } from "../../support/generated.js";

const user = { type: "object", properties: { name: { type: "string" } } };
const replying = (content: object) => ({ get: { responses: { 200: { description: "It", content } } } });
const description = {
  openapi: "3.2.0",
  info: { title: "Promises", version: "1" },
  paths: {
    "/json": replying({ "application/json": { schema: { type: "object", properties: { user } } } }),
    "/events": replying({ "text/event-stream": {} }),
  },
};

test.each([
  ["/json", (promise: Promise<never>) => ({ user: promise })],
  [
    "/events",
    async function* (promise: Promise<never>) {
      yield { data: promise };
    },
  ],
])("a promise within the body of %s is a logged 500, and its failure is handled", async (path, bodyOf) => {
  const { createApp } = (await loadGenerated(description, { undeclared: "drop" }))("index");
  const promise = new Promise<never>(() => {});
  const then = jest.spyOn(promise, "then");
  const logger = { error: jest.fn() };
  const app = createApp({ views: {}, logger, notImplemented: () => ({ status: 200, body: bodyOf(promise) }) });

  expect((await app.fetch(new Request(`http://localhost${path}`))).status).toBe(500);
  expect(logger.error.mock.calls[0][0].err.message).toContain("cannot be a promise");
  expect(then).toHaveBeenCalledWith(undefined, expect.any(Function));
});
