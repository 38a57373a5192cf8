import { ok, operation, project, send } from "../project.js";

const NOON = "Mon, 06 May 2024 12:00:00 GMT";
const BEFORE = "Mon, 06 May 2024 11:59:59 GMT";
const PRESENT = { etag: async () => "v2", lastModified: () => new Date("2024-05-06T12:00:00.900Z") };
const ABSENT = { etag: () => undefined, lastModified: async () => undefined };
let appWith;

beforeAll(async () => {
  const { createApp, bases } = await project({ "/doc": { get: operation("read"), put: operation("write") } });
  appWith = (fields, notImplemented = () => ok()) =>
    createApp({ views: { "/doc": bases["/doc"].asView(fields) }, notImplemented });
});

test.each([
  ["GET", { "if-none-match": '"v1", W/"v2"' }, PRESENT, 304],
  ["HEAD", { "if-none-match": "*" }, PRESENT, 304],
  ["GET", { "if-none-match": '"v1"', "if-modified-since": NOON }, PRESENT, 200],
  ["GET", { "if-modified-since": NOON }, PRESENT, 304],
  ["GET", { "if-modified-since": "Monday, 06-May-24 12:00:00 GMT" }, PRESENT, 304],
  ["GET", { "if-modified-since": "Mon May  6 12:00:00 2024" }, PRESENT, 304],
  ["GET", { "if-modified-since": BEFORE }, PRESENT, 200],
  ["GET", { "if-modified-since": "2999" }, PRESENT, 200],
  ["GET", { "if-modified-since": NOON }, ABSENT, 200],
  ["GET", { "if-none-match": '"a,b"' }, { etag: () => "a,b" }, 304],
  ["PUT", { "if-match": '"v2"', "if-unmodified-since": BEFORE }, PRESENT, 200],
  ["PUT", { "if-match": '"v1"' }, PRESENT, 412],
  ["PUT", { "if-match": "v2" }, PRESENT, 412],
  ["PUT", { "if-match": 'W/"v2"' }, { etag: () => 'W/"v2"' }, 412],
  ["PUT", { "if-match": "*" }, ABSENT, 412],
  ["PUT", { "if-none-match": "*" }, ABSENT, 200],
  ["PUT", { "if-none-match": "*" }, PRESENT, 412],
  ["PUT", { "if-unmodified-since": BEFORE }, PRESENT, 412],
  ["PUT", { "if-modified-since": NOON }, PRESENT, 200],
])("%s with %j (%#)", async (method, headers, fields, status) => {
  const handler = jest.fn(() => ok());
  expect((await send(appWith(fields, handler), `${method} /doc`, { headers })).status).toBe(status);
  expect(handler).toHaveBeenCalledTimes(status === 200 ? 1 : 0);
});

test("a successful read carries the validators, and a write does not carry the old ones", async () => {
  const validators = { etag: '"v2"', "last-modified": NOON };
  expect((await send(appWith(PRESENT), "GET /doc")).headers).toMatchObject(validators);
  expect((await send(appWith(PRESENT), "GET /doc", { headers: { "if-none-match": "*" } })).headers).toEqual(validators);
  expect((await send(appWith(PRESENT), "PUT /doc")).headers.etag).toBeUndefined();
  expect(
    (
      await send(
        appWith(PRESENT, () => ({ status: 404 })),
        "GET /doc",
      )
    ).headers.etag,
  ).toBeUndefined();
});

test("the handler's own tag wins, and any text makes a valid one", async () => {
  expect(
    (
      await send(
        appWith(PRESENT, () => ({ ...ok(), headers: { ETag: '"v3"' } })),
        "GET /doc",
      )
    ).headers.etag,
  ).toBe('"v3"');
  expect((await send(appWith({ etag: () => 'é "1"\n' }), "GET /doc")).headers.etag).toBe('"%C3%A9%20%221%22%0A"');
});
