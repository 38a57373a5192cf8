import { essence, mostSpecific } from "../http/media-type.js";
import { type ParameterWriter, type Values, writeEach, writePlain } from "../wire/parameters/write-plain.js";
import { writeTargetWith } from "../wire/parameters/write-target.js";
import type { CallOptions } from "./client.js";
import type { ClientOperation, ClientParameter, Draft } from "./operation.js";

export interface Given extends CallOptions {
  params?: Values;
  query?: Values;
  cookies?: Values;
  body?: unknown;
  mediaType?: string;
  lastEventId?: string;
}

type Written = Pick<ClientOperation, "id" | "path" | "parameters" | "body" | "accept">;

const writeDeclared: ParameterWriter<ClientParameter> = (parameter, value) =>
  value === null && !parameter.sendsNull ? undefined : (parameter.write ?? writePlain)(parameter, value);

/** `defaults` are headers that the call's own replace. */
export function draftOf(
  operation: Written,
  baseUrl: string,
  given: Given,
  defaults?: Readonly<Record<string, string>>,
  write: ParameterWriter<ClientParameter> = writeDeclared,
): Draft {
  const { id, accept, body: contents } = operation;
  const { body, lastEventId } = given;
  const headers = new Headers(defaults);
  const draft: Draft = { url: baseUrl + writeTargetWith(write, operation, "", given), headers };
  for (const [name, text] of writeEach(write, operation, "header", given.headers)) headers.set(name, text);
  for (const [, text] of writeEach(write, operation, "cookie", given.cookies)) addCookie(headers, text);
  // The id is sent as UTF-8 (HTML Standard §9.2.4).
  if (lastEventId) headers.set("last-event-id", unescape(encodeURIComponent(lastEventId)));
  if (accept && !headers.has("accept")) headers.set("accept", accept);

  if (body !== undefined && contents) {
    // A file's own type chooses among several.
    const own = body instanceof Blob && mostSpecific(contents, essence(body.type)) ? body.type : "";
    const chosen = given.mediaType ?? own;
    const content = chosen ? mostSpecific(contents, essence(chosen)) : contents[0];
    if (!content) throw new TypeError(`${id} takes no body of type ${chosen}.`);
    const isDeclared = !chosen || chosen === content.mediaType;
    headers.set("content-type", isDeclared ? (content.contentType ?? content.mediaType) : chosen);
    draft.body = content.write(body, content, headers);
  }
  return draft;
}

export function addCookie(headers: Headers, pair: string): void {
  const others = headers.get("cookie");
  if (pair) headers.set("cookie", others ? `${others}; ${pair}` : pair);
}

export function requestOf({ url, headers, body }: Draft, { method }: { method: string }, init: object): Request {
  return new Request(url, { ...init, method, headers, body, duplex: "half" } as RequestInit);
}
