import { Conflict, deadline, HttpError, idempotency, pendingWork } from "@viewsmith/runtime";
import { atomic } from "@viewsmith/runtime/atomic";
import { ok, statusOf } from "../project.js";
import { gate, logged, logger, pause, pay, shop } from "./shop.js";

let appOf, bases, log, failures;
beforeAll(async () => ({ appOf, bases } = await shop()));
beforeEach(() => {
  jest.clearAllMocks();
  [log, failures] = [[], {}];
});

/** Fails once at each statement that is named in `failures`. */
function send(statement) {
  const failure = failures[statement];
  delete failures[statement];
  if (failure) throw failure;
  if (statement !== "select 1") log.push(statement);
}

const database = (options) =>
  atomic(async (work, { body }) => {
    send("BEGIN");
    try {
      await work({ query: async (sql) => send(sql), toString: () => `tx${body?.cents}` });
      send("COMMIT");
    } catch (error) {
      send("ROLLBACK");
      throw error;
    }
  }, options);

async function outcomeOf(app, request) {
  const { status } = await pay(app, request);
  await pendingWork(app);
  return `${status}: ${log.splice(0).join(", ")}`;
}

test("all that runs between BEGIN and COMMIT sees the transaction, and nothing else does", async () => {
  const db = database();
  const see = (place) => log.push(`${place} ${db.current()}`);
  class Payments extends bases["/payments"] {
    setup = () => void see("setup");
    post(request) {
      see("handler");
      db.afterCommit(() => see("mail"));
      request.waitUntil(pause(5).then(() => see("late")));
      return ok();
    }
    finalize = (reply) => (see("finalize"), reply);
  }
  const inner = (_, next) => next().finally(() => see("inner"));
  const app = appOf([db.middleware, inner, db.middleware], ok, { views: { "/payments": Payments } });
  expect(await outcomeOf(app)).toBe(
    "200: setup undefined, BEGIN, handler tx5, finalize tx5, inner tx5, COMMIT, mail undefined, late undefined",
  );
});

test("concurrent requests each see their own", async () => {
  const db = database();
  const app = appOf([db.middleware], ({ body }) => pause(5 - body.cents).then(() => ok(`${db.current()}`)));
  const replies = await Promise.all([1, 2, 3].map((cents) => pay(app, { json: { cents } })));
  expect(replies.map(({ body }) => body)).toEqual(["tx1", "tx2", "tx3"]);
});

const returns = (status) => () => ({ status });
const throws = (error) => () => Promise.reject(error);

test.each([
  ["a returned 402", returns(402), {}, {}, "402: BEGIN, COMMIT, mail"],
  ["a thrown 402", throws(new HttpError(402)), {}, {}, "402: BEGIN, ROLLBACK"],
  ["a returned 502", returns(502), {}, {}, "502: BEGIN, ROLLBACK"],
  ["a commitIf that refuses", returns(402), { commitIf: ({ status }) => status < 400 }, {}, "402: BEGIN, ROLLBACK"],
  ["a commitIf that agrees", throws(new HttpError(402)), { commitIf: () => true }, {}, "402: BEGIN, COMMIT, mail"],
  ["a commitIf that is async", returns(201), { commitIf: async () => false }, {}, "500: BEGIN, ROLLBACK"],
  ["no need of one", returns(201), { when: ({ user }) => user.id !== "ada" }, {}, "201: mail"],
  ["a failed BEGIN", returns(201), {}, { BEGIN: new Error() }, "500: "],
  ["a failed COMMIT", returns(201), {}, { COMMIT: new Error() }, "500: BEGIN, ROLLBACK"],
  ["a failed COMMIT that is mapped", returns(201), {}, { COMMIT: "deferred" }, "409: BEGIN, ROLLBACK"],
  ["a success in a failed transaction", returns(201), {}, { "select 1": new Error() }, "500: BEGIN, ROLLBACK"],
  ["a refusal in a failed transaction", returns(409), {}, { "select 1": new Error() }, "409: BEGIN, ROLLBACK"],
  ["a verify that rejects", returns(201), { verify: throws(new Error()) }, {}, "500: BEGIN, ROLLBACK"],
])("%s", async (_, handler, options, planned, wanted) => {
  const db = database(options);
  failures = planned;
  const mapError = (error) => (error === "deferred" ? new Conflict() : undefined);
  const app = appOf([db.middleware], () => (db.afterCommit(() => log.push("mail")), handler()), { mapError });
  expect(await outcomeOf(app)).toBe(wanted);
  expect(logged()).toHaveLength(Number(wanted.startsWith("500")));
});

test("a read and a refused request begin none", async () => {
  const app = appOf([database().middleware], () => ok());
  expect(await statusOf(app, "GET /payments")).toBe(200);
  expect(await outcomeOf(app, { json: [] })).toBe("400: ");
});

test("a deadline rolls back whatever commitIf says", async () => {
  const db = database({ commitIf: () => true });
  const slow = gate();
  const app = appOf([deadline({ seconds: 0.05 }), db.middleware], () => slow.then(() => ok()));
  expect((await pay(app)).status).toBe(503);
  slow.open();
  await pause(10);
  expect(log).toEqual(["BEGIN", "ROLLBACK"]);
});

test("a failure after the commit is logged, and the rest still runs", async () => {
  const db = database();
  const app = appOf([db.middleware], () => {
    db.afterCommit(() => JSON.parse("mail"));
    db.afterCommit(() => log.push("event"));
    return ok();
  });
  expect(await outcomeOf(app)).toBe("200: BEGIN, COMMIT, event");
  expect(logged()).toHaveLength(1);
});

test("warns once of a transaction that it cannot verify", async () => {
  const app = appOf([atomic((work) => work("tx")).middleware], () => ok());
  await Promise.all([pay(app), pay(app)]);
  expect(logger.warn.mock.calls).toEqual([[expect.anything(), expect.stringContaining("`verify`")]]);
});

describe("with idempotency", () => {
  test.each(["inside", "outside"])("%s it, a success that was not committed is not replayed", async (place) => {
    const layers = [database().middleware, idempotency()];
    const app = appOf(place === "inside" ? layers : layers.reverse(), () => (log.push("work"), ok()));
    failures = { COMMIT: new Error() };
    expect(await outcomeOf(app)).toBe("500: BEGIN, work, ROLLBACK");
    expect(await outcomeOf(app)).toBe("200: BEGIN, work, COMMIT");
    expect(await outcomeOf(app)).toMatch(/^200: (BEGIN, COMMIT)?$/);
  });

  test("a thrown decline is rolled back, and still replayed", async () => {
    const handler = jest.fn(throws(new HttpError(402)));
    const app = appOf([database().middleware, idempotency()], handler);
    expect([(await pay(app)).status, (await pay(app)).status, handler.mock.calls.length]).toEqual([402, 402, 1]);
  });

  test("a transactional store saves before COMMIT, and its failure undoes the work", async () => {
    const db = database();
    const store = { isTransactional: true, claim: () => "claimed", save: () => send(`save ${db.current()}`) };
    const app = appOf([db.middleware, idempotency({ store })], () => ok());
    expect(await outcomeOf(app)).toBe("200: BEGIN, save tx5, COMMIT");
    failures = { "save tx5": new Error() };
    expect(await outcomeOf(app)).toBe("500: BEGIN, ROLLBACK");
    const declining = appOf([db.middleware, idempotency({ store })], throws(new HttpError(402)));
    expect(await outcomeOf(declining)).toBe("402: BEGIN, ROLLBACK, BEGIN, save tx5, COMMIT");
    expect(await outcomeOf(appOf([idempotency({ store }), db.middleware], () => ok()))).toBe("500: ");
    expect(logged().at(-1)).toContain("after atomic's middleware");
  });
});
