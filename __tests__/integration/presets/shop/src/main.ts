// Compiled and run by shipped.test.ts. MSW answers every request, so none leaves the process.
import assert from "node:assert/strict";
import { afterEach, test } from "node:test";
import { MutationObserver, QueryClient } from "@tanstack/query-core";
import { http, HttpResponse } from "msw";
import { setupServer } from "msw/node";
import { createClient, ReplyError } from "./client/index.js";
import * as options from "./client/tanstack-query/index.js";
import { createMockApi } from "./mock-api/msw/index.js";

const baseUrl = "http://127.0.0.1:1";
const api = createMockApi({ baseUrl });
const server = setupServer(
  ...api.handlers,
  http.all("*", () => HttpResponse.text("the next handler", { status: 418 })),
);
server.listen({ onUnhandledRequest: "error" });
const client = createClient({ baseUrl });
const cache = new QueryClient({ defaultOptions: { queries: { retry: false, staleTime: Infinity } } });
const made = new Date("2030-01-01T00:00:00Z");
const order = (id: bigint) => options.getOrderQuery(client, { params: { id } });

afterEach(() => {
  server.resetHandlers();
  cache.clear();
});

test("a query gives the mock's body, typed without the error's", async () => {
  const data: { id: bigint; made: Date } = await cache.fetchQuery(order(1n));
  assert.deepEqual(data, { id: 1n, item: "tea", made });
  assert.equal(cache.getQueryData(order(1n).queryKey)?.item, "tea");
  const nothing: null = await cache.fetchQuery(options.пингQuery(client));
  assert.equal(nothing, null);
});

test("a handler gets a parsed request, and keys tell requests apart", async () => {
  server.use(api.on("getOrder", ({ params }) => ({ status: 200, body: { id: params.id, item: "jam", made } })));
  const ids = [2n ** 60n, 2n ** 60n + 1n];
  for (const id of ids) assert.equal((await cache.fetchQuery(order(id))).id, id);
  await cache.fetchQuery(options.listOrdersQuery(client, { query: { since: made } }));
  const count = (queryKey: readonly unknown[]): number => cache.getQueriesData({ queryKey }).length;
  assert.equal(count(options.getOrderQueryKey(client)), 2);
  assert.equal(count(options.getOrderQueryKey(client, { params: { id: ids[0]! } })), 1);
  assert.equal(count(options.listOrdersQueryKey(client, { query: { since: new Date(0) } })), 0);
  assert.equal(count(options.getOrderQueryKey(createClient({ baseUrl: "http://127.0.0.1:2" }))), 0);
});

test("an error is thrown with its status and body, and once means once for that operation", async () => {
  server.use(api.on("getOrder", () => ({ status: 404, body: { reason: "gone" } }), { once: true }));
  await cache.fetchQuery(options.listOrdersQuery(client));
  const error = await cache.fetchQuery(order(1n)).catch((thrown: unknown) => thrown);
  assert.ok(error instanceof ReplyError);
  assert.deepEqual([error.status, error.body], [404, { reason: "gone" }]);
  assert.equal((await cache.fetchQuery(order(1n))).item, "tea");
});

test("cancelling a query aborts its request", async () => {
  let signal!: AbortSignal;
  const watched = createClient({ baseUrl, fetch: (request) => ((signal = request.signal), new Promise(() => {})) });
  void cache.prefetchQuery(options.listOrdersQuery(watched));
  while (!signal) await new Promise(setImmediate);
  await cache.cancelQueries();
  assert.equal(signal.aborted, true);
});

test("a mutation sends its request, which is checked as the server would", async () => {
  const items: string[] = [];
  server.use(api.on("createOrder", ({ body }) => void items.push(body.item)));
  const create = new MutationObserver(cache, options.createOrderMutation(client));
  assert.ok((await create.mutate({ body: { item: "tea" } })).made instanceof Date);
  await assert.rejects(create.mutate({ body: { item: "" } }), { status: 400 });
  assert.deepEqual(items, ["tea"]);
  assert.equal(await new MutationObserver(cache, options.dropOrdersMutation(client)).mutate(), null);
});

test("other requests go to the next handler, and credentials can be required", async () => {
  const statusOf = async (url: string, init?: RequestInit): Promise<number> => (await fetch(url, init)).status;
  for (const url of [`${baseUrl}/ping`, `${baseUrl}/v1/other`, "http://127.0.0.1:2/v1/ping"]) {
    assert.equal(await statusOf(url), 418);
  }
  assert.equal(await statusOf(`${baseUrl}/v1/ping`, { method: "HEAD" }), 204);
  server.use(...createMockApi({ baseUrl: `${baseUrl}/own/`, requireCredentials: true }).handlers);
  assert.equal(await statusOf(`${baseUrl}/own/ping`), 401);
  assert.equal(await statusOf(`${baseUrl}/own/ping`, { headers: { cookie: "session=a" } }), 204);
});

export function mistakes(): void {
  // @ts-expect-error There is no such operation.
  api.on("getOrders", () => undefined);
  // @ts-expect-error The body lacks properties.
  api.on("getOrder", () => ({ status: 200, body: { id: 1n } }));
  // @ts-expect-error The path's variable is missing.
  options.getOrderQuery(client, {});
  // @ts-expect-error A body is required.
  void new MutationObserver(cache, options.createOrderMutation(client)).mutate();
}
