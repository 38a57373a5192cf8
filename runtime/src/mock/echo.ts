import type { Operation } from "../wire/operation.js";
import { RenderedReply } from "../http/reply.js";

interface EchoedRequest {
  readonly operation: Operation | undefined;
  readonly params: unknown;
  readonly query: unknown;
  readonly headers: unknown;
  readonly cookies: unknown;
  readonly body: unknown;
  header(name: string): string | undefined;
}

/**
 * Answers 200 with the request's values as a view would get them, whatever replies the operation declares.
 * A file is `{ name, type, size }`, a binary body `{ type, size }`, a bigint decimal text, and a stream of items an array.
 *
 * @example createApp({ notImplemented: echo });
 */
export async function echo(request: EchoedRequest): Promise<RenderedReply> {
  const { operation, params, query, headers, cookies } = request;
  const body = await readToEnd(request);
  const text = JSON.stringify({ operationId: operation?.id, params, query, headers, cookies, body }, describe);
  return new RenderedReply(200, { "content-type": "application/json" }, text);
}

async function readToEnd(request: EchoedRequest): Promise<unknown> {
  const { body } = request;
  if (body instanceof ReadableStream) {
    const reader: ReadableStreamDefaultReader<Uint8Array> = body.getReader();
    let size = 0;
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) size += chunk.value.length;
    return { type: request.header("content-type"), size };
  }
  if (typeof body !== "object" || body === null || !(Symbol.asyncIterator in body)) return body;
  const items: unknown[] = [];
  for await (const item of body as AsyncIterable<unknown>) items.push(item);
  return items;
}

function describe(_name: string, value: unknown): unknown {
  if (typeof value === "bigint") return value.toString();
  return value instanceof File ? { name: value.name, type: value.type, size: value.size } : value;
}
