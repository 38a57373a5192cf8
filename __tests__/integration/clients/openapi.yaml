openapi: 3.0.4
info: { title: Club, version: "1" }
paths:
  /members:
    get:
      operationId: search
      summary: Search the members
      parameters:
        - { name: plans, in: query, explode: false, example: [free, paid], schema: { $ref: "#/components/schemas/Plans" } }
        - { name: ids, in: query, example: [4, 5], schema: { type: array, items: { type: integer } } }
        - { name: name, in: query, example: "Ida & Bo, Ltd", schema: { type: string } }
        - { name: page, in: query, allowEmptyValue: true, schema: { type: integer } }
        - { name: since, in: query, schema: { type: string, format: date-time } }
        - { name: home, in: query, style: deepObject, explode: true, schema: { $ref: "#/components/schemas/Home" } }
        - { name: theme, in: cookie, schema: { type: string } }
      responses: &echo
        "200": { description: What was read, content: { application/json: { schema: {} } } }
    post:
      operationId: join
      summary: Join with a photo
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema: { $ref: "#/components/schemas/Member" }
            encoding: { photo: { contentType: image/png } }
      responses: *echo
  /guests:
    post:
      operationId: visit
      summary: Visit as a guest
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema: { $ref: "#/components/schemas/Member" }
      responses: *echo
  /boat:
    get:
      operationId: boat
      summary: Fetch the boat
      responses:
        "200":
          description: With the media types in the order of ASP.NET
          content:
            text/plain: { schema: { $ref: "#/components/schemas/Home" } }
            application/xml: { schema: { $ref: "#/components/schemas/Home" } }
            application/json: { schema: { $ref: "#/components/schemas/Home" } }
components:
  schemas:
    Plan: { type: string, enum: [free, paid] }
    Plans: { type: array, items: { $ref: "#/components/schemas/Plan" }, example: [free, paid] }
    Home: { type: object, properties: { zip: { type: integer, example: 150 } } }
    Member:
      type: object
      properties:
        name: { type: string, example: Ida }
        age: { type: integer, example: 30 }
        mail: { type: string, format: email, example: ida@example.com }
        plan: { $ref: "#/components/schemas/Plan" }
        news: { type: boolean }
        ids: { type: array, items: { type: integer }, example: [4, 5] }
        plans: { $ref: "#/components/schemas/Plans" }
        home: { $ref: "#/components/schemas/Home" }
        homes: { type: array, items: { $ref: "#/components/schemas/Home" }, example: [{ zip: 1 }, { zip: 2 }] }
        photo: { type: string, format: binary }
