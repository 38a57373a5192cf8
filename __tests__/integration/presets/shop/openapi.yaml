openapi: 3.1.0
info: { title: Shop, version: "1" }
servers: [{ url: /v1 }]
security: [{ session: [] }]
paths:
  /orders:
    get:
      operationId: listOrders
      parameters: [{ name: since, in: query, schema: { type: string, format: date-time } }]
      responses:
        "200":
          description: The orders
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Order" } } } }
    post:
      operationId: createOrder
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Order" } } }
      responses:
        "201":
          description: The order
          content: { application/json: { schema: { $ref: "#/components/schemas/Order" } } }
    delete: { operationId: dropOrders, responses: { "204": { description: All gone } } }
  /orders/{id}.json:
    get:
      operationId: getOrder
      parameters: [{ name: id, in: path, required: true, schema: { type: integer, format: int64 } }]
      responses:
        "200":
          description: The order
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Order" }
              example: { id: 1, item: tea, made: "2030-01-01T00:00:00Z" }
        default:
          description: An error
          content: { application/json: { schema: { type: object, properties: { reason: { type: string } } } } }
  /ping:
    get: { operationId: пинг, responses: { "204": { description: Alive } } }
components:
  securitySchemes:
    session: { type: apiKey, in: cookie, name: session }
  schemas:
    Order:
      type: object
      required: [id, item, made]
      properties:
        id: { type: integer, format: int64, readOnly: true }
        item: { type: string, minLength: 1 }
        made: { type: string, format: date-time, readOnly: true }
