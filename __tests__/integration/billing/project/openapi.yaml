openapi: 3.1.0
info: { title: Billing, version: "1" }
paths:
  /payments:
    get:
      operationId: listPayments
      parameters: [{ name: cursor, in: query, schema: { type: integer, format: int32 } }]
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/Payment" } }
                  next: { type: [integer, "null"] }
    post:
      operationId: pay
      security: [{ token: [] }, { signature: [] }]
      parameters: [{ name: Idempotency-Key, in: header, schema: { type: string } }]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Payment" } } }
      responses:
        "201":
          description: Paid.
          content: { application/json: { schema: { $ref: "#/components/schemas/Payment" } } }
        "402": { description: Declined. }
webhooks:
  paymentMade:
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Payment" } } }
      responses:
        "204": { description: Received. }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
    signature: { type: apiKey, in: header, name: Webhook-Signature }
  schemas:
    Payment:
      type: object
      required: [id, cents, reference]
      properties:
        id: { type: integer, readOnly: true }
        cents: { type: integer, format: int32 }
        reference: { type: string }
