import { essence } from "../http/media-type.js";
import { randomToken } from "../http/random.js";
import { isStream, type ServerSentEvent } from "../http/reply.js";
import { eventFields, writeEvent } from "../wire/bodies/write-event.js";
import { type Field, fieldsOf, isFile, multipartPieces, sentWithFiles } from "../wire/bodies/write-parts.js";
import type { Encoding } from "../wire/operation.js";
import { getOwn } from "../wire/parameters/own-property.js";
import { pairsOf, writeForm as formText } from "../wire/parameters/write/write-parameters.js";
import { membersOf } from "../wire/parameters/write/write-plain.js";
import { stringifyJson, textOf } from "../wire/replies/json-text.js";
import { sentValue } from "../wire/replies/written.js";
import type { BodyWriter, Content, Draft, RequestContent } from "./operation.js";
import { withoutCopy } from "./uploads.js";
import { refuseNonValues } from "./write-request.js";
import { refuseLosses, refuseSeparators } from "./write-styled.js";

/** A file or other content that is sent as it is. A stream needs HTTP/2 in a browser, and not all of them can. */
export type BinaryContent = Content | AsyncIterable<Uint8Array>;

/** A list is sent at once, and an async iterable as its items come. */
export type Items<Item> = Iterable<Item> | AsyncIterable<Item>;

export const writeJson: BodyWriter = (body, { encode = plainJson }) => encode(body);

/** For a schema without an encoder. `JSON.stringify` would make null of NaN or an invalid `Date`, and `{}` of a `Map`. */
function plainJson(value: unknown): string {
  const json = stringifyJson(value);
  if (!/null|{}/.test(json)) return json;
  JSON.stringify(value, function (this: Record<string, unknown>, key, item: unknown) {
    const isEmptied = [Map, Set, Blob].some((kind) => item instanceof kind);
    const isLost = typeof item === "number" ? !isFinite(item) : item === null ? this[key] instanceof Date : isEmptied;
    if (isLost) throw new TypeError(`${key || "The body"} cannot be ${this[key]}.`);
    return typeof item === "bigint" ? 0 : item;
  });
  return json;
}

/** Text is always sent as UTF-8, whatever the description says. */
export const writeText: BodyWriter = (body, { encode }, { headers, own }) => {
  refuseNonValues("The body", body);
  const type = headers.get("content-type")!;
  if (/^text\/|;\s*charset=/i.test(type) && !/charset="?utf-?8/i.test(own.get("content-type") ?? "")) {
    if (/;\s*charset=/i.test(own.get("content-type") ?? "")) {
      throw new TypeError("Text is sent as UTF-8, so its Content-Type cannot name another charset.");
    }
    headers.set("content-type", `${type.replace(/;\s*charset=[^;]*/i, "")}; charset=utf-8`);
  }
  const json = encode?.(body);
  return json?.startsWith('"') ? (JSON.parse(json) as string) : (json ?? String(body));
};

export const writeBinary: BodyWriter = (body, { mediaType }, draft) => {
  if (essence(draft.headers.get("content-type")!).includes("*")) {
    throw new TypeError(`A body of type ${mediaType} needs a \`mediaType\`, or a Blob that has such a type.`);
  }
  const isIterable = isStream(body) && !(body instanceof ReadableStream);
  return withoutCopy(isIterable ? streamOf(body, (chunk) => chunk as Uint8Array) : (body as Content), draft);
};

const isStyled = (encoding: Encoding | undefined): encoding is Encoding =>
  encoding?.style !== undefined || encoding?.explode !== undefined;

function givenFields(body: object, { omitsNull }: RequestContent): [string, unknown][] {
  const fields = membersOf(body).filter(([name, field]) => field !== null || !omitsNull?.includes(name));
  for (const [name, field] of fields) if (![field].flat().some(isFile)) refuseLosses(name, field, false);
  return fields;
}

export const writeForm: BodyWriter = (body, content) => {
  const fields = givenFields(sentValue(body, content) as object, content);
  for (const [name, field] of fields) {
    const encoding = getOwn(content.encoding, name);
    if (isStyled(encoding)) refuseSeparators(name, field, encoding, true);
  }
  return formText(Object.fromEntries(fields), content.encoding);
};

/** An encoder writes fields in the order of the schema, but S3 and other servers ignore those that follow the file. */
function withFileLast(fields: [string, unknown][], body: object): [string, unknown][] {
  const [last, value] = membersOf(body).at(-1) ?? [];
  if (![value].flat().some(isFile)) return fields;
  return [...fields.filter(([name]) => name !== last), ...fields.filter(([name]) => name === last)];
}

export const writeMultipart: BodyWriter = (body, content, draft) => {
  const given = withFileLast(givenFields(sentWithFiles(body as object, content), content), body as object);
  const fields = given.flatMap(([name, field]): Field[] => {
    const encoding = getOwn(content.encoding, name);
    if (!isStyled(encoding) || [field].flat().some(isFile)) return fieldsOf({ [name]: field }, content.encoding);
    // A part has no escapes.
    refuseSeparators(name, field, encoding, false);
    const pairs = pairsOf(name, field, encoding.style ?? "form", encoding.explode, encodeURIComponent);
    return pairs.map((pair) => pair.map(decodeURIComponent) as Field);
  });
  const type = draft.own.get("content-type") ?? content.mediaType;
  const [, own] = /;\s*boundary="?([^";]+)/i.exec(type) ?? [];
  const boundary = own ?? randomToken();
  draft.headers.set("content-type", own ? type : `${type}; boundary=${boundary}`);
  const pieces = multipartPieces(fields, boundary);
  if (!pieces.some(isStream)) return withoutCopy(new Blob(pieces as Blob[]), draft);
  async function* chunks(): AsyncGenerator<unknown> {
    for (const piece of pieces) yield* (isStream(piece) ? piece : new Blob([piece as Blob]).stream()) as Items<unknown>;
  }
  return withoutCopy(
    streamOf(chunks(), (chunk) => chunk as Uint8Array),
    draft,
  );
};

/** Writes JSON Lines, or a JSON text sequence (RFC 7464). */
export const writeJsonLines: BodyWriter = (body, { mediaType, encode = plainJson }, draft) =>
  writeItems(body, draft, (item) => `${mediaType.endsWith("json-seq") ? "\x1e" : ""}${encode(item)}\n`);

export const writeEvents: BodyWriter = (body, _content, draft) =>
  writeItems(body, draft, (item) => {
    const event = item as ServerSentEvent;
    refuseLosses("An event's data", event.data, false);
    return writeEvent(eventFields(event), textOf(event.data));
  });

/** Bytes are taken as items that are already written. */
function writeItems(items: unknown, draft: Draft, write: (item: unknown) => string): Content {
  const written = (item: unknown): string | Uint8Array =>
    ArrayBuffer.isView(item) ? (item as Uint8Array) : write(item);
  return isStream(items)
    ? withoutCopy(streamOf(items, written), draft)
    : new Blob(Array.from(items as Iterable<unknown>, written) as string[]);
}

function streamOf(source: object, write: (item: unknown) => string | Uint8Array): ReadableStream<Uint8Array> {
  const items = (source as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  const encoder = new TextEncoder();
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const { done, value } = await items.next();
    if (done) return controller.close();
    try {
      const chunk = write(value);
      controller.enqueue(typeof chunk === "string" ? encoder.encode(chunk) : chunk);
    } catch (error) {
      await items.return?.();
      throw error;
    }
  };
  return new ReadableStream({ pull, cancel: async () => void (await items.return?.()) }, { highWaterMark: 0 });
}
