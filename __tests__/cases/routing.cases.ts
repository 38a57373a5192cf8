import { acceptsJson, document, integer, object, operation, path, rawJson, type Suite } from "./build.js";

const id = [path("id")];
export const routing: Suite[] = [
  {
    name: "methods",
    document: document("3.0.3", {
      "/notes": { get: operation("listNotes"), post: acceptsJson("addNote", object({})) },
      "/notes/{id}": { parameters: id, get: operation("getNote"), delete: operation("dropNote") },
      "/ping": { post: operation("ping") },
      "/own": { options: operation("ownOptions"), get: operation("ownGet") },
      "/folders/": { delete: operation("dropFolders") },
    }),
    cases: [
      ["a declared method", "GET /notes", {}, { operationId: "listNotes" }],
      ["an unknown path", "GET /nothing", {}, { status: 404 }],
      ["an undeclared method", "PUT /notes", {}, { status: 405, replyHeaders: { allow: /GET.*POST|POST.*GET/ } }],
      ["Allow lists HEAD and OPTIONS", "PUT /notes/1", {}, { status: 405, allow: "GET HEAD DELETE OPTIONS" }],
      ["an unusual method", "PROPFIND /notes", {}, { status: 405, allow: "GET HEAD POST OPTIONS" }],
      ["OPTIONS", "OPTIONS /notes", {}, { allow: "GET HEAD POST OPTIONS", replyHeaders: { "content-length": "0" } }],
      ["no HEAD without GET", "OPTIONS /ping", {}, { allow: "POST OPTIONS" }],
      ["a declared OPTIONS wins", "OPTIONS /own", {}, { operationId: "ownOptions" }],
      ["HEAD is served by GET", "HEAD /notes/1", {}, { replyHeaders: { "content-type": /json/ } }],
      ["a slash too many", "DELETE /notes/1/?a=b", {}, { status: 308, replyHeaders: { location: "/notes/1?a=b" } }],
      ["a slash too few", "DELETE /folders", {}, { status: 308, replyHeaders: { location: "/folders/" } }],
      ["a body sent to no route", "POST /nothing", rawJson(`{"pad":"${"x".repeat(20000)}"}`), { status: 404 }],
      ["the connection survives it", "GET /notes", {}, { operationId: "listNotes" }],
      ["a name from Object.prototype", "GET /constructor", {}, { status: 404 }],
    ],
  },
  {
    name: "path templates",
    document: document("3.0.3", {
      "/users/{id}": { parameters: id, get: operation("getUser"), delete: operation("dropUser") },
      "/users/me": { get: operation("getMe") },
      "/users/{id}/keys": { get: operation("getKeys", id) },
      "/jobs/{id}": { post: operation("editJob", id) },
      "/jobs/{id}:cancel": { post: operation("cancelJob", id) },
      "/maps/{x}x{y}.png": { get: operation("getTile", [path("x", integer), path("y", integer)]) },
      "/teams/{team-id}": { get: operation("getTeam", [path("team-id", integer)]) },
      "/": { get: operation("root") },
    }),
    cases: [
      ["a literal beats an earlier template", "GET /users/me", {}, { operationId: "getMe" }],
      ["the path is chosen before the method", "DELETE /users/me", {}, { status: 405 }],
      [
        "a literal that leads nowhere falls back",
        "GET /users/me/keys",
        {},
        { operationId: "getKeys", params: { id: "me" } },
      ],
      ["a value is decoded", "GET /users/Zo%C3%AB%20B", {}, { params: { id: "Zoë B" } }],
      ["an encoded slash is data", "GET /users/a%2Fkeys", {}, { operationId: "getUser", params: { id: "a/keys" } }],
      ["a value is decoded once", "GET /users/100%2525", {}, { params: { id: "100%25" } }],
      ["a plus stays a plus", "GET /users/a+b", {}, { params: { id: "a+b" } }],
      ["broken percent-encoding", "GET /users/%E0%A4%A", {}, { status: 400 }],
      ["a suffix after a variable", "POST /jobs/7:cancel", {}, { operationId: "cancelJob", params: { id: "7" } }],
      ["no suffix", "POST /jobs/7", {}, { operationId: "editJob" }],
      ["two variables in a segment", "GET /maps/3x14.png", {}, { params: { x: 3, y: 14 } }],
      ["a dot is literal", "GET /maps/3x14Qpng", {}, { status: 404 }],
      ["a hyphen in a name", "GET /teams/12", {}, { params: { "team-id": 12 } }],
      ["the root", "GET /", {}, { operationId: "root" }],
    ],
  },
  {
    name: "two paths that differ only in a variable's name",
    document: document("3.0.3", {
      "/proofs/{digest}": { get: operation("byDigest", [path("digest")]) },
      "/proofs/{number}": { delete: operation("byNumber", [path("number", integer)]) },
    }),
    cases: [
      ["the first", "GET /proofs/abc", {}, { params: { digest: "abc" } }],
      ["the second", "DELETE /proofs/5", {}, { params: { number: 5 } }],
      ["Allow joins both", "PUT /proofs/5", {}, { status: 405, allow: "GET HEAD DELETE OPTIONS" }],
    ],
  },
  {
    name: "the server's base path",
    document: document(
      "3.0.3",
      { "/notes": { get: operation("listNotes") } },
      {
        servers: [{ url: "https://api.example.com/{stage}/", variables: { stage: { default: "v2" } } }],
      },
    ),
    cases: [
      ["under it", "GET /v2/notes", {}, { operationId: "listNotes" }],
      ["outside it", "GET /notes", {}, { status: 404 }],
    ],
  },
];
