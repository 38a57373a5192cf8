import {
  type Attributes,
  context,
  type Histogram,
  type MeterProvider,
  metrics,
  propagation,
  ROOT_CONTEXT,
  type Span,
  SpanKind,
  SpanStatusCode,
  type TextMapGetter,
  trace,
  TraceFlags,
  type TracerProvider,
} from "@opentelemetry/api";
import { exchangeOf } from "../exchange/exchange.js";
import type { Middleware } from "../exchange/policies.js";
import type { ViewRequest } from "../exchange/request.js";
import { isStream } from "../hosts/framing.js";
import { errorType, metricAttributes, spanAttributes, spanName } from "./telemetry-attributes.js";

export interface OpenTelemetryOptions {
  /** By default the global one. */
  tracerProvider?: TracerProvider | undefined;
  /** By default the global one. */
  meterProvider?: MeterProvider | undefined;
}

const SCOPE = "@viewsmith/runtime";
/** In seconds, as the HTTP semantic conventions advise. */
const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10];

const HEADERS: TextMapGetter<ViewRequest> = {
  get: (request, name) => request.header(name),
  keys: (request) => Array.from(exchangeOf(request).incoming.headerEntries(), ([name]) => name),
};

/**
 * Gives each request a span and a sample of `http.server.request.duration`. Put it first, so that it sees the rest.
 *
 * @example createApp({ views, middleware: [openTelemetry()] });
 */
export function openTelemetry<Types = unknown>(options: OpenTelemetryOptions = {}): Middleware<Types> {
  const tracer = (options.tracerProvider ?? trace).getTracer(SCOPE);
  // Made at the first request: a meter from before the SDK's start would never record.
  let duration: Histogram | undefined;

  return async (typed, next) => {
    const request: ViewRequest = exchangeOf(typed);
    const started = performance.now();
    // Where the host is instrumented, its span is the server span, and has read the caller's context.
    const isNested = isHostSpan(trace.getActiveSpan());
    const parent = isNested ? context.active() : propagation.extract(ROOT_CONTEXT, request, HEADERS);
    const shared = metricAttributes(request);
    const kind = isNested ? SpanKind.INTERNAL : SpanKind.SERVER;
    const span = tracer.startSpan(spanName(shared), { kind, attributes: spanAttributes(request, shared) }, parent);
    const active = trace.setSpan(parent, span);
    const reply = await context.with(active, next);

    const end = (error: unknown, failed: boolean): void => {
      const outcome: Attributes = { "http.response.status_code": reply.status };
      if (failed) outcome["error.type"] = markFailed(span, error, reply.status);
      span.setAttributes(outcome).end();
      duration ??= createDuration(options.meterProvider ?? metrics);
      duration.record((performance.now() - started) / 1000, { ...shared, ...outcome }, active);
    };
    const { body, status } = reply;
    if (!isStream(body)) end(request.error, status >= 500);
    else reply.body = observed(body, (step) => context.with(active, step), request, status >= 500, end);
    return reply;
  };
}

/** One that is not sampled records nothing, and still holds the trace. One that has ended is left over from the start. */
function isHostSpan(span: Span | undefined): boolean {
  if (!span || span.isRecording()) return span !== undefined;
  const spanContext = span.spanContext();
  return trace.isSpanContextValid(spanContext) && !(spanContext.traceFlags & TraceFlags.SAMPLED);
}

function createDuration(provider: MeterProvider): Histogram {
  return provider.getMeter(SCOPE).createHistogram("http.server.request.duration", {
    description: "Duration of HTTP server requests.",
    unit: "s",
    advice: { explicitBucketBoundaries: BUCKETS },
  });
}

function markFailed(span: Span, error: unknown, status: number): string {
  if (error instanceof Error) span.recordException(error);
  span.setStatus({ code: SpanStatusCode.ERROR });
  return errorType(error, status);
}

/** A streamed reply lasts until its stream ends. This is no generator, whose `return` would wait behind a `next`. */
function observed(
  body: AsyncIterable<Uint8Array>,
  inSpan: <T>(step: () => T) => T,
  request: ViewRequest,
  failed: boolean,
  end: (error: unknown, failed: boolean) => void,
): AsyncIterableIterator<Uint8Array> {
  const iterator = body[Symbol.asyncIterator]();
  let isOver = false;
  const over = (error: unknown = request.error, broke: boolean = failed): void => {
    if (!isOver) end(error, broke);
    isOver = true;
  };
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    async next() {
      try {
        const result = await inSpan(() => iterator.next());
        if (result.done) over();
        return result;
      } catch (error) {
        over(error, true);
        throw error;
      }
    },
    async return() {
      over();
      return (await inSpan(() => iterator.return?.())) ?? { done: true, value: undefined };
    },
  };
}
