import { BINARY_TYPE, JSON_TYPE } from "../../http/media-type.js";
import type { ReplyWriter } from "../operation.js";
import { checkedJson, checkValue, readBack } from "./check-reply.js";
import { stringifyJson, textOf } from "./json-text.js";
import { streamOfBlob } from "./streams.js";

/** Writes an object as `application/x-www-form-urlencoded`. */
export const writeForm: ReplyWriter = (body, { send, validate }, _headers, settings) => {
  const value = send ? (send(body, settings.requestValidation) as object) : body;
  if (settings.replyValidation) checkedJson(value, validate, settings.replyValidation);
  return new URLSearchParams(fieldsOf(value).map(([name, item]): [string, string] => [name, textOf(item)])).toString();
};

/** Writes an object as multipart content: a `Blob` as a file, another object as JSON, and the rest as text. */
export const writeMultipart: ReplyWriter = (body, { mediaType, send, validate }, headers, settings) => {
  const value = send ? (send(body, settings.requestValidation) as object) : body;
  if (settings.replyValidation) checkValue(wireForm(value), validate, settings.replyValidation);
  const boundary = crypto.randomUUID();
  headers["content-type"] = `${mediaType}; boundary=${boundary}`;
  return streamOfBlob(multipartBlob(value, boundary), headers);
};

/** As a client will read it: files as they are, and all else as JSON makes it. */
function wireForm(body: object): object {
  const read = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(read);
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
function multipartBlob(body: object, boundary: string): Blob {
  const quote = (text: string): string => `"${text.replace(/["\r\n\\]/g, encodeURIComponent)}"`;
  const parts = fieldsOf(body).flatMap(([name, value]) => {
    const file = value instanceof Blob || ArrayBuffer.isView(value) ? (value as Partial<File>) : undefined;
    const type = file ? file.type || BINARY_TYPE : typeof value === "object" && JSON_TYPE;
    const head = [
      `--${boundary}`,
      `Content-Disposition: form-data; name=${quote(name)}${file ? `; filename=${quote(file.name ?? name)}` : ""}`,
      ...(type ? [`Content-Type: ${type}`] : []),
    ];
    return [`${head.join("\r\n")}\r\n\r\n`, (file as Blob | undefined) ?? textOf(value), "\r\n"];
  });
  return new Blob([...parts, `--${boundary}--\r\n`]);
}
