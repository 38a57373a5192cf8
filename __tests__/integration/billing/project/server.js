// Serves the documented app, or with arguments one on a pool of one, whose handler does what the payment's reference says.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { deadline, idempotency } from "@viewsmith/runtime";
import { atomic } from "@viewsmith/runtime/atomic";
import { serve } from "@viewsmith/runtime/node";
import { sql } from "drizzle-orm";
import { createApp } from "./dist/api/index.js";
import { createBilling } from "./dist/app.js";
import * as documented from "./dist/database.js";

const [library, redisUrl] = process.argv.slice(2);
const { pool } = documented;
const KILL = "select pg_terminate_backend(pg_backend_pid())";

/** A charge of 6 cents is slow, and one of 7 never ends in a process that is to be killed. */
async function charge(cents) {
  console.log(`charging ${cents};`);
  if (cents === 6) await sleep(300);
  if (cents === 7 && process.env.DOOMED) await sleep(600_000);
  return cents < 1000;
}

function plainPg() {
  const db = atomic(async (work) => {
    const client = await pool.connect();
    try {
      await client.query("begin");
      await work(client);
      await client.query("commit");
    } catch (error) {
      await client.query("rollback").catch(() => {});
      throw error;
    } finally {
      client.release();
    }
  });
  return { db, run: (text) => (db.current() ?? pool).query(text) };
}

async function redisKeys() {
  const [{ redisIdempotencyStore }, { Redis }] = [await import("@viewsmith/runtime/redis"), await import("ioredis")];
  return { store: redisIdempotencyStore(new Redis(redisUrl)), leaseSeconds: 2 };
}

/** The statement is queued on the connection ahead of BEGIN. */
function killsBeforeBegin(request, next) {
  if (request.header("x-kill")) pool.once("acquire", (client) => client.query(KILL).catch(() => {}));
  return next();
}

function scripted(keys) {
  const drizzle = { db: documented.db, run: (text) => documented.tx().execute(sql.raw(text)) };
  const { db, run } = library === "pg" ? plainPg() : drizzle;
  const insert = (reference) =>
    run(`insert into payments (cents, reference, is_paid) values (5, '${reference}', true)`);
  const ignore = () => {};
  const scripts = {
    caught: () => insert("caught").catch(ignore),
    killed: () => run(KILL).catch(ignore),
    async idle() {
      await run("set local idle_in_transaction_session_timeout = 10");
      await sleep(200);
    },
    deferred: () => run("insert into receipts values (-1)"),
    late: (signal) => signal.aborted || once(signal, "abort").then(() => sleep(50)),
  };
  const readsAfterwards = async (_, next) => {
    const reply = await next();
    if (reply.status < 400) await run("select 1").catch(ignore);
    return reply;
  };

  pool.options.max = 1;
  return createApp({
    security: () => ({ user: "ada" }),
    middleware: keys
      ? [idempotency(keys), db.middleware]
      : [
          (request, next) => deadline({ seconds: Number(request.header("x-seconds") ?? 60) })(request, next),
          killsBeforeBegin,
          db.middleware,
          readsAfterwards,
        ],
    async notImplemented({ body, signal }) {
      await insert(body.reference);
      await charge(body.cents);
      await scripts[body.reference]?.(signal);
      db.afterCommit(() => run("select 1").then(() => console.log(`receipt ${body.reference};`)));
      return { status: 201, body: { id: 1, ...body } };
    },
  });
}

const app = library
  ? scripted(redisUrl && (await redisKeys()))
  : createBilling({ charge, sendReceipt: (id) => console.log(`receipt ${id};`) });
console.log(JSON.stringify({ port: (await serve(app, { port: 0 })).port }));
