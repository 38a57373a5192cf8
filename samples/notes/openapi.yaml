openapi: 3.1.0
info:
  title: Notes
  version: 1.0.0
  description: Short notes. Anyone may read them; writing needs a token.

paths:
  /notes:
    get:
      operationId: listNotes
      summary: List notes, newest first.
      tags: [notes]
      parameters:
        - name: tag
          in: query
          description: Only the notes with this tag.
          schema: { type: string }
        - name: limit
          in: query
          schema: { type: integer, minimum: 1, maximum: 100, default: 20 }
      responses:
        "200":
          description: The notes.
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/Note" }
    post:
      operationId: createNote
      summary: Write a note.
      tags: [notes]
      security:
        - token: []
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/NewNote" }
      responses:
        "201":
          description: The new note.
          headers:
            Location:
              required: true
              schema: { type: string }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Note" }

  /notes/{noteId}:
    parameters:
      - name: noteId
        in: path
        required: true
        schema: { type: integer, minimum: 1 }
    get:
      operationId: getNote
      summary: Fetch one note.
      tags: [notes]
      responses:
        "200":
          description: The note.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Note" }
        "404":
          description: There is no such note.
    delete:
      operationId: deleteNote
      summary: Delete a note.
      tags: [notes]
      security:
        - token: []
      responses:
        "204":
          description: The note is gone.
        "404":
          description: There is no such note.

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer

  schemas:
    NewNote:
      type: object
      required: [text]
      additionalProperties: false
      properties:
        text: { type: string, minLength: 1, maxLength: 2000 }
        tags:
          type: array
          items: { type: string, minLength: 1, maxLength: 30 }
          maxItems: 10
          default: []

    Note:
      type: object
      required: [id, text, tags, author]
      properties:
        id: { type: integer }
        text: { type: string }
        tags:
          type: array
          items: { type: string }
        author: { type: string }
      examples:
        - { id: 1, text: Buy oat milk, tags: [shopping], author: ada }
