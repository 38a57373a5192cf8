openapi: 3.2.0
info: { title: Load, version: 1.0.0 }
paths:
  /work:
    post:
      operationId: work
      security: [{ token: [] }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [id]
              properties:
                id: { type: integer }
                waitMs: { type: integer, default: 0 }
                fail: { enum: [throw, reject, conflict] }
      responses:
        "200": { description: The id, content: { application/json: { schema: { type: integer } } } }
  /files:
    put:
      operationId: upload
      requestBody:
        required: true
        content: { application/octet-stream: {} }
      responses:
        "200": { description: The size, content: { application/json: { schema: { type: integer } } } }
    get:
      operationId: download
      responses:
        "200": { description: A file on the disk, content: { application/octet-stream: {} } }
    post:
      operationId: uploadToDisk
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema: { type: object, required: [file], properties: { file: { type: string, format: binary } } }
      responses:
        "200": { description: The size, content: { application/json: { schema: { type: integer } } } }
  /ticks:
    get:
      operationId: ticks
      responses:
        "200":
          description: Endless
          content: { application/jsonl: { itemSchema: { type: string } } }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
