/** What `init` starts from when it is given no description. */

export const STARTER_SPEC = "openapi.yaml";
export const STARTER_REQUEST = "/greetings/world";
export const STARTER_VIEW = "greetings-by-name.ts";

export const STARTER_DESCRIPTION: string = `openapi: 3.1.0
info:
  title: Greetings
  version: 0.1.0

paths:
  /greetings/{name}:
    get:
      operationId: getGreeting
      summary: Greet someone.
      parameters:
        - name: name
          in: path
          required: true
          schema: { type: string, maxLength: 40 }
        - name: shout
          in: query
          schema: { type: boolean, default: false }
      responses:
        "200":
          description: The greeting.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Greeting" }

components:
  schemas:
    Greeting:
      type: object
      required: [message]
      properties:
        message: { type: string }
`;

/** `baseModule` is a string literal. */
export function starterView(baseModule: string): string {
  return `import {
  type GetGreetingReply,
  type GetGreetingRequest,
  GreetingsByNameViewBase,
} from ${baseModule};

export class GreetingsByNameView extends GreetingsByNameViewBase {
  override async get({ params, query }: GetGreetingRequest): Promise<GetGreetingReply> {
    const message = \`Hello, \${params.name}!\`;
    return { status: 200, body: { message: query.shout ? message.toUpperCase() : message } };
  }
}
`;
}
