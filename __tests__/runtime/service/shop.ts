import { json, operation, pathParameter, project, send } from "../project.js";

export const logger = { error: jest.fn(), warn: jest.fn() };
export const logged = () => logger.error.mock.calls.map(([{ err }]) => err.message);
export const pause = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));
export const header = (name, required = false) => ({ name, in: "header", required, schema: { type: "string" } });

/** A promise, with the function that resolves it. */
export function gate() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open });
}

const anyReply = { default: { description: "Any", content: { "*/*": {} } } };
const upload = { type: "object", properties: { file: { type: "string", format: "binary" } } };

export async function shop() {
  const write = (id) =>
    operation(id, {
      security: [{ token: [] }, { basic: [] }, {}],
      parameters: [header("X-Tenant"), header("X-Request-Id"), { name: "note", in: "query", schema: {} }],
      requestBody: {
        content: {
          ...json({ type: "object", properties: { at: { type: "string", format: "date-time" } } }),
          "multipart/form-data": { schema: upload },
          "application/jsonl": { schema: {} },
          "application/octet-stream": {},
        },
      },
      responses: anyReply,
    });
  const securitySchemes = { token: { type: "http", scheme: "bearer" }, basic: { type: "http", scheme: "basic" } };
  const { createApp, bases } = await project(
    {
      "/payments": { get: operation("listPayments"), post: write("pay") },
      "/refunds/{id}": { parameters: [pathParameter("id")], post: write("refund") },
    },
    { components: { securitySchemes } },
    { dates: "date" },
  );
  const security = ({ credential }) => (credential === "eve" ? undefined : { user: { id: credential } });
  const appOf = (middleware, notImplemented, options = {}) =>
    createApp({ middleware, notImplemented, logger, security, ...options });
  return { appOf, bases };
}

export const pay = (app, { headers = {}, line = "POST /payments", ...more } = {}) =>
  send(app, line, {
    ...(!more.body && { json: { cents: 5 } }),
    headers: { authorization: "Bearer ada", "idempotency-key": "a", ...headers },
    ...more,
  });
