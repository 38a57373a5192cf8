/** Uses the options that are new since 0.1.0, all in one service. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { pendingWork } from "@viewsmith/runtime";
import { acceptAnyCredential, echo } from "@viewsmith/runtime/mock";
import { serve } from "@viewsmith/runtime/node";
import { createTestClient } from "@viewsmith/runtime/testing";
import { bidSchema } from "./api/schemas/bid.js";
import { stateValues } from "./api/schemas/index.js";
import { validateLot } from "./api/schemas/lot.js";
import { app, store } from "./app.js";
import { addLot, addPhoto, createClient, expectStatus, getLot, ReplyError, streamBids } from "./client/index.js";
import { getLotKey } from "./client/operations/get-lot.js";
import { createApp as createStrictApp } from "./strict/api/index.js";

const server = await serve(app, { port: 0, host: "127.0.0.1" });
const clientOf = (token: string) => createClient({ baseUrl: server.url, credentials: { token } });
const [ada, eve] = [clientOf("ada"), clientOf("eve")];
const [id, ends] = [2n ** 60n, new Date("2030-01-02T03:04:05.678Z")];

// Only what is declared crosses, with dates, bigints and a codec.
const body = { title: "Vase", ends, reserve: 999, seller: "eve" };
const added = await expectStatus(201, addLot(ada, { body }));
assert.deepEqual([added.body, added.headers.location], [{ id, title: "Vase", ends }, `/v2/lots/${id}`]);
await pendingWork(app);
assert.deepEqual(store, { rows: [{ ...body, id, seller: "ada" }], log: ["audit true"] });

// An object's permissions, errors of the description's shape, and a transaction that rolls back.
const refused = await getLot(eve, { params: { lotId: id } });
assert.deepEqual([refused.status, refused.body, store.log.at(-1)], [403, { reason: "Forbidden" }, "rollback"]);
await assert.rejects(expectStatus(200, getLot(ada, { params: { lotId: 1n } })), ReplyError);
const tester = createTestClient(app, { validateErrors: "all" }).as({ id: "ada" });
assert.deepEqual((await tester.expect(200, "getLot", { params: { lotId: id } })).body.ends, ends);
assert.equal((await fetch(`${server.url}/v2/lots/export`)).status, 404);

// Streams and files.
const bids = [];
for await (const bid of (await streamBids(ada, { query: { since: ends } })).body) bids.push(bid);
assert.deepEqual(bids, [{ at: ends, price: 1250 }]);
const { response } = await addPhoto(ada, { body: { file: new File(["pixels"], "vase’s.png") } });
assert.equal(await response.text(), "pixels");
assert.match(response.headers.get("content-disposition")!, /filename\*=UTF-8''vase%E2%80%99s\.png/i);
await server.close();

// `refuse`, in a second API.
const strict = createStrictApp({ views: {}, notImplemented: echo, security: acceptAnyCredential });
const headers = { authorization: "Bearer ada", "content-type": "application/json" };
const sent = JSON.stringify({ title: "Vase", ends, seller: "eve" });
const answer = await strict.fetch(new Request("http://localhost/v2/lots", { method: "POST", headers, body: sent }));
assert.deepEqual([answer.status, strict.api.title], [400, "Strict"]);
assert.match(await answer.text(), /"pointer":"\/seller"/);

// What generated modules export, and what the templates added.
assert.deepEqual(bidSchema.parse({ at: ends.toISOString(), price: "12.50" }), bids[0]);
assert.equal(bidSchema.input.safeParse({}).ok, false);
assert.equal(validateLot({ title: "Vase", ends: "soon" })?.[0]?.pointer, "/ends");
assert.deepEqual([stateValues, getLotKey], [["open", "sold"], "getLot"]);
assert.match(
  readFileSync("src/api/docs/lot.md", "utf8"),
  /# Lot \(MIT\)[^]*- title, required, up to 40\n- state, one of \["open","sold"\]/,
);

console.log("The program ran to its end.");
