/** Uses what is new since 0.2.0, all in one service. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { around, Conflict, csrf, idempotency, pendingWork, refuseNul, throttle } from "@viewsmith/runtime";
import { acceptAnyCredential, echo } from "@viewsmith/runtime/mock";
import { serve } from "@viewsmith/runtime/node";
import { createApp } from "./api/index.js";
import { chargeSchema } from "./api/schemas/charge.js";
import { validateRules } from "./api/schemas/rules.js";
import { chargedPayloadSchema } from "./api/webhooks/charged.js";
import { addCharge, createClient, expectStatus } from "./client/index.js";
import { createApp as createPlainApp } from "./plain/api/index.js";
import { sendCharge } from "./plain/api/schemas/charge.js";
import { db, log, rows } from "./store.js";
import { ChargesView } from "./views/charges.js";
import { views } from "./views/index.js";

const undeclared: string[] = [];
const app = createApp({
  views,
  security: { token: ({ credential }) => ({ user: { id: credential } }) },
  middleware: [csrf(), refuseNul(), db.middleware, idempotency(), around((_request, next) => next())],
  throttles: [throttle({ limit: () => 50, seconds: 60, headers: true })],
  mapError: (error) => (error instanceof RangeError ? new Conflict() : undefined),
  onUndeclared: ({ part, pointer }) => undeclared.push(`${part} ${pointer}`),
});
const server = await serve(app, { port: 0, host: "127.0.0.1", drain: 0 });
const clientOf = (token: string) => createClient({ baseUrl: server.url, credentials: { token } });
const get = (path: string, accept = "*/*") =>
  fetch(server.url + path, { headers: { accept, authorization: "Bearer ada" } });

// One key, one charge, written without its null, its secret and its private column.
const body = { cents: 500, source: { kind: "Card" as const, number: "4242" } };
const headers = { "idempotency-key": "5f0c7c1e-6b1a-4c57-9d0e-0a8f3f1d2b44" };
const first = await expectStatus(201, addCharge(clientOf("clerk"), { body, headers }));
const second = await expectStatus(201, addCharge(clientOf("clerk"), { body, headers }));
const sent = { id: 1, cents: 500, at: new Date(0), currency: "EUR", source: { kind: "Card" } };
assert.deepEqual([first.body, second.body, rows.length], [sent, sent, 1]);
assert.equal(second.response.headers.get("idempotent-replayed"), "true");
assert.match(first.response.headers.get("ratelimit")!, /r=49/);
await pendingWork(app);
assert.deepEqual([log.slice(0, 2), undeclared], [["commit", "mail"], ["reply 201 /tenant"]]);

// A preset's guard, `mapError` and `csrf`.
await assert.rejects(expectStatus(201, addCharge(clientOf("eve"), { body })), { status: 403 });
assert.equal((await addCharge(clientOf("clerk"), { body: { ...body, note: "again" } })).status, 409);
const foreign = await fetch(`${server.url}/charges`, { method: "POST", headers: { "sec-fetch-site": "cross-site" } });
assert.equal(foreign.status, 403);

// A media type's parameter chooses the schema, and so does an event's type.
assert.deepEqual(await (await get("/charges", "application/json; version=2")).json(), [{ id: 1 }]);
assert.deepEqual(await (await get("/charges?at[gte]=2030-01-01T00:00:00Z")).json(), []);
assert.match(await (await get("/events")).text(), /data: \{"id":1\}\n/);
await server.close();

// Schemas outside HTTP, with the rarer keywords.
assert.deepEqual(chargeSchema.parse(JSON.parse(chargedPayloadSchema.stringify(rows[0]!))), sent);
assert.equal(validateRules({ tags: ["a"], name: "ada", limit: null, extra: { on: true }, owner: 1 }), undefined);
const faults = validateRules({ tags: ["b", "b"], limit: 1, extra: { long: true } });
assert.deepEqual(faults?.map(({ pointer }) => pointer).sort(), ["/extra/long", "/name", "/tags", "/tags/1"]);

// Without options, in a second API.
const plain = createPlainApp({ views: {}, notImplemented: echo, security: acceptAnyCredential });
const init = { method: "POST", headers: { authorization: "Bearer a", "content-type": "application/json" } };
assert.equal((await plain.fetch(new Request("http://localhost/charges", { ...init, body: "{}" }))).status, 400);
assert.deepEqual(sendCharge({ ...body, more: 1 }), { cents: 500, source: { kind: "Card" }, more: 1 });

// What the preset and the project's templates added.
assert.deepEqual([ChargesView.audit, ChargesView.team], ["CHARGES", "till"]);
assert.match(readFileSync("src/client/tags/charges.md", "utf8"), /# CHARGES\n- \w+\n- \w+/);

console.log("The program ran to its end.");
