/** The examples of docs/transactions.md, idempotency.md and webhooks.md, as one service on real PostgreSQL and Redis. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { examplesOf } from "../../docs/pages.js";
import { until } from "../../runtime/hosts/handlers.js";
import { Project, type Started } from "../hosts/project.js";
import { type Postgres, startPostgres } from "../postgres.js";
import { freePort, start } from "../shell.js";
import { requireTool } from "../tools/tools.js";

const TABLES = `
  create table payments (id serial primary key, cents integer not null, reference text not null unique, is_paid boolean not null);
  create table receipts (payment integer references payments deferrable initially deferred);`;

let project: Project;
let postgres: Postgres;
let redis: ReturnType<typeof start>;
let client;
/** Starting a process costs more than any test, so they are shared. The first of each pair gets killed. */
let servers: Record<string, Started[]>;

beforeAll(async () => {
  project = new Project("module", ["drizzle-orm", "pg", "@types/pg", "ioredis", "standardwebhooks"]);
  cpSync(join(__dirname, "project"), project.folder, { recursive: true });
  project.generate("--undeclared", "drop");
  const examples = ["transactions", "idempotency", "webhooks"].flatMap((page) => examplesOf(`docs/${page}.md`));
  for (const { path, text } of examples)
    project.write(path!, text.replace("export class Pay", "export abstract class Pay"));
  project.compile({ module: "nodenext" });

  postgres = await startPostgres();
  client = new (requireTool("pg").Client)(postgres.url);
  await client.connect();
  await client.query(TABLES + /create table keys.*/.exec(examples.map(({ text }) => text).join())![0]);
  const port = await freePort();
  redis = start(`exec redis-server --bind 127.0.0.1 --port ${port} --save ""`, project.folder);
  await redis.prints(/Ready to accept connections/);

  const startServer = (args: string[], ...env: string[]): Promise<Started> =>
    project.start("env", `DATABASE_URL=${postgres.url}`, ...env, process.execPath, "server.js", ...args);
  const startPair = (...args: string[]) => Promise.all([startServer(args, "DOOMED=1"), startServer(args)]);
  const [drizzle, pg, PostgreSQL, Redis] = await Promise.all([
    startServer(["drizzle"]),
    startServer(["pg"]),
    startPair(),
    startPair("pg", `redis://127.0.0.1:${port}`),
  ]);
  servers = { drizzle: [drizzle], pg: [pg], PostgreSQL, Redis };
});
beforeEach(() => client.query("truncate payments, receipts, keys restart identity"));
afterAll(async () => {
  await Promise.all([project?.remove(), client?.end()]);
  await Promise.all([redis?.end(), postgres?.stop()]);
});

const valueOf = async (text: string): Promise<string> => (await client.query({ text, rowMode: "array" })).rows[0][0];
const urlOf = ({ port }: Started): string => `http://127.0.0.1:${port}/payments`;
const times = (server: Started, text: string): number => server.output().split(text).length - 1;
const stored = (): Promise<string> => valueOf("select string_agg(reference, ',' order by id) from payments");

async function pay(server: Started, reference: string, headers = {}, cents = 5): Promise<number> {
  const reply = await fetch(urlOf(server), {
    method: "POST",
    headers: { authorization: "Bearer ada", "content-type": "application/json", ...headers },
    body: JSON.stringify({ cents, reference }),
  });
  await reply.arrayBuffer();
  return reply.status;
}

describe.each(["drizzle", "pg"])("atomic with %s, on a pool of one", (library) => {
  let server: Started;
  beforeAll(() => void ([server] = servers[library]));

  test.each([
    ["a caught violation", "caught", {}, 500],
    ["a connection that is killed before BEGIN", "begin", { "x-kill": "1" }, 500],
    ["a connection that is killed in a query", "killed", {}, 500],
    ["a connection that is killed between queries", "idle", {}, 500],
    ["a failed commit", "deferred", {}, 500],
    ["a deadline", "late", { "x-seconds": "0.5" }, 503],
  ])("%s stores nothing, sends nothing, and gives the connection back", async (_, reference, headers, status) => {
    expect(await pay(server, reference, headers)).toBe(status);
    expect(await pay(server, `after ${reference}`)).toBe(201);
    await until(() => times(server, `receipt after ${reference};`));
    expect([await stored(), times(server, `receipt ${reference};`)]).toEqual([`after ${reference}`, 0]);
  });

  test("requests that query after their handler and after their commit all get through", async () => {
    const statuses = await Promise.all(Array.from({ length: 20 }, (_, index) => pay(server, `many ${index}`)));
    expect(statuses).toEqual(Array(20).fill(201));
    await until(() => times(server, "receipt many") === 20);
  });
});

describe("the documented service", () => {
  let server: Started;
  beforeAll(() => void ([server] = servers["PostgreSQL"]));

  test("keeps a decline with its key, so a retry charges nothing", async () => {
    const decline = () => pay(server, "big", { "idempotency-key": "a" }, 5000);
    expect([await decline(), await decline(), await stored()]).toEqual([402, 402, "big"]);
    expect(times(server, "charging 5000;")).toBe(1);
  });

  test("answers a duplicate with 409 and NUL with 400, and logs neither", async () => {
    const key = { "idempotency-key": "b" };
    expect([await pay(server, "a"), await pay(server, "a", key), await pay(server, "\0")]).toEqual([201, 409, 400]);
    expect(await valueOf("select count(*) from keys where record like '%It exists%'")).toBe("1");
    expect(server.output()).not.toContain("failed");
  });

  test("pages through every row once", async () => {
    await client.query("insert into payments select n, n, n, true from generate_series(1, 25) n");
    const ids: number[] = [];
    for (let query: string | null = ""; query !== null;) {
      const { items, next } = await (await fetch(urlOf(server) + query)).json();
      ids.push(...items.map(({ id }: { id: number }) => id));
      query = next && `?cursor=${next}`;
    }
    expect(ids).toEqual(Array.from({ length: 25 }, (_, index) => 25 - index));
  });

  test("takes a webhook that is signed with its secret, and no other", async () => {
    const script = `
      import { paymentMadePayloadSchema } from "./dist/api/webhooks/payment-made.js";
      import { SECRET } from "./dist/app.js";
      import { deliver } from "./dist/webhooks.js";
      const body = paymentMadePayloadSchema.stringify({ id: 1, cents: 5, reference: "Grüße" });
      for (const secret of [btoa("another"), SECRET]) console.log((await deliver("${urlOf(server)}", secret, "1", body)).status);`;
    expect(project.run(process.execPath, "--input-type=module", "-e", script)).toBe("401\n201\n");
    expect(await pay(server, "forged", { authorization: "", "webhook-signature": "v1,!" })).toBe(401);
  });
});

describe.each(["PostgreSQL", "Redis"])("two processes that keep their keys in %s", (store) => {
  test("get one key 50 times at once, and do the work once", async () => {
    const pair = servers[store];
    const key = { "idempotency-key": "burst" };
    const burst = () => Promise.all(Array.from({ length: 50 }, (_, index) => pay(pair[index % 2], "once", key, 6)));
    expect(new Set(await burst())).toEqual(new Set([201, 409]));
    expect(await burst()).toEqual(Array(50).fill(201));
    expect([await stored(), times(pair[0], "charging 6;") + times(pair[1], "charging 6;")]).toEqual(["once", 1]);
  });

  test("hold a key while its process lives, and free it when that is killed", async () => {
    const [doomed, survivor] = servers[store];
    const retry = () => pay(survivor, "again", { "idempotency-key": "kill" }, 7);
    const lost = pay(doomed, "again", { "idempotency-key": "kill" }, 7).catch(() => "cut");
    await until(() => times(doomed, "charging 7;"));
    // Longer than the lease, which must have been renewed.
    if (store === "Redis") await sleep(2500);
    expect(await retry()).toBe(409);

    await doomed.stop();
    let status = await retry();
    for (let tries = 0; status === 409 && tries < 100; tries++) status = await sleep(100).then(retry);
    expect([await lost, status, await stored()]).toEqual(["cut", 201, "again"]);
  });
});

test("while Redis is silent, a request with a key gets 503 and no work is done", async () => {
  const [, server] = servers["Redis"];
  redis.child.kill("SIGSTOP");
  try {
    expect([await pay(server, "keyed", { "idempotency-key": "c" }), await pay(server, "plain")]).toEqual([503, 201]);
  } finally {
    redis.child.kill("SIGCONT");
  }
  expect(await stored()).toBe("plain");
});
