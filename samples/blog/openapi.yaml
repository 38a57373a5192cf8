openapi: 3.2.0
info:
  title: Blog
  version: 1.0.0
  description: Posts and comments. Anyone may read; writing needs a token.

paths:
  /accounts:
    post:
      operationId: createAccount
      summary: Sign up.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Account" }
      responses:
        "201":
          description: The new account.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Account" }
        4XX: { $ref: "#/components/responses/Problem" }

  /tokens:
    post:
      operationId: createToken
      summary: Trade a name and password for a token.
      security:
        - password: []
      responses:
        "201":
          description: The token. It cannot be read again.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Token" }

  /posts:
    get:
      operationId: listPosts
      summary: List posts, newest first.
      parameters:
        - $ref: "#/components/parameters/Cursor"
        - $ref: "#/components/parameters/Limit"
      responses:
        "200":
          description: One page of posts.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items:
                    type: array
                    items: { $ref: "#/components/schemas/Post" }
                  next: { $ref: "#/components/schemas/NextCursor" }
    post:
      operationId: createPost
      summary: Publish a post.
      security:
        - token: []
      parameters:
        - name: Idempotency-Key
          in: header
          description: A random text. A retry with the same one gets the first reply, and publishes nothing.
          schema: { type: string, pattern: "^[A-Za-z0-9_-]{1,255}$" }
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Post" }
      responses:
        "201":
          description: The new post.
          headers:
            ETag: { $ref: "#/components/headers/ETag" }
            Location:
              required: true
              schema: { type: string, format: uri-reference }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Post" }
        4XX: { $ref: "#/components/responses/Problem" }

  /posts/stream:
    get:
      operationId: streamPosts
      summary: Receive each new post as it is published.
      parameters:
        - name: Last-Event-ID
          in: header
          description: The last post received. A browser sends it when it reconnects.
          schema: { type: integer, format: int32, minimum: 0 }
      responses:
        "200":
          description: One event for each post.
          content:
            text/event-stream:
              itemSchema:
                type: object
                required: [data]
                properties:
                  data:
                    type: string
                    contentMediaType: application/json
                    contentSchema: { $ref: "#/components/schemas/Post" }

  /posts/{postId}:
    parameters:
      - $ref: "#/components/parameters/PostId"
    get:
      operationId: getPost
      summary: Fetch one post.
      responses:
        "200":
          description: The post, with its ETag.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Post" }
        "304":
          description: The post has not changed.
        "404": { $ref: "#/components/responses/Problem" }
    patch:
      operationId: editPost
      summary: Change a post of your own.
      description: Send the ETag that you last saw as If-Match. If the post has changed since, the answer is 412.
      security:
        - token: []
      parameters:
        - name: If-Match
          in: header
          required: true
          schema: { type: string }
      requestBody:
        required: true
        content:
          application/merge-patch+json:
            schema: { $ref: "#/components/schemas/PostPatch" }
      responses:
        "200":
          description: The changed post.
          headers:
            ETag: { $ref: "#/components/headers/ETag" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Post" }
        "428": { $ref: "#/components/responses/Problem" }
        4XX: { $ref: "#/components/responses/Problem" }
    delete:
      operationId: deletePost
      summary: Delete a post of your own, with its comments and image.
      security:
        - token: []
      responses:
        "204":
          description: The post is gone.
        4XX: { $ref: "#/components/responses/Problem" }

  /posts/{postId}/image:
    parameters:
      - $ref: "#/components/parameters/PostId"
    get:
      operationId: getImage
      summary: Fetch a post's image.
      responses:
        "200":
          description: The image.
          content:
            image/png: {}
            image/jpeg: {}
        "404": { $ref: "#/components/responses/Problem" }
    put:
      operationId: putImage
      summary: Set the image of a post of your own.
      security:
        - token: []
      requestBody:
        required: true
        description: At most 2 MB.
        content:
          image/png: {}
          image/jpeg: {}
      responses:
        "204":
          description: The image is stored.
        4XX: { $ref: "#/components/responses/Problem" }

  /posts/{postId}/comments:
    parameters:
      - $ref: "#/components/parameters/PostId"
    get:
      operationId: listComments
      summary: List a post's comments, oldest first.
      parameters:
        - $ref: "#/components/parameters/Cursor"
        - $ref: "#/components/parameters/Limit"
      responses:
        "200":
          description: One page of comments.
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items:
                    type: array
                    items: { $ref: "#/components/schemas/Comment" }
                  next: { $ref: "#/components/schemas/NextCursor" }
        "404": { $ref: "#/components/responses/Problem" }
    post:
      operationId: createComment
      summary: Comment on a post, at most 5 times a minute.
      security:
        - token: []
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Comment" }
      responses:
        "201":
          description: The new comment.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Comment" }
        4XX: { $ref: "#/components/responses/Problem" }

  /comments/{commentId}:
    delete:
      operationId: deleteComment
      summary: Delete a comment of your own.
      security:
        - token: []
      parameters:
        - name: commentId
          in: path
          required: true
          schema: { type: integer, format: int32, minimum: 1 }
      responses:
        "204":
          description: The comment is gone.
        4XX: { $ref: "#/components/responses/Problem" }

components:
  securitySchemes:
    password: { type: http, scheme: basic }
    token: { type: http, scheme: bearer }

  parameters:
    PostId:
      name: postId
      in: path
      required: true
      schema: { type: integer, format: int32, minimum: 1 }
    Cursor:
      name: cursor
      in: query
      description: The `next` of the page before.
      schema: { type: integer, format: int32, minimum: 1 }
    Limit:
      name: limit
      in: query
      schema: { type: integer, minimum: 1, maximum: 100, default: 20 }

  headers:
    ETag:
      required: true
      schema: { type: string }

  responses:
    Problem:
      description: The request was refused.
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }

  schemas:
    Account:
      type: object
      required: [id, name, password]
      additionalProperties: false
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string, pattern: "^[a-z][a-z0-9-]{1,29}$" }
        password: { type: string, minLength: 12, maxLength: 200, writeOnly: true }

    Token:
      type: object
      required: [token, expiresAt]
      properties:
        token: { type: string }
        expiresAt: { type: string, format: date-time }

    Author:
      type: object
      required: [id, name]
      properties:
        id: { type: integer }
        name: { type: string }

    Line:
      description: One line of text.
      type: string
      minLength: 1
      maxLength: 200
      pattern: '^[^\p{Cc}\p{Cs}]*$'

    Text:
      description: Any text that PostgreSQL can store, so without NUL and without half a surrogate pair.
      type: string
      minLength: 1
      maxLength: 50000
      pattern: '^[^\x00\p{Cs}]*$'

    Post:
      type: object
      required: [id, author, createdAt, title, text]
      additionalProperties: false
      properties:
        id: { type: integer, readOnly: true }
        author: { $ref: "#/components/schemas/Author", readOnly: true }
        createdAt: { type: string, format: date-time, readOnly: true }
        title: { $ref: "#/components/schemas/Line" }
        subtitle:
          oneOf:
            - $ref: "#/components/schemas/Line"
            - type: "null"
        text: { $ref: "#/components/schemas/Text" }

    PostPatch:
      description: A JSON merge patch (RFC 7396). What is left out stays, and null removes the subtitle.
      type: object
      additionalProperties: false
      properties:
        title: { $ref: "#/components/schemas/Line" }
        subtitle:
          oneOf:
            - $ref: "#/components/schemas/Line"
            - type: "null"
        text: { $ref: "#/components/schemas/Text" }

    Comment:
      type: object
      required: [id, author, createdAt, text]
      additionalProperties: false
      properties:
        id: { type: integer, readOnly: true }
        author: { $ref: "#/components/schemas/Author", readOnly: true }
        createdAt: { type: string, format: date-time, readOnly: true }
        text: { $ref: "#/components/schemas/Text" }

    NextCursor:
      description: The `cursor` of the next page, or null on the last.
      type: [integer, "null"]

    Problem:
      description: RFC 9457.
      type: object
      required: [title, status]
      properties:
        title: { type: string }
        status: { type: integer }
        detail: { type: string }
