/** Two server processes that count in one real Redis, set up as docs/security.md shows. */
import { example, read } from "../docs/pages.js";
import { until } from "../runtime/hosts/handlers.js";
import { Project } from "./hosts/project.js";
import { freePort, start, type Started } from "./shell.js";

const LIMIT = 25;

/** Without an argument it counts in the documented store, and else in one with that `whenDown`. */
const SERVER = `
import { once } from "node:events";
import { throttle, throttleLogins } from "@viewsmith/runtime";
import { serve } from "@viewsmith/runtime/node";
import { redisStore } from "@viewsmith/runtime/redis";
import { createApp } from "./dist/api/index.js";
import { redis, throttleStore } from "./src/redis-store.js";

const whenDown = process.argv[2];
const app = createApp({
  notImplemented: () => ({ status: 204 }),
  security: { token: () => undefined },
  throttles: [throttle({ limit: ${LIMIT}, seconds: 600, by: (request) => request.header("x-client") })],
  loginThrottle: throttleLogins({ limit: ${LIMIT}, seconds: 600 }),
  throttleStore: whenDown ? redisStore(redis, { whenDown, timeoutMs: 10_000 }) : throttleStore,
});
redis.on("ready", () => console.log("Redis is ready")).on("close", () => console.log("Redis is gone"));
await once(redis, "ready");
console.log(JSON.stringify({ port: (await serve(app, { port: 0 })).port }));
`;

type Server = Awaited<ReturnType<Project["start"]>>;

let project: Project;
let port: number;
let redis: Started;
let clients = 0;

async function startRedis(): Promise<void> {
  redis = start(`exec redis-server --bind 127.0.0.1 --port ${port} --save ""`, project.folder);
  await redis.prints(/Ready to accept connections/);
}

const startServer = (whenDown = ""): Promise<Server> =>
  project.start("env", `REDIS_URL=redis://127.0.0.1:${port}`, process.execPath, "server.js", whenDown);

const times = (server: Server, text: string): number => server.output().split(text).length - 1;

/** Sends as many requests to each server at once, as one new client, and counts the statuses. */
async function burst(servers: Server[], each: number, init: RequestInit = {}): Promise<Record<number, number>> {
  const headers = { "x-client": String(++clients), ...init.headers };
  const sent = servers.flatMap((server) =>
    Array.from({ length: each }, () => {
      const guess = { authorization: `Bearer ${crypto.randomUUID()}` };
      return fetch(`http://127.0.0.1:${server.port}/notes/1`, { ...init, headers: { ...headers, ...guess } });
    }),
  );
  const counts: Record<number, number> = {};
  for (const reply of await Promise.all(sent)) {
    await reply.arrayBuffer();
    counts[reply.status] = (counts[reply.status] ?? 0) + 1;
    if (reply.status === 429) expect(Number(reply.headers.get("retry-after"))).toBeGreaterThan(300);
  }
  return counts;
}

beforeAll(async () => {
  project = new Project("module", ["ioredis"]);
  project.write("openapi.yaml", read("samples/notes/openapi.yaml"));
  project.generate();
  project.compile({ module: "nodenext" });
  project.write("src/redis-store.js", example("docs/security.md", "src/redis-store.js"));
  project.write("server.js", SERVER);
  port = await freePort();
  await startRedis();
});

afterAll(async () => {
  await redis?.end();
  await project?.remove();
});

test("two processes admit exactly the limit of a burst, and of wrong credentials", async () => {
  const servers = await Promise.all([startServer("refuse"), startServer("refuse")]);
  expect(await burst(servers, 100)).toEqual({ 204: LIMIT, 429: 200 - LIMIT });
  const guesses = await burst(servers, 100, { method: "DELETE" });
  expect(guesses).toEqual({ 401: LIMIT, 429: 200 - LIMIT });
});

test("while Redis is stopped each store does as it is told, and shares its counts again afterwards", async () => {
  const servers = await Promise.all(["", "", "admit", "refuse"].map(startServer));
  const [first, second, admitting, refusing] = servers as [Server, Server, Server, Server];
  await redis.end();
  await until(() => servers.every((server) => times(server, "Redis is gone") > 0));

  expect(await burst([first, second], 40)).toEqual({ 204: 2 * LIMIT, 429: 80 - 2 * LIMIT });
  expect(await burst([admitting], 40)).toEqual({ 204: 40 });
  expect(await burst([refusing], 40)).toEqual({ 503: 40 });
  await until(() => servers.every((server) => times(server, "cannot reach Redis") > 0));
  expect(servers.map((server) => times(server, "cannot reach Redis"))).toEqual([1, 1, 1, 1]);

  await startRedis();
  await until(() => servers.every((server) => times(server, "Redis is ready") === 2));
  expect(await burst([admitting, refusing], 40)).toEqual({ 204: LIMIT, 429: 80 - LIMIT });
});

test("a client with lazyConnect is connected by the first requests, which are all counted in Redis", () => {
  const script = `
    import { redisStore } from "@viewsmith/runtime/redis";
    import { Redis } from "ioredis";
    const redis = new Redis(${port}, "127.0.0.1", { lazyConnect: true });
    const store = redisStore(redis, { whenDown: "refuse", timeoutMs: 10_000 });
    const before = redis.status;
    const tallies = await Promise.all([1, 2, 3].map(() => store.increment("lazy", 60)));
    console.log(before, tallies.map(({ count }) => count).join());
    redis.disconnect();`;
  expect(project.run(process.execPath, "--input-type=module", "-e", script)).toBe("wait 1,2,3\n");
});

test("a frozen Redis counts as down, is asked no more, and counts again once it answers", async () => {
  const server = await startServer();
  const redisCli = (...words: string[]): string => project.run("redis-cli", "-p", String(port), ...words);
  const counted = (): number => Number(/cmdstat_incrby:calls=(\d+)/.exec(redisCli("info", "commandstats"))?.[1] ?? 0);
  await burst([server], 1);
  redisCli("config", "resetstat");
  redis.child.kill("SIGSTOP");
  try {
    expect(await burst([server], 40)).toEqual({ 204: LIMIT, 429: 40 - LIMIT });
    await until(() => server.output().includes("no answer within 500 ms"));
    for (let round = 0; round < 10; round++) expect(await burst([server], 40)).toEqual({ 204: LIMIT, 429: 40 - LIMIT });
  } finally {
    redis.child.kill("SIGCONT");
  }
  await until(() => counted() > 0);
  const waited = counted();
  expect(waited).toBeLessThan(50);
  await burst([server], 1);
  await burst([server], 10);
  expect(counted()).toBeGreaterThanOrEqual(waited + 10);
  expect(times(server, "cannot reach Redis")).toBe(1);
});
