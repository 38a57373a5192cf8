/** What this program saw on the release, it must see on every later one. */
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { acceptAnyCredential } from "@viewsmith/runtime/mock";
import { createListener } from "@viewsmith/runtime/node";
import { createTestClient } from "@viewsmith/runtime/testing";
import { description } from "./api/description.js";
import { createApp } from "./api/index.js";
import { mock } from "./api/mocks.js";
import type { Cat } from "./api/schemas/index.js";
import { receiveKeeper, sendKeeper } from "./api/schemas/keeper.js";
import { kindRule } from "./api/schemas/kind.js";
import { validateAdoptedPayload } from "./api/webhooks/adopted.js";
import { app, optionsOf } from "./app.js";
import { createApp as createMoneyApp } from "./money/api/index.js";
import { views as moneyViews } from "./money/views/index.js";
import { PetsView } from "./views/pets.js";

const server = createServer(createListener(app)).listen(0, "127.0.0.1");
await once(server, "listening");
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

function send(
  method: string,
  path: string,
  headers: Record<string, string> = {},
  body: string | URLSearchParams | FormData | null = null,
) {
  return fetch(origin + path, { method, headers, body, redirect: "manual" });
}

async function expect(
  pending: Promise<Response>,
  status: number,
  headers: Record<string, string> = {},
  body?: unknown,
) {
  const reply = await pending;
  const text = await reply.text();
  assert.equal(reply.status, status, `${reply.url}: ${reply.status} ${text}`);
  for (const [name, value] of Object.entries(headers)) assert.equal(reply.headers.get(name), value, name);
  if (body !== undefined) assert.deepEqual(typeof body === "string" ? text : JSON.parse(text), body);
  return text;
}

const json = { "content-type": "application/json" };
const addPet = (credentials: Record<string, string>, pet: object) =>
  send("POST", "/v1/pets", { ...json, ...credentials }, JSON.stringify(pet));
const basic = (name: string) => ({ authorization: `Basic ${btoa(`${name}:pw`)}` });

// Security, defaults, readOnly, and properties that are not declared, which pass in both directions.
const input: Cat.Input = { kind: "cat", name: "Tom", born: "2020-01-02T03:04:05+01:00" };
const tom = { ...input, id: 1, whiskers: 12, notes: { keeper: "ada" } };
await expect(addPet({}, input), 401);
await expect(addPet({ authorization: "Bearer reader" }, input), 403);
await expect(
  addPet({ authorization: "Bearer ada" }, { ...input, id: 7, whiskers: 12 }),
  201,
  { location: "/v1/pets/1" },
  tom,
);
await expect(addPet({ "x-key": "secret" }, { kind: "dog", name: "Rex", breed: null }), 201, {
  "x-operation": "addPet",
});
await expect(addPet({ "x-key": "secret" }, { ...input, lives: 0 }), 409, {}, { reason: "Too late" });
const problem = await expect(addPet({ "x-key": "secret" }, { kind: "cat", name: "" }), 400, {
  "content-type": "application/problem+json",
});
assert.deepEqual(JSON.parse(problem).errors, [{ in: "body", pointer: "/name", message: "must not be empty" }]);
await expect(addPet({ "x-key": "secret" }, { ...input, name: "x".repeat(10_000) }), 413);

// Parameters, negotiation, versioning and routing.
const trace = "123e4567-e89b-42d3-a456-426614174000";
const seen = { "x-total": "1", "x-seen": `[2,"${trace}","dark"]`, "cache-control": "no-store" };
await expect(send("GET", "/v1/pets?kinds=cat&age[min]=2", { "x-trace": trace, cookie: "theme=dark" }), 200, seen, [
  tom,
]);
await expect(send("GET", "/v1/pets?kinds=cat,dog", { accept: "text/csv" }), 200, {}, "Tom,Rex");
await expect(send("GET", "/v1/pets?limit=0"), 400);
await expect(send("GET", "/v1/pets", { accept: "image/png" }), 406);
await expect(send("GET", "/v1/pets", { "api-version": "2" }), 400);
await expect(send("PATCH", "/v1/pets"), 405, { allow: "GET, HEAD, POST, OPTIONS" });
assert.match(await expect(send("OPTIONS", "/v1/pets"), 200, { allow: "GET, HEAD, POST, OPTIONS" }), /listPets/);
const preflight = { origin: "https://app.example.com", "access-control-request-method": "POST" };
await expect(send("OPTIONS", "/v1/pets", preflight), 204, { "access-control-allow-origin": preflight.origin });
await expect(send("GET", "/v1/pets/"), 308, { location: "/v1/pets" });
await expect(send("GET", "/animals/1"), 308, { location: "/v1/pets/1" });
await expect(send("GET", "/health"), 200, {}, { pets: 2 });
await expect(send("POST", "/v1/donations"), 404);

// Conditional requests and object permissions.
await expect(send("HEAD", "/v1/pets/1"), 200, { etag: '"Tom"' }, "");
await expect(send("GET", "/v1/pets/1", { "if-none-match": '"Tom"' }), 304);
await expect(send("GET", "/v1/pets/9"), 404, {}, { reason: "No such pet for you" });
await expect(send("DELETE", "/v1/pets/1", basic("eve")), 403);
await expect(send("DELETE", "/v1/pets/1", { ...basic("ada"), "if-match": '"Old"' }), 412);
await expect(send("DELETE", "/v1/pets/1", basic("ada")), 204);

// Forms, writeOnly, throttles, files and streams.
await expect(
  send("POST", "/v1/keepers", {}, new URLSearchParams("name=Ada&secret=s&shifts=3")),
  200,
  {},
  { name: "Ada", shifts: 3 },
);
const keeper = { name: "Ada", secret: "s", deputy: { name: "Bo", secret: "t" } };
await expect(
  send("POST", "/v1/keepers", json, JSON.stringify(keeper)),
  200,
  {},
  { name: "Ada", shifts: 5, deputy: { name: "Bo", shifts: 5 } },
);
await expect(send("POST", "/v1/keepers", json, JSON.stringify({ ...keeper, more: 1 })), 400);
await expect(send("POST", "/v1/keepers", json, JSON.stringify(keeper)), 429);
const form = new FormData();
form.set("file", new File(["pixels"], "tom.png", { type: "image/png" }));
form.set("width", "64");
await expect(
  send("PUT", "/v1/pets/2/photo", {}, form),
  200,
  { "content-type": "image/png", "x-width": "64" },
  "pixels",
);
await expect(send("PUT", "/v1/pets/2/photo", { "content-type": "image/png" }, "more pixels"), 200, {}, "more pixels");
const totals = 'event: total\ndata: {"total":1.5}\n\nevent: total\ndata: {"total":3.5}\n\n';
await expect(send("POST", "/v1/weights", { "content-type": "application/jsonl" }, "1.5\n2\n"), 200, {}, totals);
server.close();

// A class for each tag, bigints, an overlay, and errors of the app's own shape.
const money = createMoneyApp({
  views: moneyViews,
  validationStatus: 422,
  formatError: ({ status, title }) => ({ status, body: { error: title } }),
});
const donate = (body: string) =>
  money.fetch(new Request("http://localhost/v1/donations", { method: "POST", headers: json, body }));
await expect(donate('{"cents":4503599627370497}'), 200, {}, '{"cents":9007199254740994}');
await expect(donate('{"cents":99}'), 422, {}, { error: "Unprocessable Content" });

// The test client and the mocks.
const client = createTestClient(createApp(optionsOf()));
const added = await client.as({ id: "grace" }).expect(201, "addPet", { body: input });
const found = await client.call("getPet", { params: { petId: added.body.id } });
assert.equal(found.status === 200 && "born" in found.body && found.body.born, input.born);
assert.equal((await client.expect(401, "removePet", { params: { petId: 1 } })).body.title, "Unauthorized");
const mocked = createApp({
  views: {},
  services: { pets: new Map() },
  notImplemented: mock,
  security: acceptAnyCredential,
});
assert.match((await createTestClient(mocked).expect(200, "getPet", { params: { petId: 1 } })).body.kind, /^(cat|dog)$/);

// What generated modules export, and what the templates added.
const context = { direction: "request", formats: undefined, maxFaults: 10 } as const;
assert.equal(kindRule("cat", context), undefined);
assert.equal(kindRule("cow", context)?.length, 1);
assert.equal(validateAdoptedPayload(tom), undefined);
assert.equal(validateAdoptedPayload({ kind: "dog", id: 1 })?.[0]?.pointer, "/name");
assert.deepEqual(receiveKeeper({ name: "Ada", secret: "s" }, true, context), { name: "Ada", secret: "s", shifts: 5 });
assert.deepEqual(sendKeeper({ name: "Ada", secret: "s" }), { name: "Ada" });
assert.deepEqual([PetsView.path, PetsView.audit, PetsView.alerts], ["/pets", "pets.json", "#keepers"]);
assert.equal(PetsView.operations.addPet.method, "POST");
assert.match(JSON.stringify(description), /"title":"Shelter"/);
assert.match(readFileSync("src/api/docs/list-pets.md", "utf8"), /# GET \/pets \(Shelter 1\)[^]*- limit in query\n/);

console.log("The program ran to its end.");
