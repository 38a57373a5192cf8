import { type ParameterWriter, type Values, writeEach, writePlain } from "../wire/parameters/write/write-plain.js";
import { writeTargetWith } from "../wire/parameters/write/write-target.js";
import type { CallOptions } from "./client.js";
import { declaredContent } from "./declared-content.js";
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

const writeDeclared: ParameterWriter<ClientParameter> = (parameter, value) => {
  if (value === null && !parameter.sendsNull) return undefined;
  refuseNonValues(parameter.name, value);
  return (parameter.write ?? writePlain)(parameter, value);
};

/** For a value or a list that is written as text, where these would arrive as words. */
export function refuseNonValues(name: string, value: unknown): void {
  for (const item of [value].flat()) {
    const isLost = typeof item === "number" || item instanceof Date ? !isFinite(+item) : item === undefined;
    if (isLost) throw new TypeError(`${name} cannot be ${item}.`);
  }
}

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
  const [headers, own] = [new Headers(defaults), new Headers()];
  const draft: Draft = { url: baseUrl + writeTargetWith(write, operation, "", given), headers, own };
  for (const each of [headers, own]) {
    for (const [name, text] of writeEach(write, operation, "header", given.headers)) each.set(name, text);
    for (const [, text] of writeEach(write, operation, "cookie", given.cookies)) setCookie(each, text);
  }
  // The id is sent as UTF-8 (HTML Standard §9.2.4).
  if (lastEventId) headers.set("last-event-id", unescape(encodeURIComponent(lastEventId)));
  if (accept && !headers.has("accept")) headers.set("accept", accept);

  if (body !== undefined && contents) {
    const header = own.get("content-type") ?? "";
    // The call's Content-Type, or else a file's own type, chooses among several.
    const implied = [header, body instanceof Blob ? body.type : ""].find(
      (type) => type && declaredContent(contents, type),
    );
    const chosen = given.mediaType ?? implied;
    const content = chosen ? declaredContent(contents, chosen) : contents[0];
    if (!content) throw new TypeError(`${id} takes no body of type ${chosen}.`);
    const isDeclared = !chosen || chosen === content.mediaType;
    headers.set("content-type", header || (isDeclared ? (content.contentType ?? content.mediaType) : chosen));
    draft.body = content.write(body, content, draft);
  }
  return draft;
}

/** `pairs` takes the place of the cookies of its name. */
export function setCookie(headers: Headers, pairs: string): void {
  const start = pairs.replace(/=.*/, "=");
  const others = headers.get("cookie")?.split(/; */) ?? [];
  if (pairs) headers.set("cookie", [...others.filter((other) => !other.startsWith(start)), pairs].join("; "));
}

export function requestOf({ url, headers, body }: Draft, { method }: { method: string }, init: object): Request {
  return new Request(url, { ...init, method, headers, body, duplex: "half" } as RequestInit);
}
