import { array, binary, document, integer, object, operation, ref, string } from "../../cases/build.js";
import { type Exports, loadGenerated } from "../../support/generated.js";

const user = ref("User");
const replying = (content: object, headers?: object): object => ({ description: "", content, headers });
const json = (schema: object): object => ({ "application/json": { schema } });
const point = object({ x: integer, y: string });

/** By status, so that one operation has every kind of reply. */
const responses = {
  200: replying({
    ...json(user),
    "application/xml": { schema: user },
    "text/plain; charset=iso-8859-1": { schema: { ...string, maxLength: 3 } },
  }),
  201: replying(json({}), {
    Location: { required: true, schema: string },
    "X-Ids": { schema: array({ ...integer, minimum: 1 }) },
    "X-Pairs": { schema: point },
    "X-Assigned": { schema: point, explode: true },
    "X-Json": { content: json(point) },
    "Set-Cookie": { schema: { ...string, pattern: "HttpOnly" } },
  }),
  202: replying({ "application/x-www-form-urlencoded": { schema: user } }),
  203: replying({ "multipart/form-data": { schema: object({ file: binary, owner: user, notes: array(string) }) } }),
  204: { description: "" },
  206: replying({ "image/*": { schema: binary } }),
  210: replying({ "application/jsonl": { itemSchema: user }, "application/json-seq": { itemSchema: user } }),
  211: replying({ "text/event-stream": { itemSchema: object({ data: string, event: { enum: ["tick"] } }) } }),
  212: replying({
    "text/event-stream": {
      itemSchema: object({ data: { ...string, contentMediaType: "application/json", contentSchema: user } }),
    },
  }),
  213: replying(json(binary)),
  214: replying({ "text/csv": { schema: string } }),
  215: replying({ ...json(array(string)), "text/csv": { schema: string } }),
  216: replying({ "text/*": { schema: string } }),
  404: replying({ "application/exact+json": { schema: {} } }),
  "4XX": replying({ "application/range+json": { schema: {} } }),
};
const description = document(
  "3.2.0",
  {
    "/": {
      get: operation("get", [], { responses }),
      post: operation("post", [], { responses: { default: replying({ "application/default+json": { schema: {} } }) } }),
    },
  },
  {
    components: {
      schemas: {
        User: object(
          { id: integer, at: { ...string, format: "date-time" }, password: { ...string, writeOnly: true } },
          { required: ["id"] },
        ),
      },
    },
  },
);

let generated: ReturnType<typeof loadGenerated> | undefined;

export interface Answered {
  response: Response;
  /** The messages of the errors that were logged, so far. */
  errors: string[];
}

/** Has a view return `reply`. */
export async function answer(reply: unknown, options: object = {}, init: RequestInit = {}): Promise<Answered> {
  const { createApp }: Exports = (await (generated ??= loadGenerated(description)))("index");
  const errors: string[] = [];
  const logger = { error: ({ err }: { err: Error }) => errors.push(err.message) };
  const app = createApp({ notImplemented: () => reply, logger, ...options });
  return { response: await app.fetch(new Request("http://localhost/", init), { address: "192.0.2.1" }), errors };
}

export async function written(...call: Parameters<typeof answer>): Promise<[type: string | null, text: string]> {
  const { response, errors } = await answer(...call);
  const text = await response.text();
  expect(errors).toEqual([]);
  return [response.headers.get("content-type"), text];
}

export async function expectRefused(reply: unknown, message: string, options?: object): Promise<void> {
  const { response, errors } = await answer(reply, options);
  expect({ status: response.status, errors }).toEqual({ status: 500, errors: [expect.stringContaining(message)] });
}
