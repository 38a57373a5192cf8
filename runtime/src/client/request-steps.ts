/** The parts of a request that only some operations have. */
import { essence } from "../http/media-type.js";
import { type ParameterWriter, writeEach } from "../wire/parameters/write/write-plain.js";
import { withFixedQuery } from "../wire/parameters/write/write-target.js";
import { declaredContent } from "./declared-content.js";
import type { ClientOperation, ClientParameter, Draft, Given, RequestContent, RequestStep } from "./operation.js";
import { writeDeclared } from "./write-request.js";

/** For a path that has a query of its own, such as `/{bucket}?acl`. */
export function addFixedQuery(draft: Draft, { path }: { path: string }, { query }: Given): void {
  draft.url = withFixedQuery(draft.url, path, query);
}

export const addCookies: RequestStep = (draft, operation, given) =>
  writeCookies(writeDeclared, draft, operation, given);

export function writeCookies(
  write: ParameterWriter<ClientParameter>,
  { headers, own }: Draft,
  operation: Pick<ClientOperation, "parameters">,
  { cookies }: Given,
): void {
  for (const [, text] of writeEach(write, operation, "cookie", cookies)) {
    setCookie(headers, text);
    setCookie(own, text);
  }
}

/** `pairs` takes the place of the cookies of its name. */
export function setCookie(headers: Headers, pairs: string): void {
  const start = pairs.replace(/=.*/, "=");
  const others = headers.get("cookie")?.split(/; */) ?? [];
  if (pairs) headers.set("cookie", [...others.filter((other) => !other.startsWith(start)), pairs].join("; "));
}

/** The id is sent as UTF-8 (HTML Standard §9.2.4). */
export const addLastEventId: RequestStep = ({ headers }, _operation, { lastEventId }) => {
  if (lastEventId) headers.set("last-event-id", unescape(encodeURIComponent(lastEventId)));
};

export const addBody: RequestStep = (draft, operation, { body, mediaType }) => {
  const { body: contents } = operation;
  if (body === undefined || !contents) return;
  // The call's Content-Type, or else a file's own type, chooses among several.
  const implied = [draft.own.get("content-type"), body instanceof Blob ? body.type : ""].find(
    (type) => type && declaredContent(contents, type),
  );
  const chosen = mediaType ?? implied ?? undefined;
  setBody(draft, operation, body, chosen ? declaredContent(contents, chosen) : contents[0], chosen);
};

/** For an operation that takes one JSON type and no other. */
export const addJsonBody: RequestStep = (draft, operation, { body, mediaType }) => {
  const content = operation.body!.find((each) => !mediaType || essence(mediaType) === each.mediaType);
  if (body !== undefined) setBody(draft, operation, body, content, mediaType);
};

function setBody(
  draft: Draft,
  operation: ClientOperation,
  body: unknown,
  content: RequestContent | undefined,
  chosen: string | undefined,
): void {
  if (!content) throw new TypeError(`${operation.id} takes no body of type ${chosen}.`);
  const type = !chosen || chosen === content.mediaType ? (content.contentType ?? content.mediaType) : chosen;
  draft.headers.set("content-type", draft.own.get("content-type") || type);
  draft.body = content.write(body, content, draft);
}
