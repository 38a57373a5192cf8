import { essence, FORM_TYPE, isJson, mostSpecific } from "../http/media-type.js";
import { refuseUnknown } from "../views/check-fields.js";
import type { Operation } from "../wire/operation.js";
import { writeForm, writeParameters } from "../wire/parameters/write-parameters.js";
import { writeTarget } from "../wire/parameters/write-target.js";
import { renderReply } from "../wire/replies/render-reply.js";
import type { WireSettings } from "../wire/settings.js";

type Values = Readonly<Record<string, unknown>>;

export interface Given {
  params?: Values;
  query?: Values;
  headers?: Values;
  cookies?: Values;
  body?: unknown;
  mediaType?: string;
  signal?: AbortSignal;
}

/** The web `Request` that a client would send for these arguments. */
export function writeRequest(operation: Operation, basePath: string, given: Given, settings: WireSettings): Request {
  refuseUnknown(Object.keys(given), ["params", "query", "headers", "cookies", "body", "mediaType", "signal"], "A call");
  const target = writeTarget(operation, basePath, given);
  const headers = new Headers(writeParameters(operation, "header", given.headers));
  const cookies = [
    headers.get("cookie"),
    ...writeParameters(operation, "cookie", given.cookies).map(([, text]) => text),
  ].filter(Boolean);
  if (cookies.length > 0) headers.set("cookie", cookies.join("; "));

  const body = given.body === undefined ? undefined : writeBody(operation, given, headers, settings);
  const init = { method: operation.method, headers, body, signal: given.signal, duplex: "half" };
  return new Request(`http://localhost${target}`, init as RequestInit);
}

/** A request's content is written as a reply's is, but for forms, whose fields may have styles. */
function writeBody(
  operation: Operation,
  { body, mediaType }: Given,
  headers: Headers,
  settings: WireSettings,
): unknown {
  const contents = operation.body?.content ?? [];
  const chosen = mediaType ?? headers.get("content-type") ?? contents[0]?.mediaType;
  const type = essence(chosen ?? "");
  const isForm = type === FORM_TYPE && typeof body === "object";
  const isItems = Array.isArray(body) && !isJson(type) && /jsonl|ndjson|json-seq|event-stream/.test(type);
  const content = isForm ? writeForm(body!, mostSpecific(contents, type)?.encoding) : isItems ? streamed(body) : body;

  const rendered = renderReply({ status: 200, body: content, mediaType: chosen }, undefined, undefined, settings);
  headers.set("content-type", rendered.headers["content-type"] as string);
  return rendered.body;
}

async function* streamed(items: readonly unknown[]): AsyncGenerator<unknown> {
  yield* items;
}
