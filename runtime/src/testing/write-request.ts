import type { BodyWriter, Content, Draft, Given as AnyGiven, RequestContent } from "../client/operation.js";
import { addFixedQuery, writeCookies } from "../client/request-steps.js";
import { writeEvents, writeForm, writeJson, writeJsonLines, writeMultipart } from "../client/write-bodies.js";
import { draftOf, requestOf } from "../client/write-request.js";
import { essence, FORM_TYPE, isJson, registeredFor } from "../http/media-type.js";
import { files } from "../schema/files.js";
import { refuseUnknown } from "../views/check-fields.js";
import { contentFor, nameOfType } from "../wire/content-for.js";
import type { Operation, PartEncoder, Sending, Shape } from "../wire/operation.js";
import { objectsOf, readingsOf } from "../wire/parameters/decode/shapes.js";
import { writeParameter } from "../wire/parameters/write/write-parameters.js";
import { stringifyJson } from "../wire/replies/json-text.js";
import { renderReply } from "../wire/replies/render-reply.js";
import type { WireSettings } from "../wire/settings.js";

export type Given = Omit<AnyGiven, "init" | "lastEventId">;

/** The web `Request` that a client would send for these arguments. */
export function writeRequest(operation: Operation, basePath: string, given: Given, settings: WireSettings): Request {
  refuseUnknown(Object.keys(given), ["params", "query", "headers", "cookies", "body", "mediaType", "signal"], "A call");
  const written = { id: operation.id, path: basePath + operation.path, parameters: operation.parameters?.map(lenient) };
  const draft = draftOf(written, "http://localhost", given, undefined, writeParameter);
  addFixedQuery(draft, written, given);
  writeCookies(writeParameter, draft, written, given);
  if (given.body !== undefined) draft.body = writeBody(operation, given, draft, settings);
  return requestOf(draft, operation, { signal: given.signal });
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

/** A server would take the text `null` for the content of such a file. */
const fileFields = (shape: Shape): string[] =>
  objectsOf(shape)
    .flatMap(({ properties }) => Object.entries(properties))
    .flatMap(([name, field]) => (readingsOf(field).includes("file") ? name : []));

/** A server's encoder passes over the fields that hold no codec, so their files must have their names before it runs. */
function keepingFiles(encode: PartEncoder): PartEncoder {
  const named = (field: unknown): unknown =>
    Array.isArray(field) ? field.map(named) : (files.nameOf?.(field as object) ?? field);
  return (body) =>
    encode(Object.fromEntries(Object.entries(body as object).map(([name, field]) => [name, named(field)])));
}

/** The client's writer for a value of this type. A test may also choose one that is not declared. */
function writerFor(type: string, body: unknown, { renderers }: WireSettings): BodyWriter | undefined {
  if (ArrayBuffer.isView(body) || body instanceof Blob || "getReader" in Object(body)) return undefined;
  if (isJson(type)) {
    return registeredFor(renderers, type) || Symbol.asyncIterator in Object(body) ? undefined : writeJson;
  }
  if (typeof body !== "object" || body === null) return undefined;
  if (/jsonl|ndjson|json-seq/.test(type)) return writeJsonLines;
  if (type === "text/event-stream") return writeEvents;
  return type === FORM_TYPE ? writeForm : type.startsWith("multipart/") ? writeMultipart : undefined;
}

function writeBody(operation: Operation, { body, mediaType }: Given, draft: Draft, settings: WireSettings): Content {
  const { headers } = draft;
  const contents = operation.body?.content ?? [];
  const chosen = mediaType ?? headers.get("content-type") ?? (contents[0] && nameOfType(contents[0]));
  const type = essence(chosen ?? "");
  const declared = contentFor(contents, chosen ?? "");
  const { encode } = lenient<Sending>(declared ?? {});
  const write = type.includes("*") ? undefined : writerFor(type, body, settings);
  if (write) {
    const isJsonText = write === writeJson || write === writeJsonLines;
    const content: RequestContent = {
      mediaType: type,
      write,
      encode:
        encode && write === writeMultipart
          ? keepingFiles(encode)
          : (encode ?? (isJsonText ? stringifyJson : undefined)),
      encoding: declared?.encoding,
      omitsNull: fileFields(declared?.shape ?? "any"),
    };
    headers.set("content-type", chosen!);
    return write(body, content, draft);
  }

  // Text, bytes, and what one of the app's renderers writes.
  const isValue = typeof body !== "string" && !ArrayBuffer.isView(body) && !(body instanceof Blob);
  const replies = { 200: { content: encode && isValue ? [{ mediaType: type || "*/*", encode }] : [] } };
  const sent = body instanceof Date && !encode ? body.toJSON() : body;
  const rendered = renderReply({ status: 200, body: sent, mediaType: chosen }, { ...operation, replies }, undefined, {
    ...settings,
    replyValidation: undefined,
  });
  headers.set("content-type", rendered.headers["content-type"] as string);
  return rendered.body as Content;
}
