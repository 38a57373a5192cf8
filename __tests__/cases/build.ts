/** Short forms for the descriptions and requests in the case files. */
import type { ModelOptions } from "../../generator/model/build-model.js";

export interface CaseRequest {
  /** A list is sent as several lines. */
  headers?: Record<string, string | string[]>;
  body?: string | Uint8Array;
  json?: unknown;
}

export interface Expected {
  /** By default 200. */
  status?: number;
  /** These six are compared with the echo, where they are given. */
  operationId?: string;
  params?: unknown;
  query?: unknown;
  headers?: unknown;
  cookies?: unknown;
  body?: unknown;
  replyHeaders?: Record<string, string | RegExp>;
  /** The methods in Allow, in any order. */
  allow?: string;
  /** The place and pointer of each fault, such as `query /id/1`, in any order. */
  errors?: string[];
}

export interface Suite {
  name: string;
  document?: object;
  /** In place of `document`. The first is the entry. */
  files?: Record<string, object | string>;
  options?: ModelOptions;
  appOptions?: object;
  cases: [name: string, requestLine: string, request: CaseRequest, expected: Expected][];
}

export const string = { type: "string" };
export const integer = { type: "integer" };
export const number = { type: "number" };
export const boolean = { type: "boolean" };
export const binary = { type: "string", format: "binary" };

export const array = (items: object, more?: object): object => ({ type: "array", items, ...more });
export const object = (properties: object, more?: object): object => ({ type: "object", properties, ...more });
export const ref = (name: string): object => ({ $ref: `#/components/schemas/${name}` });

const parameter =
  (place: string) =>
  (name: string, schema: object | undefined, more?: object): object => ({ name, in: place, schema, ...more });
export const query = parameter("query");
export const header = parameter("header");
export const cookie = parameter("cookie");
export const path = (name: string, schema: object = string, more?: object): object =>
  parameter("path")(name, schema, { required: true, ...more });

const responses = { 200: { description: "OK", content: { "application/json": { schema: {} } } } };
export const operation = (operationId: string, parameters: object[] = [], more?: object): object => ({
  operationId,
  parameters,
  responses,
  ...more,
});
export const accepts = (operationId: string, content: object, required = true): object =>
  operation(operationId, [], { requestBody: { required, content } });
export const acceptsJson = (operationId: string, schema: object, required?: boolean): object =>
  accepts(operationId, { "application/json": { schema } }, required);
export const document = (openapi: string, paths: object, more?: object): object => ({
  openapi,
  info: { title: "Cases", version: "1" },
  paths,
  ...more,
});

export const typed = (type: string, body: string | Uint8Array): CaseRequest => ({
  headers: { "content-type": type },
  body,
});
export const rawJson = (body: string | Uint8Array): CaseRequest => typed("application/json", body);
export const form = (body: string): CaseRequest => typed("application/x-www-form-urlencoded", body);

export type Part = [name: string, content: string, details?: { filename?: string; type?: string }];

export function multipart(...parts: Part[]): CaseRequest {
  const lines = parts.flatMap(([name, content, { filename, type } = {}]) => [
    "--edge",
    `Content-Disposition: form-data; name="${name}"${filename === undefined ? "" : `; filename="${filename}"`}`,
    ...(type ? [`Content-Type: ${type}`] : []),
    "",
    content,
  ]);
  return typed("multipart/form-data; boundary=edge", [...lines, "--edge--", ""].join("\r\n"));
}
