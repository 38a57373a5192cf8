import { context, propagation, type Span, trace } from "@opentelemetry/api";
import { NotFound, type OperationRequest, type Reply } from "../../../runtime/src/entries/index.js";
import { serve } from "../../../runtime/src/entries/node.js";
import { openTelemetry } from "../../../runtime/src/integrations/opentelemetry.js";
import { source } from "../../runtime/hosts/handlers.js";
import { appFrom } from "../../support/generated.js";
import { requireTool } from "../tools/tools.js";

const traces = requireTool(
  "@opentelemetry/sdk-trace-node",
) as typeof import("../tools/node_modules/@opentelemetry/sdk-trace-node/build/src/index.js");
const meters = requireTool(
  "@opentelemetry/sdk-metrics",
) as typeof import("../tools/node_modules/@opentelemetry/sdk-metrics/build/src/index.js");

const [INTERNAL, SERVER] = [0, 1];
const [UNSET, ERROR] = [0, 2];
const DESCRIPTION = {
  openapi: "3.1.0",
  info: { title: "Orders", version: "1" },
  servers: [{ url: "/v1" }],
  paths: {
    "/orders/{id}": {
      get: {
        operationId: "getOrder",
        parameters: [{ name: "id", in: "path", required: true, schema: { type: "string" } }],
        responses: { 200: { description: "", content: { "application/octet-stream": {} } } },
      },
    },
  },
};

const spans = new traces.InMemorySpanExporter();
// Not by the SDK's `register`: its copy of the API may be older than ours, which would then ignore it.
trace.setGlobalTracerProvider(
  new traces.NodeTracerProvider({ spanProcessors: [new traces.SimpleSpanProcessor(spans)] }),
);
context.setGlobalContextManager(
  new (requireTool("@opentelemetry/context-async-hooks").AsyncLocalStorageContextManager)(),
);
propagation.setGlobalPropagator(new (requireTool("@opentelemetry/core").W3CTraceContextPropagator)());
beforeEach(() => spans.reset());

class Reader extends meters.MetricReader {
  protected async onShutdown(): Promise<void> {}
  protected async onForceFlush(): Promise<void> {}
}

async function observe(answer: (request: OperationRequest) => Reply | Promise<Reply>) {
  const reader = new Reader();
  const middleware = [openTelemetry({ meterProvider: new meters.MeterProvider({ readers: [reader] }) })];
  const app = await appFrom(DESCRIPTION, { notImplemented: answer, middleware, logger: { error: () => {} } });
  return {
    app,
    call: (path: string, init?: RequestInit) => app.fetch(new Request(`https://api.test${path}`, init)),
    metric: async () => (await reader.collect()).resourceMetrics.scopeMetrics[0]?.metrics[0],
  };
}

test("a request has a span in its caller's trace, and a duration", async () => {
  const { app, metric } = await observe(async () => {
    await new Promise((done) => setTimeout(done, 1));
    trace.getTracer("view").startSpan("query").end();
    return { status: 200, body: "order" };
  });
  const { url, port, close } = await serve(app, { port: 0, signals: [] });
  const caller = { traceId: "1".repeat(32), spanId: "2".repeat(16) };
  const headers = { traceparent: `00-${caller.traceId}-${caller.spanId}-01`, "user-agent": "test" };
  await (await fetch(`${url}/v1/orders/7?key=secret`, { headers })).text();
  await close();

  const shared = {
    "http.request.method": "GET",
    "http.route": "/v1/orders/{id}",
    "http.response.status_code": 200,
    "network.protocol.version": "1.1",
    "openapi.operation.id": "getOrder",
    "url.scheme": "http",
  };
  const [query, server] = spans.getFinishedSpans();
  expect(server).toMatchObject({
    name: "GET /v1/orders/{id}",
    kind: SERVER,
    parentSpanContext: caller,
    status: { code: UNSET },
  });
  expect(server?.attributes).toEqual({
    ...shared,
    "url.path": "/v1/orders/7",
    "url.query": "key=REDACTED",
    "server.address": "127.0.0.1",
    "server.port": port,
    "client.address": "127.0.0.1",
    "network.peer.address": "127.0.0.1",
    "user_agent.original": "test",
  });
  expect(query?.parentSpanContext?.spanId).toBe(server?.spanContext().spanId);
  const duration = await metric();
  expect(duration?.descriptor).toMatchObject({ name: "http.server.request.duration", unit: "s" });
  expect(duration?.dataPoints).toEqual([
    expect.objectContaining({ attributes: shared, value: expect.objectContaining({ count: 1 }) }),
  ]);
});

test.each([
  [new RangeError("broken"), 500, ERROR, "RangeError", ["exception"]],
  [new NotFound(), 404, UNSET, undefined, []],
])("only the server's own fault is an error: %s", async (error, status, code, type, events) => {
  await (await observe(() => Promise.reject(error))).call("/v1/orders/7");
  const [span] = spans.getFinishedSpans();
  expect([span?.attributes["http.response.status_code"], span?.attributes["error.type"]]).toEqual([status, type]);
  expect([span?.status.code, span?.events.map(({ name }) => name)]).toEqual([code, events]);
});

test("unknown paths and methods add no names and no series", async () => {
  const { call, metric } = await observe(() => ({ status: 200 }));
  await call("/a", { method: "ONE" });
  await call("/b", { method: "TWO" });
  expect(spans.getFinishedSpans().map(({ name }) => name)).toEqual(["HTTP", "HTTP"]);
  expect((await metric())?.dataPoints.map(({ attributes }) => attributes)).toEqual([
    { "http.request.method": "_OTHER", "http.response.status_code": 404, "url.scheme": "https" },
  ]);
});

test.each([
  ["end", UNSET],
  ["fail", ERROR],
  ["wait", UNSET],
] as const)("a stream's span lasts until its %s", async (after, code) => {
  const { call } = await observe(() => ({ status: 200, body: source(["a"], after) }));
  const reader = (await call("/v1/orders/7")).body!.getReader();
  await reader.read();
  expect(spans.getFinishedSpans()).toEqual([]);
  await (after === "wait" ? reader.cancel() : reader.read().catch(() => {}));
  expect(spans.getFinishedSpans().map(({ status }) => status.code)).toEqual([code]);
});

test("under a host's span that is not sampled, no new trace starts", async () => {
  let inView: string | undefined;
  const { call } = await observe(
    () => ((inView = trace.getActiveSpan()?.spanContext().traceId), { status: 200, body: "order" }),
  );
  const unsampled = { traceId: "3".repeat(32), spanId: "4".repeat(16), traceFlags: 0 };
  await context.with(trace.setSpanContext(context.active(), unsampled), () => call("/v1/orders/7"));
  expect([inView, spans.getFinishedSpans()]).toEqual([unsampled.traceId, []]);
});

test("a span that ended before the request is not its parent", async () => {
  const { call } = await observe(() => ({ status: 200, body: "order" }));
  const startUp = trace.getTracer("host").startSpan("start-up");
  startUp.end();
  await context.with(trace.setSpan(context.active(), startUp), () => call("/v1/orders/7"));
  expect(spans.getFinishedSpans()[1]).toMatchObject({ kind: SERVER, parentSpanContext: undefined });
});

test("inside an instrumented host, there is still one server span", async () => {
  const { call } = await observe(() => ({ status: 200, body: "order" }));
  const host: Span = trace.getTracer("host").startSpan("GET", { kind: SERVER });
  await context.with(trace.setSpan(context.active(), host), () => call("/v1/orders/7"));
  expect(spans.getFinishedSpans()).toMatchObject([
    { kind: INTERNAL, parentSpanContext: { spanId: host.spanContext().spanId } },
  ]);
});
