openapi: 3.2.0
info: {title: Contract, version: 1.0.0}
servers: [{url: "https://api.invalid/v1"}]
paths:
  /items:
    post:
      operationId: createItem
      summary: Create an item
      security: [{token: []}]
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Item"}}
          application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/Item"}}
      responses:
        "201":
          description: Created
          content:
            application/json: {schema: {$ref: "#/components/schemas/Item"}}
  /items/{name}:
    parameters:
      - {name: name, in: path, required: true, schema: {type: string}, example: pen}
    get:
      operationId: getItem
      summary: Fetch an item
      description: "![An image elsewhere, which the page must not load](https://images.invalid/logo.png)"
      servers: [{url: "https://reads.invalid/v1"}]
      parameters:
        - {name: count, in: query, schema: {type: integer, default: 1}}
        - {name: tag, in: query, schema: {type: array, items: {type: string}}}
        - {name: theme, in: cookie, schema: {type: string}}
      responses:
        "200":
          description: The item
          content:
            application/json: {schema: {$ref: "#/components/schemas/Item"}}
    delete:
      operationId: deleteItem
      summary: Delete an item
      responses:
        "204": {description: Deleted}
  /files:
    put:
      operationId: putFile
      requestBody:
        content:
          application/octet-stream: {schema: {type: string, format: binary}}
      responses:
        "200":
          description: The size of the file
          content:
            application/json: {schema: {type: integer}}
    post:
      operationId: postFile
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [file]
              properties:
                file: {type: string, format: binary}
      responses:
        "200":
          description: The same file
          content:
            application/octet-stream: {schema: {type: string, format: binary}}
  /events:
    get:
      operationId: streamEvents
      parameters:
        - {name: id, in: query, required: true, schema: {type: string}}
        - {name: then, in: query, required: true, schema: {type: string, enum: [end, repeat, fail, wait]}}
      responses:
        "200":
          description: Events
          content:
            text/event-stream: {schema: {type: string}}
  /probe:
    get:
      operationId: probe
      parameters:
        - {name: fail, in: query, schema: {type: boolean}}
        - {name: wait, in: query, schema: {type: integer}}
      responses:
        "200":
          description: What the server has seen
          content:
            application/json: {schema: {type: object, additionalProperties: true}}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  schemas:
    Item:
      type: object
      additionalProperties: false
      required: [name, count]
      properties:
        name: {type: string}
        count: {type: integer}
        tags: {type: array, items: {type: string}}
