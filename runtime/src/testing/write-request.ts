import { essence, FORM_TYPE, isJson, mostSpecific } from "../http/media-type.js";
import { refuseUnknown } from "../views/check-fields.js";
import type { Operation, Sending } from "../wire/operation.js";
import { writeForm, writeParameters } from "../wire/parameters/write-parameters.js";
import { writeTarget } from "../wire/parameters/write-target.js";
import { sentValue, stringifyJson } from "../wire/replies/json-text.js";
import { renderReply } from "../wire/replies/render-reply.js";
import { writeMultipart } from "../wire/replies/write-forms.js";
import { writeEvents, writeJsonLines } from "../wire/replies/write-items.js";
import type { WireSettings } from "../wire/settings.js";

type Values = Readonly<Record<string, unknown>>;

const WRITERS = { json: writeJsonLines, events: writeEvents };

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
export function writeRequest(declared: Operation, basePath: string, given: Given, settings: WireSettings): Request {
  const operation = { ...declared, parameters: declared.parameters?.map(lenient) };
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

/** A test may send a wrong value on purpose, so what cannot be encoded goes as it is. */
function lenient<Rules extends Sending>(rules: Rules): Rules {
  const { encode } = rules;
  const attempt = (value: unknown): string => {
    try {
      return encode!(value);
    } catch {
      return stringifyJson(value);
    }
  };
  return encode ? { ...rules, encode: attempt } : rules;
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
  const declared = mostSpecific(contents, type);
  const rules = lenient<Sending>(declared ?? {});
  const isBytes = ArrayBuffer.isView(body) || body instanceof Blob || "getReader" in Object(body);
  const items = isJson(type)
    ? undefined
    : /jsonl|ndjson|json-seq/.test(type)
      ? "json"
      : /event-stream/.test(type)
        ? "events"
        : undefined;
  const write = items ? WRITERS[items] : type.startsWith("multipart/") ? writeMultipart : undefined;
  const isForm = type === FORM_TYPE && typeof body === "object" && !isBytes;
  const isWritten = isForm || isBytes || (typeof body === "string" && (write !== undefined || type === FORM_TYPE));
  const content = isWritten ? [] : [{ mediaType: type || "*/*", items, write, encode: rules.encode } as const];

  const reply = {
    status: 200,
    body: isForm ? writeForm(sentValue(body, rules) as object, declared?.encoding) : body,
    mediaType: chosen,
  };
  const writing = { ...operation, replies: { 200: { content } } };
  const rendered = renderReply(reply, writing, undefined, {
    ...settings,
    replyValidation: undefined,
    heartbeatSeconds: 0,
  });
  headers.set("content-type", rendered.headers["content-type"] as string);
  return rendered.body;
}
