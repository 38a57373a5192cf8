# src/api is what release 0.2.0 makes of this with `--undeclared drop --dates date`. It is never regenerated.
openapi: 3.1.0
info: { title: Recursive unions, version: "1" }
paths:
  /:
    get:
      parameters: [{ name: f, in: query, style: deepObject, schema: { $ref: "#/components/schemas/Root" } }]
      responses:
        "204": { description: Valid }
        "200": { description: Found, content: { application/json: { schema: { $ref: "#/components/schemas/Root" } } } }
    post:
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/Form" } }
          application/x-www-form-urlencoded: { schema: { $ref: "#/components/schemas/Form" } }
      responses: { "204": { description: Valid } }
components:
  schemas:
    Form: { type: object, properties: { f: { $ref: "#/components/schemas/Root" } } }
    Root:
      type: object
      properties:
        filter: { $ref: "#/components/schemas/Filter" }
        chain: { $ref: "#/components/schemas/Chain" }
        overlap: { $ref: "#/components/schemas/Overlap" }
    Leaf:
      type: object
      required: [in]
      properties:
        in: { type: object, additionalProperties: { type: array, items: { type: integer } } }
    Filter:
      oneOf:
        - { type: object, required: [and], properties: { and: { type: array, items: { $ref: "#/components/schemas/Filter" } } } }
        - { type: object, required: [not], properties: { not: { $ref: "#/components/schemas/Filter" } } }
        - $ref: "#/components/schemas/Leaf"
    Chain:
      oneOf:
        - { type: object, required: [not], properties: { not: { $ref: "#/components/schemas/Chain" } } }
        - $ref: "#/components/schemas/Leaf"
    Overlap:
      anyOf:
        - { type: object, required: [not], properties: { not: { $ref: "#/components/schemas/Overlap" }, a: { type: string } } }
        - { type: object, required: [not], properties: { not: { $ref: "#/components/schemas/Overlap" }, b: { type: string } } }
        - $ref: "#/components/schemas/Leaf"
