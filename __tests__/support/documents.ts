/** Short forms for the descriptions in tests. */

export const string = { type: "string" };
export const integer = { type: "integer" };

export const ref = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
export const object = (properties: object, more: object = {}): object => ({ type: "object", properties, ...more });
export const json = (schema: unknown): object => ({ content: { "application/json": { schema } } });

export function operation(operationId?: string, more: object = {}): object {
  return { operationId, responses: { 204: { description: "Done" } }, ...more };
}

export function pathParameter(name: string, schema: object = string): object {
  return { name, in: "path", required: true, schema };
}

export function document(paths: object, more: object = {}): object {
  return { openapi: "3.1.0", info: { title: "Test", version: "1" }, paths, ...more };
}

/** A small API with parameters, a body, named schemas, credentials and extensions. */
export const orders: object = document(
  {
    "/orders": {
      "x-owner": "sales & <billing>",
      get: {
        operationId: "listOrders",
        tags: ["orders"],
        summary: "List the orders.",
        parameters: [
          { name: "status", in: "query", schema: { enum: ["open", "shipped"] } },
          { name: "limit", in: "query", description: "At most so many.", schema: { ...integer, default: 20 } },
        ],
        responses: { 200: { description: "The orders", ...json({ type: "array", items: ref("Order") }) } },
      },
      post: {
        operationId: "createOrder",
        tags: ["orders"],
        "x-audit": { level: 2 },
        security: [{ token: [] }],
        requestBody: { required: true, ...json(ref("NewOrder")) },
        responses: {
          201: {
            description: "Made",
            headers: { Location: { required: true, schema: string } },
            ...json(ref("Order")),
          },
        },
      },
    },
    "/orders/{orderId}": {
      parameters: [pathParameter("orderId", integer)],
      get: {
        operationId: "getOrder",
        tags: ["orders"],
        responses: { 200: { description: "The order", ...json(ref("Order")) }, 404: { description: "None" } },
      },
      delete: operation("deleteOrder", { tags: ["orders"], deprecated: true }),
    },
  },
  {
    components: {
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
      schemas: {
        Order: object({ id: integer, note: string }, { required: ["id"], "x-table": "orders" }),
        NewOrder: object({ quantity: integer, note: string }, { required: ["quantity"] }),
      },
    },
  },
);
