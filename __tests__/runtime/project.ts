import { loadGenerated } from "../support/generated.js";

export const json = (schema = {}) => ({ "application/json": { schema } });
export const operation = (operationId, more = {}) => ({
  operationId,
  responses: { 200: { description: "OK", content: json() } },
  ...more,
});
export const pathParameter = (name, schema = { type: "string" }) => ({ name, in: "path", required: true, schema });
export const ok = (body = {}) => ({ status: 200, body });

/** Generates a description's code, and gives its `createApp` and each path's base class. */
export async function project(paths, more = {}, options = undefined) {
  const document = { openapi: "3.1.0", info: { title: "Shop", version: "1" }, paths, ...more };
  const load = await loadGenerated(document, options);
  const bases = {};
  for (const [path, entry] of Object.entries(load("routes.ts").routes)) bases[path] = await entry.load();
  return { createApp: load("index.ts").createApp, bases };
}

/** Sends a request such as `"POST /orders"`, and reads the whole reply. */
export async function send(app, line, { json: value, headers = {}, address, ...init } = {}) {
  const [method, target] = line.split(" ");
  const content = value !== undefined && {
    body: JSON.stringify(value),
    headers: { "content-type": "application/json", ...headers },
  };
  const request = new Request(`http://localhost${target}`, { method, headers, ...init, ...content });
  const response = await app.fetch(request, { address });
  const text = await response.text();
  const body = text && /json/.test(response.headers.get("content-type")) ? JSON.parse(text) : text;
  return { status: response.status, headers: Object.fromEntries(response.headers), body };
}

export const statusOf = async (...request) => (await send(...request)).status;
