import { randomToken } from "../../http/random.js";
import { type Field, fieldsOf, multipartPieces, type Piece, sentWithFiles } from "../bodies/write-parts.js";
import type { ReplyWriter } from "../operation.js";
import { checkedJson, checkValue } from "./check-reply.js";
import { readBack, stringifyJson, textOf } from "./json-text.js";
import { sentValue, type Written } from "./written.js";
import { BodyStream, isStream, streamFrom, streamOfBlob } from "./streams.js";

/** Writes an object as `application/x-www-form-urlencoded`. */
export const writeForm: ReplyWriter = (body, content, _headers, settings) => {
  const value = sentValue(body, content, settings.requestValidation);
  if (settings.replyValidation) checkedJson(value, content.validate, settings.replyValidation);
  return new URLSearchParams(
    writtenFields(value).map(([name, item]): [string, string] => [name, textOf(item)]),
  ).toString();
};

/** Writes an object as multipart content: a `Blob`, bytes or a stream as a file, another object as JSON, and the rest as text. */
export const writeMultipart: ReplyWriter = (body, content, headers, settings) => {
  const { mediaType, validate } = content;
  const value = sentWithFiles(body, content, settings.requestValidation);
  if (settings.replyValidation) checkValue(wireForm(value), validate, settings.replyValidation);
  const boundary = randomToken();
  headers["content-type"] = `${mediaType}; boundary=${boundary}`;
  const pieces = multipartPieces(writtenFields(value), boundary);
  return pieces.some(isStream) ? joined(pieces) : streamOfBlob(new Blob(pieces as Blob[]), headers);
};

const writtenFields = (value: Written): Field[] => fieldsOf(value);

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
