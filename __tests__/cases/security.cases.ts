// The echo server accepts every credential that is present, so these cases test only which must be.
import { acceptsJson, document, integer, operation, rawJson, type Suite } from "./build.js";

const guarded = (id: string, security: object[]): object => ({ get: operation(id, [], { security }) });
const bearer = { authorization: "Bearer abc" };

export const security: Suite[] = [
  {
    name: "requirements",
    document: document(
      "3.0.3",
      {
        "/inherits": { get: operation("inherits"), post: acceptsJson("write", integer) },
        "/open": guarded("open", []),
        "/optional": guarded("optional", [{ key: [] }, {}]),
        "/either": guarded("either", [{ token: [] }, { key: [] }]),
        "/both": guarded("both", [{ token: [], key: [] }]),
        "/basic": guarded("basic", [{ password: [] }]),
        "/query": guarded("query", [{ queryKey: [] }]),
      },
      {
        security: [{ token: [] }],
        components: {
          securitySchemes: {
            token: { type: "http", scheme: "bearer" },
            password: { type: "http", scheme: "basic" },
            key: { type: "apiKey", in: "header", name: "X-Key" },
            queryKey: { type: "apiKey", in: "query", name: "key" },
          },
        },
      },
    ),
    cases: [
      ["the document's default", "GET /inherits", {}, { status: 401 }],
      [
        "401 carries a challenge",
        "GET /inherits",
        {},
        { status: 401, replyHeaders: { "www-authenticate": /^Bearer/ } },
      ],
      ["a token", "GET /inherits", { headers: bearer }, { operationId: "inherits" }],
      [
        "the scheme in any letter case",
        "GET /inherits",
        { headers: { authorization: "bearer abc" } },
        { operationId: "inherits" },
      ],
      ["another scheme", "GET /inherits", { headers: { authorization: "Basic YTpi" } }, { status: 401 }],
      ["HEAD is guarded like GET", "HEAD /inherits", {}, { status: 401 }],
      ["OPTIONS needs no credentials", "OPTIONS /inherits", {}, { allow: "GET HEAD POST OPTIONS" }],
      ["401 comes before the body is read", "POST /inherits", rawJson("{broken"), { status: 401 }],
      ["an empty list clears the default", "GET /open", {}, { operationId: "open" }],
      ["an empty requirement admits anyone", "GET /optional", {}, { operationId: "optional" }],
      ["one of two", "GET /either", { headers: { "x-key": "k" } }, { operationId: "either" }],
      ["half of both", "GET /both", { headers: bearer }, { status: 401 }],
      ["both", "GET /both", { headers: { ...bearer, "x-key": "k" } }, { operationId: "both" }],
      ["Basic has a realm", "GET /basic", {}, { status: 401, replyHeaders: { "www-authenticate": /^Basic realm=/ } }],
      ["a key in the query", "GET /query?key=k", {}, { operationId: "query" }],
      ["an empty key", "GET /query?key=", {}, { status: 401 }],
    ],
  },
];
