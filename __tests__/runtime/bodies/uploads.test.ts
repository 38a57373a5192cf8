import { once } from "node:events";
import { mkdtempSync, promises, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { deadline } from "@viewsmith/runtime";
import { serve, temporaryFiles } from "@viewsmith/runtime/node";
import { until } from "../hosts/handlers.js";
import { ok, operation, project } from "../project.js";

const binary = { type: "string", format: "binary" };
const properties = {
  file: binary,
  files: { type: "array", items: binary },
  count: { type: "integer" },
  note: { type: "string" },
  meta: { type: "object" },
};

let createApp, directory: string, logged: Error[];
beforeAll(async () => {
  const requestBody = {
    required: true,
    content: { "multipart/form-data": { schema: { type: "object", properties } } },
  };
  ({ createApp } = await project({ "/up": { post: operation("up", { requestBody, responses: {} }) } }));
});
beforeEach(() => {
  directory = mkdtempSync(join(tmpdir(), "viewsmith-uploads-"));
  logged = [];
});
afterEach(async () => {
  jest.restoreAllMocks();
  await until(() => stored().length === 0);
  rmSync(directory, { recursive: true });
});

const stored = (): string[] => readdirSync(directory);
const appWith = (notImplemented, options = {}) =>
  createApp({
    notImplemented,
    uploads: temporaryFiles({ directory }),
    logger: { error: ({ err }) => logged.push(err) },
    ...options,
  });
const part = (name: string, content: string, filename?: string, more = ""): string =>
  `--edge\r\nContent-Disposition: form-data; name="${name}"${filename ? `; filename="${filename}"` : ""}${more}\r\n\r\n${content}\r\n`;
const END = "--edge--\r\n";
const FILE = part("file", "content", "a.txt");
const post = (app, body, headers = {}): Promise<Response> =>
  app.fetch(
    new Request("http://localhost/up", {
      method: "POST",
      body,
      duplex: "half",
      headers: { "content-type": "multipart/form-data; boundary=edge", ...headers },
    }),
  );

function gate() {
  let open!: () => void;
  return { opened: new Promise<void>((resolve) => (open = resolve)), open };
}

/** Content of which the test sends each piece itself. */
function slowContent(first: string) {
  let client!: ReadableStreamDefaultController<Uint8Array>;
  const body = new ReadableStream({ start: (controller) => void (client = controller) });
  client.enqueue(Buffer.from(first));
  return { body, client };
}

test("files are on disk, for the owner alone, and other parts are not", async () => {
  const app = appWith(async ({ body }) =>
    ok({
      ...body,
      file: [body.file instanceof File, body.file.name, await body.file.text()],
      files: body.files.map(({ size }) => size),
      extra: body.extra.name,
      modes: stored().map((name) => statSync(join(directory, name)).mode & 0o777),
    }),
  );
  const json = part("meta", '{"a":1}', "blob", "\r\nContent-Type: application/json");
  const content =
    FILE +
    part("files[]", "xy") +
    part("files[]", "", "empty") +
    part("extra", "z", "z.txt") +
    json +
    part("count", "2") +
    END;
  const reply = await post(app, gzipSync(content), { "content-encoding": "gzip" });
  expect(await reply.json()).toEqual({
    file: [true, "a.txt", "content"],
    files: [2, 0],
    extra: "z.txt",
    meta: { a: 1 },
    count: 2,
    modes: [0o600, 0o600, 0o600],
  });
});

test("any content, cut into any chunks, arrives exact", async () => {
  const app = appWith(async ({ body }) => ok([await body.file.text(), await body.files[0].text(), body.note]));
  const text = fc.string({
    unit: fc.constantFrom("\r", "\n", "\r\n", "-", "--", "\r\n--edg", "x", "å"),
    maxLength: 12,
  });
  await fc.assert(
    fc.asyncProperty(
      text,
      text,
      text,
      fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1 }),
      async (a, b, c, sizes) => {
        const base64 = part("files", Buffer.from(b).toString("base64"), "b", "\r\nContent-Transfer-Encoding: base64");
        const bytes = Buffer.from(`before\r\n${part("file", a, "a")}${base64}${part("note", c)}${END}after`);
        const chunks: Uint8Array[] = [];
        for (let start = 0; start < bytes.length;)
          chunks.push(bytes.subarray(start, (start += sizes[chunks.length % sizes.length]!)));
        expect(await (await post(app, ReadableStream.from(chunks))).json()).toEqual([a, b, c]);
      },
    ),
    { seed: 14, numRuns: 80 },
  );
});

test.each([
  ["a refused field", FILE + part("count", "many") + END, 400],
  ["content without its end", FILE + FILE, 400],
  ["too much text", FILE + part("note", "x".repeat(101)) + END, 413],
  ["too large a file", FILE + part("files", "x".repeat(1000), "b") + END, 413],
  ["a handler that throws", FILE + END, 500],
])("no file is left after %s", async (_name, content, status) => {
  const open = jest.spyOn(promises, "open");
  const app = appWith(() => Promise.reject(new Error("Broken")), { limits: { bodyBytes: 100, uploadBytes: 1000 } });
  const chunks = content.match(/[^]{1,50}/g)!.map((text) => Buffer.from(text));
  expect((await post(app, ReadableStream.from(chunks))).status).toBe(status);
  expect(open).toHaveBeenCalled();
  await until(() => stored().length === 0);
});

test("no file is left when the client leaves halfway", async () => {
  const { body, client } = slowContent(FILE);
  const reply = post(
    appWith(() => ok()),
    body,
  );
  await until(() => stored().length === 1);
  client.error(new Error("Gone"));
  expect((await reply).status).toBe(400);
  await until(() => stored().length === 0);
});

test.each(["read", "cancelled"])("a file lasts until a streamed reply is %s", async (ending) => {
  const { opened, open } = gate();
  async function* later(file: File) {
    yield Buffer.from("late ");
    await opened;
    yield new Uint8Array(await file.arrayBuffer());
  }
  const reply = await post(
    appWith(({ body }) => ok(ReadableStream.from(later(body.file)))),
    FILE + END,
  );
  expect(stored()).toHaveLength(1);
  open();
  if (ending === "read") expect(await reply.text()).toBe("late content");
  else await reply.body!.cancel();
  await until(() => stored().length === 0);
});

test("a file lasts for work that outlives the reply, and for work that this adds", async () => {
  const { opened, open } = gate();
  let text: string | undefined;
  const app = appWith(({ body, waitUntil }) => {
    const read = async (): Promise<void> => {
      await new Promise((resolve) => setTimeout(resolve, 30));
      text = await body.file.text();
    };
    waitUntil(opened.then(() => waitUntil(read())));
    return ok();
  });
  await (await post(app, FILE + END)).text();
  open();
  await until(() => text !== undefined || logged.length > 0);
  expect(text).toBe("content");
});

test("a file can itself be the reply", async () => {
  const reply = await post(
    appWith(({ body }) => ok(body.file)),
    FILE + END,
  );
  await new Promise((resolve) => setTimeout(resolve, 30));
  expect(await reply.text()).toBe("content");
});

test("no file is left after a deadline, though the client stays", async () => {
  const { body, client } = slowContent(FILE);
  const open = jest.spyOn(promises, "open");
  const handler = jest.fn();
  expect((await post(appWith(handler, { middleware: [deadline({ seconds: 0.05 })] }), body)).status).toBe(503);
  await until(() => open.mock.calls.length > 0 && stored().length === 0);
  expect(handler).not.toHaveBeenCalled();
  client.error(new Error("Gone"));
});

test("a handler that missed its deadline can still read its file", async () => {
  let finish, read;
  const handler = async ({ body }) => {
    await new Promise((resolve) => (finish = resolve));
    read = await body.file.text();
    return ok();
  };
  // The deadline passes when the test says so, however long the disk takes.
  const timers = jest.spyOn(globalThis, "setTimeout");
  const reply = post(appWith(handler, { middleware: [deadline({ seconds: 77 })] }), FILE + END);
  await until(() => finish !== undefined);
  timers.mock.calls.find(([, ms]) => ms === 77_000)![0]();
  expect((await reply).status).toBe(503);
  await new Promise((resolve) => setTimeout(resolve, 30));
  finish();
  await until(() => stored().length === 0);
  expect([read, logged]).toEqual(["content", []]);
});

test("a deadline that passes while a client sends to a Node.js server logs nothing", async () => {
  const app = appWith(() => ok(), { middleware: [deadline({ seconds: 0.05 }), watch] });
  let isDone = false;
  function watch(_request, next) {
    return next().finally(() => (isDone = true));
  }
  const { url, close } = await serve(app, { port: 0, signals: [], grace: 0 });
  const headers = { "content-type": "multipart/form-data; boundary=edge" };
  const client = request(new URL("/up", url), { method: "POST", headers }).on("error", () => {});
  try {
    client.write(FILE);
    expect((await once(client, "response"))[0].statusCode).toBe(503);
    client.write("more");
    await until(() => isDone);
    expect(logged).toEqual([]);
  } finally {
    client.destroy();
    await close();
  }
});

test("a full disk is a 507, and its cause is logged", async () => {
  const { open } = promises;
  const full = Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
  jest
    .spyOn(promises, "open")
    .mockImplementation(async (...given) =>
      Object.assign(await open(...given), { writeFile: () => Promise.reject(full) }),
    );
  const reply = await post(
    appWith(() => ok()),
    FILE + END,
  );
  expect(await reply.json()).toMatchObject({
    status: 507,
    title: "Insufficient Storage",
    detail: expect.stringContaining("no space"),
  });
  expect(logged).toEqual([full]);
});

test("a folder that a cleaner has removed is made again", async () => {
  const app = appWith(async ({ body }) => ok([await body.file.text()]));
  rmSync(directory, { recursive: true });
  expect(await (await post(app, FILE + END)).json()).toEqual(["content"]);
});

test("a directory that cannot be used is refused at once", () => {
  const path = join(directory, "taken");
  writeFileSync(path, "");
  expect(() => temporaryFiles({ directory: path })).toThrow(`cannot write to ${path}`);
  rmSync(path);
});
