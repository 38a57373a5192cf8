openapi: 3.2.0
info: { title: Users, version: "1" }
servers: [{ url: /v1 }]
paths:
  /users/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: integer, format: int64 } }]
    get:
      operationId: getUser
      security: [{ key: [] }]
      responses:
        "302": { description: Moved, headers: { Location: { required: true, schema: { type: string } } } }
        "404": { description: No such user }
    put:
      operationId: replaceUser
      security: [{ token: [] }]
      parameters: [{ name: notify, in: query, explode: false, schema: { type: array, items: { type: string } } }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/User" } } } }
      responses:
        "200":
          description: The user
          headers: { X-Version: { required: true, schema: { type: integer } } }
          content: { application/json: { schema: { $ref: "#/components/schemas/User" } } }
  /photos:
    post:
      operationId: addPhoto
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              required: [file, caption]
              properties: { file: { type: string, format: binary }, caption: { type: string } }
      responses:
        "200": { description: The caption and the file, content: { application/octet-stream: {} } }
  /counts:
    post:
      operationId: double
      security: [{ key: [] }]
      requestBody: { required: true, content: { application/jsonl: { itemSchema: { type: integer } } } }
      responses:
        "200": { description: Each doubled, content: { application/jsonl: { itemSchema: { type: integer } } } }
    get:
      operationId: watch
      responses:
        "200":
          description: One event for each connection
          content: { text/event-stream: { schema: { $ref: "#/components/schemas/User" } } }
        "204": { description: No more }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
    key: { type: apiKey, in: header, name: X-Key }
  schemas:
    User:
      type: object
      required: [id, name, seen]
      properties:
        id: { type: integer, format: int64, readOnly: true }
        name: { type: string }
        password: { type: string, writeOnly: true }
        seen: { type: string, format: date-time }
