openapi: 3.2.0
info: { title: Shelter, version: "1" }
servers: [{ url: /v1 }]
paths:
  /pets:
    x-owner: keepers
    get:
      operationId: listPets
      summary: List the pets.
      tags: [pets]
      parameters:
        - { name: limit, in: query, schema: { type: integer, minimum: 1, default: 20 } }
        - { name: kinds, in: query, explode: false, schema: { type: array, items: { $ref: "#/components/schemas/Kind" } } }
        - { name: age, in: query, style: deepObject, schema: { type: object, properties: { min: { type: integer } } } }
        - { name: X-Trace, in: header, schema: { type: string, format: uuid } }
        - { name: theme, in: cookie, schema: { type: string } }
      responses:
        "200":
          description: The pets
          headers: { X-Total: { $ref: "#/components/headers/Total" } }
          content:
            application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Pet" } } }
            text/csv: { schema: { type: array, items: { $ref: "#/components/schemas/Pet" } } }
    post:
      operationId: addPet
      tags: [pets]
      security: [{ token: [write] }, { key: [] }]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } }
      responses:
        "201":
          description: Added
          headers: { Location: { required: true, schema: { type: string } } }
          content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } }
        4XX: { $ref: "#/components/responses/Failure" }
  /pets/{petId}:
    parameters: [{ name: petId, in: path, required: true, schema: { type: integer } }]
    get:
      operationId: getPet
      tags: [pets]
      responses:
        "200": { description: The pet, content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } } }
        default: { $ref: "#/components/responses/Failure" }
    delete:
      operationId: removePet
      tags: [pets]
      deprecated: true
      security: [{ password: [] }]
      responses: { "204": { description: Removed } }
  /pets/{petId}/photo:
    parameters: [{ name: petId, in: path, required: true, schema: { type: integer } }]
    put:
      operationId: putPhoto
      tags: [pets]
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [file]
              properties: { file: { type: string, format: binary }, width: { type: integer } }
          image/png: { schema: { type: string, format: binary } }
      responses:
        "200": { description: The photo, content: { image/png: { schema: { type: string, format: binary } } } }
  /keepers:
    post:
      operationId: addKeeper
      tags: [staff]
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: "#/components/schemas/Keeper" } }
          application/x-www-form-urlencoded: { schema: { $ref: "#/components/schemas/Keeper" } }
      responses:
        "200": { description: The keeper, content: { application/json: { schema: { $ref: "#/components/schemas/Keeper" } } } }
  /weights:
    post:
      operationId: addUpWeights
      tags: [staff]
      requestBody:
        required: true
        content: { application/jsonl: { itemSchema: { type: number } } }
      responses:
        "200":
          description: The running total
          content:
            text/event-stream:
              itemSchema:
                type: object
                properties:
                  data:
                    type: string
                    contentMediaType: application/json
                    contentSchema: { type: object, required: [total], properties: { total: { type: number } } }
  /donations:
    post:
      operationId: donate
      tags: [money]
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object, required: [cents], properties: { cents: { type: integer, format: int64 } } }
      responses:
        "200":
          description: Twice as much
          content:
            application/json:
              schema: { type: object, required: [cents], properties: { cents: { type: integer, format: int64 } } }
webhooks:
  adopted:
    post:
      requestBody: { content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } } }
      responses: { "204": { description: Noted } }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
    key: { type: apiKey, in: header, name: X-Key }
    password: { type: http, scheme: basic }
  headers:
    Total: { required: true, schema: { type: integer } }
  responses:
    Failure:
      description: A failure
      content:
        application/json: { schema: { type: object, required: [reason], properties: { reason: { type: string } } } }
  schemas:
    Kind: { type: string, enum: [cat, dog] }
    Animal:
      type: object
      required: [id, name]
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string, minLength: 1 }
        born: { type: string, format: date-time }
        notes: { type: object, additionalProperties: { type: string } }
    Cat:
      allOf:
        - $ref: "#/components/schemas/Animal"
        - { type: object, required: [kind], properties: { kind: { const: cat }, lives: { type: integer, default: 9 } } }
    Dog:
      allOf:
        - $ref: "#/components/schemas/Animal"
        - { type: object, required: [kind], properties: { kind: { const: dog }, breed: { type: [string, "null"] } } }
    Pet:
      oneOf: [{ $ref: "#/components/schemas/Cat" }, { $ref: "#/components/schemas/Dog" }]
      discriminator:
        propertyName: kind
        mapping: { cat: "#/components/schemas/Cat", dog: "#/components/schemas/Dog" }
    Keeper:
      type: object
      additionalProperties: false
      required: [name, secret]
      properties:
        name: { type: string }
        secret: { type: string, writeOnly: true }
        shifts: { type: integer, default: 5 }
        deputy: { $ref: "#/components/schemas/Keeper" }
