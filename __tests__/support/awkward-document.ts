/** A description with the same awkward text in every name and string. */
import fc from "fast-check";

const PIECES = [
  ...['"', "'", "`", "\\", "*/", "/*", "//", "${", "}", "{{", "$&", "\n", "\r", "\u2028", "\u2029", "\u202e"],
  ...["../", "..\\", "</script>", "@ts-nocheck", "__proto__", "constructor", "注文", "😀", "2", " "],
  ...['";globalThis.escaped=1;"', "*/globalThis.escaped=1;/*", "${globalThis.escaped=1}"],
];

/** One piece, a few of them, or all of them in any order. */
export const awkwardText: fc.Arbitrary<string> = fc.oneof(
  fc.constantFrom("__proto__", "constructor", "../", "*/", "toString"),
  fc.array(fc.constantFrom(...PIECES), { minLength: 2, maxLength: 5 }).map((pieces) => pieces.join("")),
  fc.shuffledSubarray(PIECES, { minLength: PIECES.length }).map((pieces) => pieces.join("")),
);

/** The description, a valid request, and what the echo of that request holds. */
export function awkwardDocument(text: string): { given: object; request: Request; wanted: object } {
  const keyed = (value: unknown): object => Object.fromEntries([[text, value]]);
  const pointer = encodeURIComponent(text.replaceAll("~", "~0").replaceAll("/", "~1"));
  const words = { title: text, description: text };
  const prose = { summary: text, description: text };
  const choice = { type: "string", enum: [text], default: text, examples: [text], ...words };
  const pattern = text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  const content = { "application/json": { schema: { $ref: `#/components/schemas/${pointer}` } } };
  const variable = text.replace(/[{}/?#]/g, "") || "id";
  const event = { type: "object", required: ["event"], properties: { event: { const: text }, data: choice } };
  const hook = { post: { ...prose, requestBody: { content } } };

  const given = {
    openapi: "3.2.0",
    info: { ...words, version: text },
    paths: {
      [`/plain/{${variable}}`]: {
        ...prose,
        post: {
          ...prose,
          operationId: text,
          tags: [text],
          security: [keyed([text])],
          parameters: [
            { name: variable, in: "path", required: true, description: text, schema: { type: "string" } },
            { name: text, in: "query", description: text, schema: choice },
            { name: text, in: "cookie", description: text, schema: choice },
          ],
          requestBody: {
            description: text,
            content: {
              ...content,
              "multipart/form-data": { ...content["application/json"], encoding: keyed({ style: "form" }) },
            },
          },
          responses: {
            200: { description: text, headers: { "x-`'$*": { description: text, schema: choice } }, content },
            201: { description: text, content: { "text/event-stream": { itemSchema: event } } },
            202: { description: text, content: { [`text/x-\`'$; note="${text}"`]: { schema: choice } } },
          },
          callbacks: keyed(keyed(hook)),
        },
      },
      [`/odd/${text.replace(/[{}]/g, "")}`]: {
        "x-view-name": text,
        get: { responses: { 204: { description: text } } },
      },
    },
    webhooks: keyed(hook),
    components: {
      securitySchemes: keyed({ type: "http", scheme: "bearer", description: text }),
      schemas: keyed({
        type: "object",
        ...words,
        required: [text],
        properties: {
          ...keyed({ ...choice, pattern, format: text }),
          other: { const: keyed(text), default: keyed(text) },
        },
        additionalProperties: false,
      }),
    },
  };
  const request = new Request(`http://localhost/plain/7?${new URLSearchParams([[text, text]])}`, {
    method: "POST",
    headers: { authorization: "Bearer any", "content-type": "application/json" },
    body: JSON.stringify(keyed(text)),
  });
  const wanted = {
    operationId: text,
    params: Object.fromEntries([[variable, "7"]]),
    query: keyed(text),
    headers: {},
    cookies: keyed(text),
    body: { ...keyed(text), other: keyed(text) },
  };
  return { given, request, wanted };
}
