import { essence, FORM_TYPE, isJson, mostSpecific } from "../http/media-type.js";
import type { Operation, Parameter } from "../wire/operation.js";
import { renderReply } from "../wire/replies/render-reply.js";
import { VARIABLE } from "../routing/segment.js";
import { refuseUnknown } from "../views/check-fields.js";
import type { WireSettings } from "../wire/settings.js";
import { writeForm, writeParameter } from "./write-parameters.js";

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
  const written = (place: Parameter["in"], values: Values = {}): [name: string, text: string][] =>
    Object.entries(values)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => {
        const key = place === "header" ? name.toLowerCase() : name;
        const declared = operation.parameters?.find((each) => each.name === key && each.in.startsWith(place));
        return [key, writeParameter(declared ?? { name, in: place }, value)];
      });

  const params = new Map(written("path", given.params));
  const [, template, suffix] = /^([^?#]*)\??([^#]*)/.exec(basePath + operation.path)!;
  const path = template!.replace(VARIABLE, (_, name: string) => {
    if (params.has(name)) return params.get(name)!;
    throw new TypeError(`A call of ${operation.id} needs a value for {${name}}.`);
  });
  const fixed = suffix!
    .split("&")
    .filter((pair) => !pair.includes("{") && !(pair.split("=")[0]! in (given.query ?? {})));
  const query = [...fixed, ...written("query", given.query).map(([, text]) => text)].filter(Boolean).join("&");

  const headers = new Headers(written("header", given.headers));
  const cookies = [headers.get("cookie"), ...written("cookie", given.cookies).map(([, text]) => text)].filter(Boolean);
  if (cookies.length > 0) headers.set("cookie", cookies.join("; "));

  const body = given.body === undefined ? undefined : writeBody(operation, given, headers, settings);
  const init = { method: operation.method, headers, body, signal: given.signal, duplex: "half" };
  return new Request(`http://localhost${path}${query && `?${query}`}`, init as RequestInit);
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
