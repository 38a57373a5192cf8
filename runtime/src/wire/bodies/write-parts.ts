/** Multipart content (RFC 7578), for a reply and for a request. */
import { BINARY_TYPE, essence, isJson, JSON_TYPE } from "../../http/media-type.js";
import { randomToken } from "../../http/random.js";
import { isStream } from "../../http/reply.js";
import type { ValidationContext } from "../../validation/validator.js";
import type { Encoding, Sending } from "../operation.js";
import { getOwn } from "../parameters/own-property.js";
import { stringifyJson, textOf } from "../replies/json-text.js";
import { sentValue, type Written } from "../replies/written.js";
import { files } from "../../schema/files.js";

export type Piece = string | Uint8Array | Blob | AsyncIterable<unknown>;

/** A field, and the media type that its `encoding` asks for. */
export type Field = [name: string, value: unknown, contentType?: string | undefined];

export const isFile = (value: unknown): boolean =>
  value instanceof Blob || ArrayBuffer.isView(value) || isStream(value);

/** As `sentValue`. An encoder writes JSON, so each file passes through it as a name that no text can have. */
export function sentWithFiles(body: object, rules: Sending, context?: ValidationContext): Written {
  const names = new Map<unknown, string>();
  files.nameOf = (value) => {
    if (isFile(value) && !names.has(value)) names.set(value, randomToken());
    return names.get(value);
  };
  let value: Written;
  try {
    value = sentValue(body, rules, context);
  } finally {
    files.nameOf = undefined;
  }
  if (names.size === 0) return value;
  const byName = new Map<unknown, unknown>([...names].map(([file, name]) => [name, file]));
  const restored = (field: unknown): unknown =>
    Array.isArray(field) ? field.map(restored) : (byName.get(field) ?? field);
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, restored(field)])) as object as Written;
}

/** By OpenAPI's default encoding, a list repeats its name. One that is declared as JSON is one field. */
export function fieldsOf(body: object, encodings?: Readonly<Record<string, Encoding>>): Field[] {
  return Object.entries(body).flatMap(([name, value]): Field[] => {
    // The first of several types that is no range.
    const type = getOwn(encodings, name)
      ?.contentType?.split(",")
      .find((each) => !each.includes("*"))
      ?.trim();
    const items = [value].flat().filter((item) => item !== undefined);
    const isWhole = value !== undefined && type && isJson(essence(type)) && !items.some(isFile);
    return isWhole ? [[name, stringifyJson(value), type]] : items.map((item) => [name, item, type]);
  });
}

/** `FormData` would change the line ends in text, and make a file of each JSON part. */
export function multipartPieces(fields: readonly Field[], boundary: string): Piece[] {
  const quote = (text: string): string => `"${text.replace(/["\r\n\\]/g, encodeURIComponent)}"`;
  const parts = fields.flatMap(([name, value, declared]) => {
    const file = isFile(value) ? (value as Partial<File>) : undefined;
    const isStructured = typeof value === "object" && !(value instanceof Date);
    const type = file ? file.type || declared || BINARY_TYPE : isStructured ? JSON_TYPE : declared;
    const head = [
      `--${boundary}`,
      `Content-Disposition: form-data; name=${quote(name)}${file ? `; filename=${quote(file.name ?? name)}` : ""}`,
      ...(type ? [`Content-Type: ${type.replace(/[^ -~]/g, "")}`] : []),
    ];
    return [`${head.join("\r\n")}\r\n\r\n`, (file as Blob | undefined) ?? textOf(value), "\r\n"];
  });
  return [...parts, `--${boundary}--\r\n`];
}
