/** What `init` starts from when it is given no description. */
import { literal } from "../../code/escape.js";

export const STARTER_SPEC = "openapi.yaml";
export const STARTER_REQUEST = "/greetings/world";

export const STARTER_DESCRIPTION: string = `openapi: 3.1.0
info:
  title: Greetings
  version: 0.1.0

paths:
  /greetings/{name}:
    get:
      operationId: getGreeting
      summary: Greet someone.
      tags: [greetings]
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

const VIEWS = {
  path: { stem: "greetings-by-name", name: "GreetingsByNameView", handler: "get" },
  tag: { stem: "greetings", name: "GreetingsView", handler: "getGreeting" },
};

/** Its one view, filled in. `toOut` is the way from the views folder to the output folder. */
export function starterView(groupBy: "path" | "tag", toOut: string, ending: string): { file: string; content: string } {
  const { stem, name, handler } = VIEWS[groupBy];
  const content = `import {
  type GetGreetingReply,
  type GetGreetingRequest,
  ${name}Base,
} from ${literal(`${toOut}/views/${stem}${ending}`)};

export class ${name} extends ${name}Base {
  override ${handler}({ params, query }: GetGreetingRequest): GetGreetingReply {
    const message = \`Hello, \${params.name}!\`;
    return { status: 200, body: { message: query.shout ? message.toUpperCase() : message } };
  }
}
`;
  return { file: `${stem}.ts`, content };
}
