/** Serves a description with none of viewsmith: Ajv judges the requests, and plain functions answer them. */
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";

export interface Call {
  user: string | undefined;
  values: Record<string, any>;
  body: any;
  headers: Headers;
}

export interface Answer {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
}

export interface Service {
  document: any;
  handlers: Record<string, (call: Call) => Answer | Promise<Answer>>;
  userOf?(request: Request, operationId: string): string | undefined;
  /** Lets a request through that breaks this keyword. */
  ignores?(keyword: string, operationId: string): boolean;
}

const ajv = addFormats(new Ajv({ strict: false }));

export const refuse = (status: number, headers?: Record<string, string>): Answer => ({
  status,
  headers,
  body: { errors: [{ title: "Refused" }] },
});

async function answer(service: Service, request: Request): Promise<Answer> {
  const { document, handlers, userOf, ignores } = service;
  const { pathname, searchParams } = new URL(request.url);
  for (const [template, item] of Object.entries<any>(document.paths)) {
    const pattern = (document.servers?.[0].url ?? "") + template.replace(/{(\w+)}/g, "(?<$1>[^/]+)");
    const match = new RegExp(`^${pattern}$`).exec(pathname);
    const operation = match && item[request.method.toLowerCase()];
    if (!operation) continue;
    const { operationId, parameters = [], requestBody, security = document.security ?? [] } = operation;
    const call: Call = { user: userOf?.(request, operationId), values: {}, body: undefined, headers: request.headers };
    if (security.length > 0 && call.user === undefined) return refuse(401);
    const meets = (schema: object, value: unknown) =>
      ajv.validate(schema, value) || ignores?.(ajv.errors![0]!.keyword, operationId);

    for (const { name, in: place, schema, required } of parameters) {
      const source = place === "query" ? searchParams : request.headers;
      const text = place === "path" ? decodeURIComponent(match.groups![name]!) : source.get(name);
      if (text === null && required) return refuse(400);
      if (text === null) continue;
      const isTyped = schema.type !== "string" && /^(-?\d+|true|false)$/.test(text);
      if (!meets(schema, isTyped ? JSON.parse(text) : text)) return refuse(400);
      call.values[name] = isTyped && schema.format !== "int64" ? JSON.parse(text) : text;
    }
    if (requestBody) {
      if (request.headers.get("content-type") !== "application/json") return refuse(415);
      call.body = await request.json().catch(() => undefined);
      if (call.body === undefined) return refuse(400);
      if (!meets(requestBody.content["application/json"].schema, call.body)) return refuse(422);
    }
    return handlers[operationId]!(call);
  }
  return refuse(404);
}

/** A bigint in a reply is written as a number. */
export function fetchOf(service: Service): (request: Request) => Promise<Response> {
  return async (request) => {
    const { status, body, headers } = await answer(service, request);
    const text = JSON.stringify(body, (_, value) => (typeof value === "bigint" ? `${value}n` : value));
    return new Response(text?.replace(/"(\d{17,})n"/g, "$1"), {
      status,
      headers: { ...(body !== undefined && { "content-type": "application/json" }), ...headers },
    });
  };
}

export const text = { type: "string" };
export const integer = { type: "integer" };
export const object = (properties: object, required: string[] = [], more = {}) => ({
  type: "object",
  properties,
  required,
  ...more,
});
export const json = (schema: object, more = {}) => ({
  description: "",
  content: { "application/json": { schema } },
  ...more,
});
export const parameter = (place: string, name: string, schema: object, required = place === "path") => ({
  name,
  in: place,
  schema,
  required,
});

const REFUSED = json(object({ errors: { type: "array", items: object({ title: text }, ["title"]) } }, ["errors"]));

export function operation(operationId: string, parameters: object[], body: object | null, replies: object, more = {}) {
  return {
    operationId,
    parameters,
    ...(body && { requestBody: { required: true, content: { "application/json": { schema: body } } } }),
    responses: { ...replies, "4XX": REFUSED },
    ...more,
  };
}

export const documentOf = (paths: object, more = {}): any => ({
  openapi: "3.1.0",
  info: { title: "Test", version: "1" },
  paths,
  ...more,
});
