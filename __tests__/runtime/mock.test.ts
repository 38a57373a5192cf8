import { acceptAnyCredential, createMock } from "../../runtime/src/entries/mock.js";
import type { Operation } from "../../runtime/src/wire/operation.js";
import { document, integer, operation } from "../support/documents.js";
import { appFrom } from "../support/generated.js";

const content = {
  "application/octet-stream": {},
  "application/jsonl": { itemSchema: { ...integer, format: "int64" } },
};
const flows = { clientCredentials: { tokenUrl: "/token", scopes: { write: "Write" } } };
const given = document(
  { "/things": { post: operation("add", { requestBody: { content }, security: [{ oauth: ["write"] }] }) } },
  { components: { securitySchemes: { oauth: { type: "oauth2", flows } } } },
);

let app: Awaited<ReturnType<typeof appFrom>>;
beforeAll(async () => {
  app = await appFrom(given, { validateReplies: true, security: acceptAnyCredential }, { int64: "bigint" });
});

function post(type: string, body: string, headers: object = { authorization: "Bearer x" }): Promise<Response> {
  return app.fetch(
    new Request("http://localhost/things", { method: "POST", headers: { ...headers, "content-type": type }, body }),
  );
}

test.each([
  ["application/octet-stream", "abc", { type: "application/octet-stream", size: 3 }],
  ["application/jsonl", "1\n9007199254740993\n", ["1", "9007199254740993"]],
])("echo shows a body of %s, although only 204 is declared", async (type, sent, body) => {
  const reply = await post(type, sent);
  expect(await reply.json()).toEqual({ operationId: "add", params: {}, query: {}, headers: {}, cookies: {}, body });
});

test("any credential is accepted, but one must be there", async () => {
  expect((await post("application/octet-stream", "abc", {})).status).toBe(401);
});

describe("createMock", () => {
  const mock = createMock({ get: { 200: { bodies: [{ mediaType: "application/json", value: { list: [] } }] } } });
  const ask = (id: string): unknown =>
    mock({ operation: { id } as Operation, replyType: undefined, header: () => undefined });

  test("gives each request a body of its own", () => {
    (ask("get") as { body: { list: number[] } }).body.list.push(1);
    expect(JSON.stringify((ask("get") as { body: unknown }).body)).toBe('{"list":[]}');
  });

  test("answers 501 for an operation that it does not have", () => {
    expect(() => ask("constructor")).toThrow(expect.objectContaining({ status: 501 }));
  });
});
