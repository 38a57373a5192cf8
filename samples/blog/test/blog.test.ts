import { createTestClient } from "@viewsmith/runtime/testing";
import type { Author } from "../src/api/schemas/index.js";
import { createBlog } from "../src/app.js";
import { connectToServer, type Database, openEmbedded } from "../src/store/database.js";
import { Posts } from "../src/store/posts.js";

const PASSWORD = "correct horse battery";
const PNG = Uint8Array.from(Buffer.from("89504e470d0a1a0a0000000d", "hex"));

let database: Database;
let ada: Author;
let bob: Author;
let anyone: ReturnType<typeof newClient>;

const newClient = () => createTestClient(createBlog(database));
const basic = (name: string, password: string) => ({ authorization: `Basic ${btoa(`${name}:${password}`)}` });
const signUp = async (name: string) =>
  (await newClient().expect(201, "createAccount", { body: { name, password: PASSWORD } })).body;

async function publish(title = "Hello") {
  const { body, headers } = await anyone
    .as(ada)
    .expect(201, "createPost", { body: { title, subtitle: "Sub", text: "Hi" } });
  return { params: { postId: body.id }, headers: { "if-match": headers.get("etag")! } };
}

beforeAll(async () => {
  // Not DATABASE_URL: the tests empty the tables.
  const url = process.env["TEST_DATABASE_URL"];
  database = await (url ? connectToServer(url) : openEmbedded());
  await database.query("truncate accounts cascade");
  [ada, bob] = [await signUp("ada"), await signUp("bob")];
});
beforeEach(async () => {
  await database.query("truncate posts cascade");
  anyone = newClient();
});
afterAll(() => database.close());

test("an account never shows its password, and a name is given once", async () => {
  expect(ada).toEqual({ id: expect.any(Number), name: "ada" });
  await anyone.expect(409, "createAccount", { body: { name: "ada", password: PASSWORD } });
});

test("rows go into replies as they are, and their private columns stay in", async () => {
  const { params } = await publish();
  const row = await new Posts(database).find(params.postId);
  expect(row).toMatchObject({ version: 1, author_id: ada.id, author: { password_hash: expect.any(String) } });

  const post = {
    id: params.postId,
    author: ada,
    createdAt: row!.createdAt,
    title: "Hello",
    subtitle: "Sub",
    text: "Hi",
  };
  const sent = JSON.parse(JSON.stringify(post)) as unknown;
  // Not through the test client, which might itself leave something out.
  const get = (path: string) => createBlog(database).fetch(new Request(`http://localhost${path}`));
  expect(await (await get(`/posts/${params.postId}`)).json()).toEqual(sent);
  expect(await (await get("/posts")).json()).toEqual({ items: [sent], next: null });

  await anyone.as(bob).expect(201, "createComment", { params, body: { text: "Hi" } });
  expect(await (await get(`/posts/${params.postId}/comments`)).json()).toEqual({
    items: [{ id: expect.any(Number), author: bob, createdAt: expect.any(String), text: "Hi" }],
    next: null,
  });
  const { body } = await anyone.expect(200, "streamPosts", { headers: { "last-event-id": params.postId - 1 } });
  for await (const { data } of body) return expect(data).toEqual(post);
});

test("a password buys a token, which is good until it expires", async () => {
  await anyone.expect(401, "createToken", { headers: basic("ada", "wrong") });
  await anyone.expect(400, "createToken", { headers: basic("a\0", PASSWORD) });
  const { body } = await anyone.expect(201, "createToken", { headers: basic("ada", PASSWORD) });

  const call = { headers: { authorization: `Bearer ${body.token}` }, body: { title: "Mine", text: "Hi" } };
  expect((await anyone.expect(201, "createPost", call)).body.author).toEqual(ada);
  await database.query("update tokens set expires_at = now() - interval '1 second'");
  await anyone.expect(401, "createPost", call);
});

test("guessing tokens is throttled", async () => {
  const guess = () =>
    anyone.call("deletePost", { params: { postId: 1 }, headers: { authorization: `Bearer ${crypto.randomUUID()}` } });
  for (let count = 0; count < 10; count++) expect((await guess()).status).toBe(401);
  expect((await guess()).status).toBe(429);
});

test("posts come in pages, newest first", async () => {
  for (const title of ["1", "2", "3", "4"]) await publish(title);
  const first = await anyone.expect(200, "listPosts", { query: { limit: 2 } });
  const second = await anyone.expect(200, "listPosts", { query: { limit: 2, cursor: first.body.next! } });
  expect([...first.body.items, ...second.body.items].map(({ title }) => title)).toEqual(["4", "3", "2", "1"]);
  expect(second.body.next).toBeNull();
});

test("text that the database cannot hold is refused before it gets there", async () => {
  const { body } = await anyone.as(ada).expect(400, "createPost", { body: { title: "a\nb", text: "\0" } });
  expect(body).toMatchObject({ errors: [{ pointer: "/title" }, { pointer: "/text" }] });
});

test("a retry with the same key publishes once", async () => {
  const call = { headers: { "idempotency-key": crypto.randomUUID() }, body: { title: "Once", text: "Hi" } };
  const first = await anyone.as(ada).expect(201, "createPost", call);
  expect((await newClient().as(ada).expect(201, "createPost", call)).body).toEqual(first.body);
  await anyone.as(ada).expect(422, "createPost", { ...call, body: { title: "Other", text: "Hi" } });
  expect(await database.query("select title from posts")).toEqual([{ title: "Once" }]);

  await database.query("update idempotency_keys set expires_at = now() - interval '1 second'");
  expect((await anyone.as(ada).expect(201, "createPost", call)).body.id).not.toBe(first.body.id);
});

test("a merge patch changes what it names, and null removes", async () => {
  const post = await publish();
  const { body } = await anyone.as(ada).expect(200, "editPost", { ...post, body: { text: "New", subtitle: null } });
  expect(body).toMatchObject({ title: "Hello", text: "New", subtitle: null });
});

test("only the author may change a post", async () => {
  const post = await publish();
  const { params } = post;
  await anyone.expect(401, "editPost", { ...post, body: {} });
  await anyone.as(bob).expect(403, "editPost", { ...post, body: {} });
  await anyone.as(bob).expect(403, "putImage", { params, body: PNG });
  await anyone.as(bob).expect(403, "deletePost", { params });
  await anyone.as(ada).expect(204, "deletePost", { params });
  expect((await anyone.call("getPost", { params })).status).toBe(404);
});

test("no update is lost", async () => {
  const post = await publish();
  // @ts-expect-error: If-Match is required.
  await anyone.as(ada).expect(428, "editPost", { params: post.params, body: { text: "Blind" } });
  const edits = await Promise.all(
    ["A", "B", "C"].map((text) => anyone.as(ada).call("editPost", { ...post, body: { text } })),
  );
  expect(edits.map(({ status }) => status).sort()).toEqual([200, 412, 412]);

  const { body, headers } = await anyone.expect(200, "getPost", { params: post.params });
  expect(body).toEqual(edits.find(({ status }) => status === 200)?.body);
  await anyone.expect(304, "getPost", { params: post.params, headers: { "if-none-match": headers.get("etag") } });
});

test("an image is checked, stored and sent back", async () => {
  const { params } = await publish();
  await anyone.expect(404, "getImage", { params });
  await anyone.as(ada).expect(415, "putImage", { params, mediaType: "image/jpeg", body: PNG });
  await anyone.as(ada).expect(413, "putImage", { params, body: new Uint8Array(2_000_001) });
  await anyone.as(ada).expect(204, "putImage", { params, mediaType: "image/png", body: PNG });
  const { body, headers } = await anyone.expect(200, "getImage", { params });
  expect([headers.get("content-type"), ...body]).toEqual(["image/png", ...PNG]);
});

test("comments are paged, throttled for each user, and deleted by their author", async () => {
  const { params } = await publish();
  const comment = (user: Author, text: string) => anyone.as(user).call("createComment", { params, body: { text } });
  for (const text of ["1", "2", "3", "4", "5"]) await comment(bob, text);
  expect([(await comment(bob, "6")).status, (await comment(ada, "7")).status]).toEqual([429, 201]);

  const { body } = await anyone.expect(200, "listComments", { params, query: { limit: 4 } });
  const rest = await anyone.expect(200, "listComments", { params, query: { cursor: body.next! } });
  expect(rest.body.items.map(({ text }) => text)).toEqual(["5", "7"]);

  const first = { params: { commentId: body.items[0]!.id } };
  await anyone.as(ada).expect(403, "deleteComment", first);
  await anyone.as(bob).expect(204, "deleteComment", first);
  await anyone.as(ada).expect(404, "createComment", { params: { postId: 2 ** 31 - 1 }, body: { text: "Hi" } });
});

test("the stream catches up, then brings each new post", async () => {
  const seen = await publish("Seen");
  await publish("Missed");
  const { body } = await anyone.expect(200, "streamPosts", { headers: { "last-event-id": seen.params.postId } });
  const titles = [];
  for await (const { data } of body) {
    if (titles.push(data.title) === 2) break;
    await publish("Live");
  }
  expect(titles).toEqual(["Missed", "Live"]);
});

test("a request that fails after it has written leaves nothing behind", async () => {
  const failing: Database = {
    ...database,
    async query<Row extends object>(sql: string, values?: unknown[]) {
      const rows = await database.query<Row>(sql, values);
      if (sql.includes("insert into posts")) throw new Error(`Failed after writing ${rows.length} row`);
      return rows;
    },
  };
  const client = createTestClient(createBlog(failing)).as(ada);
  // More than the pool has connections, so that one that is not given back would show.
  const calls = Array.from({ length: 12 }, () => client.call("createPost", { body: { title: "Lost", text: "Hi" } }));
  await Promise.all(calls.map((call) => expect(call).rejects.toThrow("Failed after writing 1 row")));
  await publish("Kept");
  expect(await database.query("select title from posts")).toEqual([{ title: "Kept" }]);
});
