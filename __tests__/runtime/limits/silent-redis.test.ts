import { redisIdempotencyStore, redisStore } from "@viewsmith/runtime/redis";

/** What ioredis is while its server is frozen: ready, and keeping each command. */
function silentStore() {
  const waiting = [];
  const rlflxIncr = () => new Promise((resolve, reject) => waiting.push({ resolve, reject }));
  const logger = { error: jest.fn() };
  const store = redisStore({ status: "ready", defineCommand() {}, rlflxIncr, multi: () => ({}) }, { logger });
  const count = async (times) => {
    const tallies = Promise.all(Array.from({ length: times }, () => store.increment("key", 600)));
    await jest.advanceTimersByTimeAsync(500);
    return tallies;
  };
  return { store, waiting, logger, count };
}

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

test("a silent Redis gets no more commands but a rare one, and no request waits for it", async () => {
  const { store, waiting, logger, count } = silentStore();
  await count(10);
  expect(await store.increment("key", 600)).toMatchObject({ count: 11 });
  expect(waiting).toHaveLength(10);

  // Two minutes: tries after 1, 3, 7, 15, 31, 61 and 91 seconds.
  for (let round = 0; round < 240; round++) await count(10);
  expect(waiting).toHaveLength(17);
  expect(logger.error).toHaveBeenCalledTimes(1);
});

test.each([
  ["a late answer", ({ resolve }) => resolve([1, 600_000])],
  ["a closed connection", ({ reject }) => reject(new Error("Connection is closed."))],
])("after %s Redis is asked again at once", async (_name, settle) => {
  const { waiting, count } = silentStore();
  await count(1);
  settle(waiting.pop());
  await jest.advanceTimersByTimeAsync(0);
  await count(5);
  expect(waiting).toHaveLength(5);
});

describe("an idempotency key", () => {
  /** Answers the first commands, and then none. `sent` has what each does, and for which owner. */
  function keyStore(answers) {
    const sent = [];
    async function call(_command, script, _count, _key, owner) {
      sent.push(`${script.includes("DEL") ? "release" : "claim"} ${owner.at(-1)}`);
      return sent.length <= answers ? null : new Promise(() => {});
    }
    return { sent, store: redisIdempotencyStore({ call }, { logger: { error() {} } }) };
  }
  const expectRefusal = (pending) =>
    Promise.all([expect(pending).rejects.toMatchObject({ status: 503 }), jest.advanceTimersByTimeAsync(2000)]);

  test("is freed behind a claim that timed out, so that the retry is not told that it is busy", async () => {
    const { sent, store } = keyStore(0);
    await expectRefusal(store.claim("key", "a", 30));
    await expectRefusal(store.claim("key", "b", 30));
    expect(sent).toEqual(["claim a", "release a"]);
  });

  test("is kept when a renewal times out, and freed when its request fails during the silence", async () => {
    const { sent, store } = keyStore(1);
    expect(await store.claim("key", "a", 30)).toBe("claimed");
    await expectRefusal(store.claim("key", "a", 30));
    expect(sent).toEqual(["claim a", "claim a"]);
    await expectRefusal(store.release("key", "a"));
    expect(sent.at(-1)).toBe("release a");
  });
});
