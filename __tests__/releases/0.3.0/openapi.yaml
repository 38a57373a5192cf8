openapi: 3.2.0
info: { title: Till, version: "1" }
security: [{ token: [] }]
paths:
  /charges:
    post:
      operationId: addCharge
      tags: [charges]
      x-role: clerk
      parameters:
        - { name: Idempotency-Key, in: header, schema: { type: string, format: uuid } }
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Charge" } } }
      responses:
        "201":
          description: The charge
          content: { application/json: { schema: { $ref: "#/components/schemas/Charge" } } }
        "409": { description: It exists }
    get:
      operationId: listCharges
      tags: [charges]
      parameters:
        - name: at
          in: query
          style: deepObject
          schema: { type: object, properties: { gte: { type: string, format: date-time } } }
      responses:
        "200":
          description: The charges, in either version
          content:
            application/json; version=1:
              schema: { type: array, items: { $ref: "#/components/schemas/Charge" } }
            application/json; version=2:
              schema: { type: array, items: { type: object, properties: { id: { type: integer } } } }
  /events:
    get:
      operationId: follow
      responses:
        "200":
          description: What happens
          content:
            text/event-stream:
              itemSchema:
                oneOf:
                  - required: [event]
                    properties:
                      event: { const: charge }
                      data:
                        type: string
                        contentMediaType: application/json
                        contentSchema: { $ref: "#/components/schemas/Charge" }
                  - required: [event]
                    properties:
                      event: { const: id }
                      data:
                        type: string
                        contentMediaType: application/json
                        contentSchema: { type: object, properties: { id: { type: integer } } }
webhooks:
  charged:
    post:
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/Charge" } } }
      responses: { "204": { description: Received } }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  schemas:
    Charge:
      type: object
      required: [id, cents, at, source]
      properties:
        id: { type: integer, readOnly: true }
        cents: { type: integer, minimum: 1, multipleOf: 5 }
        at: { type: string, format: date-time, readOnly: true }
        note: { type: string, maxLength: 40 }
        currency: { type: string, enum: [EUR, USD], default: EUR }
        source: { $ref: "#/components/schemas/Source" }
    Source:
      oneOf: [{ $ref: "#/components/schemas/Card" }, { $ref: "#/components/schemas/Cash" }]
      discriminator: { propertyName: kind }
    Kinded: { type: object, required: [kind], properties: { kind: { type: string } } }
    Card:
      allOf:
        - $ref: "#/components/schemas/Kinded"
        - type: object
          required: [number]
          properties: { number: { type: string, pattern: "^[0-9]+$", writeOnly: true } }
    Cash:
      allOf: [{ $ref: "#/components/schemas/Kinded" }, { type: object, properties: { drawer: { type: integer } } }]
    Rules:
      type: object
      properties:
        tags: { type: array, items: { type: string }, uniqueItems: true, contains: { const: a } }
        name: { not: { const: root } }
        limit: { type: [integer, "null"] }
        extra: { type: object, additionalProperties: { type: boolean }, propertyNames: { maxLength: 3 } }
      dependentRequired: { limit: [name] }
      dependentSchemas: { extra: { required: [tags] } }
      if: { required: [name] }
      then: { properties: { owner: { anyOf: [{ type: string, format: email }, { type: integer, minimum: 1 }] } } }
      unevaluatedProperties: false
