import { BINARY_TYPE, JSON_TYPE } from "../../http/media-type.js";
import type { ValidationContext } from "../../validation/validator.js";
import type { ReplyWriter, Sending } from "../operation.js";
import { encoding } from "../values/encoding.js";
import { checkedJson, checkValue } from "./check-reply.js";
import { readBack, sentValue, stringifyJson, textOf } from "./json-text.js";
import { BodyStream, isStream, streamFrom, streamOfBlob } from "./streams.js";

type Piece = string | Uint8Array | Blob | AsyncIterable<unknown>;

/** Writes an object as `application/x-www-form-urlencoded`. */
export const writeForm: ReplyWriter = (body, content, _headers, settings) => {
  const value = sentValue(body, content, settings.requestValidation) as object;
  if (settings.replyValidation) checkedJson(value, content.validate, settings.replyValidation);
  return new URLSearchParams(fieldsOf(value).map(([name, item]): [string, string] => [name, textOf(item)])).toString();
};

/** Writes an object as multipart content: a `Blob`, bytes or a stream as a file, another object as JSON, and the rest as text. */
export const writeMultipart: ReplyWriter = (body, content, headers, settings) => {
  const { mediaType, validate } = content;
  const value = sentWithFiles(body, content, settings.requestValidation);
  if (settings.replyValidation) checkValue(wireForm(value), validate, settings.replyValidation);
  const boundary = crypto.randomUUID();
  headers["content-type"] = `${mediaType}; boundary=${boundary}`;
  const pieces = multipartPieces(value, boundary);
  return pieces.some(isStream) ? joined(pieces) : streamOfBlob(new Blob(pieces as Blob[]), headers);
};

const isFile = (value: unknown): boolean => value instanceof Blob || ArrayBuffer.isView(value) || isStream(value);

/** As `sentValue`. An encoder writes JSON, so each file passes through it as a name that no text can have. */
export function sentWithFiles(body: object, rules: Sending, context?: ValidationContext): object {
  const names = new Map<unknown, string>();
  encoding.nameFile = (value) => {
    if (isFile(value) && !names.has(value)) names.set(value, crypto.randomUUID());
    return names.get(value);
  };
  let value: object;
  try {
    value = sentValue(body, rules, context) as object;
  } finally {
    encoding.nameFile = undefined;
  }
  if (names.size === 0) return value;
  const files = new Map<unknown, unknown>([...names].map(([file, name]) => [name, file]));
  const restored = (field: unknown): unknown =>
    Array.isArray(field) ? field.map(restored) : (files.get(field) ?? field);
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, restored(field)]));
}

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
    const file = isFile(value) ? (value as Partial<File>) : undefined;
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
