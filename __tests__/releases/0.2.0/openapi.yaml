openapi: 3.2.0
info: { title: Auction, version: "2", license: { name: MIT } }
servers: [{ url: /v2 }]
paths:
  /lots:
    post:
      operationId: addLot
      x-audit: true
      security: [{ token: [] }]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Lot" } } }
      responses:
        "201":
          description: The lot
          headers: { Location: { $ref: "#/components/headers/Location" } }
          content: { application/json: { schema: { $ref: "#/components/schemas/Lot" } } }
        4XX: { $ref: "#/components/responses/Failure" }
  /lots/{lotId}:
    get:
      operationId: getLot
      security: [{ token: [] }]
      parameters: [{ name: lotId, in: path, required: true, schema: { type: integer, format: int64 } }]
      responses:
        "200": { description: The lot, content: { application/json: { schema: { $ref: "#/components/schemas/Lot" } } } }
        4XX: { $ref: "#/components/responses/Failure" }
  /lots/export:
    get: { operationId: exportLots, responses: { "204": { description: Another server's } } }
  /bids:
    get:
      operationId: streamBids
      parameters: [{ name: since, in: query, required: true, schema: { type: string, format: date-time } }]
      responses:
        "200":
          description: The bids
          content: { application/jsonl: { itemSchema: { $ref: "#/components/schemas/Bid" } } }
  /photos:
    post:
      operationId: addPhoto
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema: { type: object, required: [file], properties: { file: { type: string, format: binary } } }
      responses:
        "200": { description: The photo, content: { image/png: { schema: { type: string, format: binary } } } }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  headers:
    Location: { required: true, schema: { type: string } }
  responses:
    Failure:
      description: A failure
      content: { application/json: { schema: { $ref: "#/components/schemas/Failure" } } }
  schemas:
    Failure: { type: object, required: [reason], properties: { reason: { type: string } } }
    State: { type: string, enum: [open, sold] }
    Lot:
      type: object
      required: [id, title, ends]
      properties:
        id: { type: integer, format: int64, readOnly: true }
        title: { type: string, maxLength: 40 }
        state: { $ref: "#/components/schemas/State" }
        ends: { type: string, format: date-time }
        reserve: { type: string, format: decimal, writeOnly: true }
    Bid:
      type: object
      required: [at, price]
      properties:
        at: { type: string, format: date-time }
        price: { type: string, format: decimal }
