openapi: 3.1.0
info:
  title: Greetings
  version: "2"
paths:
  /greetings/{name}:
    x-owner: platform
    get:
      operationId: greet
      summary: Greet someone.
      parameters:
        - { name: name, in: path, required: true, schema: { type: string, maxLength: 40 } }
      responses:
        "200":
          description: The greeting
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Greeting" }
    delete:
      operationId: forget
      summary: Forget someone.
      x-permissions: [staff]
      security: [{ key: [] }]
      parameters:
        - { name: name, in: path, required: true, schema: { type: string, maxLength: 40 } }
      responses:
        "204": { description: Forgotten }
  /hello:
    x-owner: legacy
    x-sunset: "2030-06-30"
    get:
      operationId: sayHello
      summary: Greet the world.
      deprecated: true
      responses:
        "200":
          description: The greeting
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Greeting" }
components:
  securitySchemes:
    key: { type: apiKey, in: header, name: X-Key }
  schemas:
    Greeting:
      type: object
      required: [text]
      properties:
        text: { type: string }
