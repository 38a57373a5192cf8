import { Readable } from "node:stream";
import { HttpError, ValidationError } from "../../../runtime/src/http/errors.js";
import { problemOf } from "../../../runtime/src/wire/replies/problem.js";
import { answer, expectRefused, written } from "./replying.js";

const JSON_TYPE = "application/json";
const checked = { validateReplies: true };
const secretive = { id: 1, password: "secret" };
const accepting = (accept: string): RequestInit => ({ headers: { accept } });

describe("content", () => {
  test("an exact status wins over its range, and that over the default", async () => {
    expect(await written({ status: 404, body: 1 })).toEqual(["application/exact+json", "1"]);
    expect(await written({ status: 409, body: "a" })).toEqual(["application/range+json", '"a"']);
    expect(await written({ status: 409, body: null }, {}, { method: "POST" })).toEqual([
      "application/default+json",
      "null",
    ]);
  });

  test("a bigint keeps its digits, and text stays text", async () => {
    const body = { id: -(2n ** 63n), list: [1n], text: "1n", getReader: 1, stream: 1 };
    const text = '{"id":-9223372036854775808,"list":[1],"text":"1n","getReader":1,"stream":1}';
    expect(await written({ status: 200, body })).toEqual([JSON_TYPE, text]);
  });

  test("writeOnly is not sent under any type, and the view's value is left alone", async () => {
    expect(await written({ status: 200, body: secretive })).toEqual([JSON_TYPE, '{"id":1}']);
    expect(await written({ status: 200, body: secretive, mediaType: "application/x+json" })).toEqual([
      "application/x+json",
      '{"id":1}',
    ]);
    expect(await written({ status: 202, body: secretive })).toEqual(["application/x-www-form-urlencoded", "id=1"]);
    expect(secretive.password).toBe("secret");
  });

  test("the view's media type wins over the negotiated one, and text is UTF-8", async () => {
    const text = ["text/plain; charset=utf-8", "é"];
    expect(await written({ status: 200, body: "é" }, {}, accepting("text/plain"))).toEqual(text);
    expect(await written({ status: 200, body: "é", mediaType: "text/plain" }, {}, accepting(JSON_TYPE))).toEqual(text);
  });

  test("a renderer writes a value; finished text needs none", async () => {
    const options = { ...checked, renderers: { "application/xml": (body: object) => `<${Object.keys(body)}/>` } };
    const xml = accepting("application/xml");
    expect(await written({ status: 200, body: secretive }, options, xml)).toEqual(["application/xml", "<id/>"]);
    expect(await written({ status: 200, body: "<a/>" }, options, xml)).toEqual(["application/xml", "<a/>"]);
    expect(await written({ status: 213, body: "{}" }, checked)).toEqual([JSON_TYPE, "{}"]);
    await expectRefused({ status: 200, body: secretive, mediaType: "application/xml" }, "`renderers`");
  });

  test.each([
    ["bytes", () => Buffer.from("_abc").subarray(1), "application/octet-stream"],
    ["a Blob", () => new Blob(["abc"], { type: "image/png" }), "image/png"],
    ["a web stream", () => new Blob(["abc"]).stream(), "application/octet-stream"],
    ["a Node.js stream", () => Readable.from([Buffer.from("a"), "bc"]), "application/octet-stream"],
  ])("%s under a range", async (_name, body, type) => {
    expect(await written({ status: 206, body: body() })).toEqual([type, "abc"]);
    expect(await written({ status: 206, body: body(), mediaType: "image/gif" })).toEqual(["image/gif", "abc"]);
  });

  test("multipart is read by another parser", async () => {
    const body = {
      file: new File(["abc"], 'a"\r\n.txt', { type: "text/plain" }),
      owner: secretive,
      notes: ["a\nb", "c"],
    };
    const form = await (await answer({ status: 203, body }, checked)).response.formData();
    const file = form.get("file") as File;
    expect([file.name, file.type, await file.text()]).toEqual(['a"\r\n.txt', "text/plain", "abc"]);
    expect([form.get("owner"), form.getAll("notes")]).toEqual(['{"id":1}', ["a\nb", "c"]]);
  });

  test.each([204, 304])("%i has none", async (status) => {
    expect(await written({ status, body: { a: 1 } })).toEqual([null, ""]);
  });

  test("a Response keeps its status, cookies and content", async () => {
    const headers = [
      ["set-cookie", "a=1"],
      ["set-cookie", "b=2"],
    ] as [string, string][];
    const { response } = await answer(new Response("abc", { status: 418, headers }), checked);
    expect([response.status, response.headers.getSetCookie(), await response.text()]).toEqual([
      418,
      ["a=1", "b=2"],
      "abc",
    ]);
  });

  test("a fetched Response loses the coding that fetch has undone", async () => {
    const fetched = new Response("abc", { headers: { "content-encoding": "gzip", "content-length": "23" } });
    const { response } = await answer(Object.defineProperty(fetched, "url", { value: "http://localhost/" }));
    expect([response.headers.get("content-encoding"), await response.text()]).toEqual([null, "abc"]);
  });

  test.each([{}, { status: 99 }, { status: "200" }, "text"])("%j is no reply", async (reply) => {
    await expectRefused(reply, "needs a status from 200 to 599");
  });
});

describe("headers", () => {
  test("declared ones follow their style", async () => {
    const point = { x: 1, y: "é", z: undefined };
    const headers = {
      Location: new URL("http://localhost/é"),
      "x-ids": [1, 2n],
      "x-pairs": point,
      "x-assigned": point,
      "x-json": point,
      expires: new Date(0),
      link: ["a", "b"],
      none: undefined,
    };
    const { response } = await answer({ status: 201, headers });
    expect(Object.fromEntries(response.headers)).toEqual({
      location: "http://localhost/%C3%A9",
      "x-ids": "1,2",
      "x-pairs": "x,1,y,é",
      "x-assigned": "x=1,y=é",
      "x-json": '{"x":1,"y":"\\u00e9"}',
      expires: "Thu, 01 Jan 1970 00:00:00 GMT",
      link: "a, b",
      "content-length": "0",
      vary: "Accept",
    });
  });

  test("each cookie has its own line", async () => {
    const { response } = await answer({
      status: 204,
      headers: { "set-cookie": ["a=1, 2", "b=2"], "Set-Cookie": "c=3" },
    });
    expect(response.headers.getSetCookie()).toEqual(["a=1, 2", "b=2", "c=3"]);
  });

  test.each([
    { a: "1\r\nb: 2" },
    { a: "1\n" },
    { a: ["\0"] },
    { a: "\u010d\u010a" },
    { "a: 1\r\nb": "2" },
    { "set-cookie": ["a\nb"] },
    { "x-pairs": { "\n": 1 } },
  ])("%j cannot split a response", async (headers) => {
    await expectRefused({ status: 201, headers }, "The reply of get cannot be sent");
  });

  test("nor can a media type", async () => {
    await expectRefused({ status: 206, body: "a", mediaType: "image/png\r\na: 1" }, "line break");
  });
});

describe("validation", () => {
  const created = (headers: object): object => ({ status: 201, body: 1, headers: { location: "/", ...headers } });

  test("sees the wire form", async () => {
    const body = { toJSON: () => ({ id: 1n, at: new Date(0), extra: undefined }) };
    expect(await written({ status: 200, body }, checked)).toEqual([
      JSON_TYPE,
      '{"id":1,"at":"1970-01-01T00:00:00.000Z"}',
    ]);
    expect(
      await written(created({ "x-ids": "1, 2", "x-json": { x: 1 }, "set-cookie": ["a=1; HttpOnly"] }), checked),
    ).toEqual([JSON_TYPE, "1"]);
  });

  test.each([
    [{ status: 200, body: { id: NaN } }, "body at /id must be an integer"],
    [{ status: 200, body: "long", mediaType: "text/plain" }, "body must"],
    [{ status: 202, body: {} }, "body at /id is required"],
    [{ status: 203, body: { owner: {} } }, "body at /owner/id is required"],
    [{ status: 200 }, "declares a body"],
    [{ status: 302 }, "status 302 is not declared"],
    [{ status: 200, body: "a", mediaType: "text/html" }, "text/html is not declared"],
    [created({ location: undefined }), "header location is required"],
    [created({ "x-ids": [1, 0] }), "header x-ids at /1"],
    [created({ "x-pairs": { x: "a" } }), "header x-pairs at /x"],
    [created({ "set-cookie": ["a=1; HttpOnly", "b=2"] }), "header set-cookie"],
  ])("refuses %j, but only when asked", async (reply, message) => {
    await expectRefused(reply, message, checked);
    expect((await answer(reply)).errors).toEqual([]);
  });
});

test("a problem has its standard members, which no extension replaces", () => {
  const error = new HttpError(402, "No credit.", { type: "urn:credit", extensions: { status: 200, balance: 0 } });
  expect(problemOf(error)).toEqual({
    type: "urn:credit",
    title: "Payment Required",
    status: 402,
    detail: "No credit.",
    balance: 0,
  });
  const errors = [{ in: "body", pointer: "", message: "is odd" }] as const;
  expect(problemOf(new ValidationError(errors), 422)).toMatchObject({
    title: "Unprocessable Content",
    status: 422,
    errors,
  });
});
