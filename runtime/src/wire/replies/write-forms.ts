import { BINARY_TYPE, JSON_TYPE } from "../../http/media-type.js";
import type { ReplyWriter } from "../operation.js";
import { checkedJson, checkValue, readBack } from "./check-reply.js";
import { stringifyJson, textOf } from "./json-text.js";
import { BodyStream, isStream, streamFrom, streamOfBlob } from "./streams.js";

type Piece = string | Uint8Array | Blob | AsyncIterable<unknown>;

/** Writes an object as `application/x-www-form-urlencoded`. */
export const writeForm: ReplyWriter = (body, { send, validate }, _headers, settings) => {
  const value = send ? (send(body, settings.requestValidation) as object) : body;
  if (settings.replyValidation) checkedJson(value, validate, settings.replyValidation);
  return new URLSearchParams(fieldsOf(value).map(([name, item]): [string, string] => [name, textOf(item)])).toString();
};

/** Writes an object as multipart content: a `Blob`, bytes or a stream as a file, another object as JSON, and the rest as text. */
export const writeMultipart: ReplyWriter = (body, { mediaType, send, validate }, headers, settings) => {
  const value = send ? (send(body, settings.requestValidation) as object) : body;
  if (settings.replyValidation) checkValue(wireForm(value), validate, settings.replyValidation);
  const boundary = crypto.randomUUID();
  headers["content-type"] = `${mediaType}; boundary=${boundary}`;
  const pieces = multipartPieces(value, boundary);
  return pieces.some(isStream) ? joined(pieces) : streamOfBlob(new Blob(pieces as Blob[]), headers);
};

/** As a client will read it: files as they are, and all else as JSON makes it. */
function wireForm(body: object): object {
  const read = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(read);
    if (isStream(value)) return new Blob([]);
    return value instanceof Blob ? value : readBack(stringifyJson(value));
  };
  const members = Object.entries(body).filter(([, value]) => value !== undefined);
  return Object.fromEntries(members.map(([name, value]) => [name, read(value)]));
}

/** By OpenAPI's default encoding, a list repeats its name and an object is JSON. */
function fieldsOf(body: object): [name: string, value: unknown][] {
  return Object.entries(body).flatMap(([name, value]) =>
    [value]
      .flat()
      .filter((item) => item !== undefined)
      .map((item): [string, unknown] => [name, item]),
  );
}

/** RFC 7578. `FormData` would change the line ends in text, and make a file of each JSON part. */
function multipartPieces(body: object, boundary: string): Piece[] {
  const quote = (text: string): string => `"${text.replace(/["\r\n\\]/g, encodeURIComponent)}"`;
  const parts = fieldsOf(body).flatMap(([name, value]) => {
    const isFile = value instanceof Blob || ArrayBuffer.isView(value) || isStream(value);
    const file = isFile ? (value as Partial<File>) : undefined;
    const type = file ? file.type || BINARY_TYPE : typeof value === "object" && JSON_TYPE;
    const head = [
      `--${boundary}`,
      `Content-Disposition: form-data; name=${quote(name)}${file ? `; filename=${quote(file.name ?? name)}` : ""}`,
      ...(type ? [`Content-Type: ${type}`] : []),
    ];
    return [`${head.join("\r\n")}\r\n\r\n`, (file as Blob | undefined) ?? textOf(value), "\r\n"];
  });
  return [...parts, `--${boundary}--\r\n`];
}

/** One piece after another. Every stream is taken over at once, as it may fail or be left unread before its turn. */
function joined(pieces: readonly Piece[]): BodyStream {
  const streams = pieces.map(
    (piece) => new BodyStream(piece instanceof Blob ? piece.stream() : isStream(piece) ? piece : [piece]),
  );
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (const stream of streams) yield* stream;
  }
  const whole = chunks();
  return streamFrom({ next: () => whole.next(), return: () => Promise.all(streams.map((stream) => stream.return())) });
}
