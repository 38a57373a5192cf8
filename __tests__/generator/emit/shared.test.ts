/** Responses and headers that the description names, and what else an operation's data carries. */
import { document, integer, json, object, operation, string } from "../../support/documents.js";
import { appFrom, generateFiles, requireFrom } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";

const response = (name: string, more: object = {}): object => ({ $ref: `#/components/responses/${name}`, ...more });
const limit = { $ref: "#/components/headers/Limit" };

const components = {
  headers: { Limit: { description: "Requests in an hour.", required: true, schema: { ...integer, minimum: 1 } } },
  responses: {
    NotFoundResponse: {
      description: "Nothing there",
      headers: { "X-Limit": limit },
      ...json(object({ message: { ...string, description: "What is missing." } }, { required: ["message"] })),
    },
  },
};

const paths = {
  "/a": {
    get: operation("getA", {
      deprecated: true,
      "x-audit": { level: 2 },
      responses: { 200: { description: "A", headers: { "X-Limit": limit } }, 404: response("NotFoundResponse") },
    }),
  },
  "/b": {
    get: operation("getB", {
      responses: {
        200: { description: "B", headers: { "X-Other": limit, "X-Free": { ...limit, required: false } } },
        304: response("NotFoundResponse"),
        404: response("NotFoundResponse", { description: "No B" }),
      },
    }),
  },
};
const given = document(paths, { components });

test("each is written once, and an operation's own names for its types stay", async () => {
  const { files } = await generateFiles(given);
  const having = (text: string): string[] => [...files.keys()].filter((path) => files.get(path)!.includes(text));
  expect(having("What is missing.")).toEqual(["responses/not-found.ts"]);
  expect(having('"x-limit": number')).toEqual(["headers/limit.ts"]);
  expect(files.get("views/b.ts")).toContain("/** No B */");

  const use = `import type { GetA200Headers, GetA404Body, GetA404Headers, GetAReply } from "./views/a.js";
    import type { GetBReply } from "./views/b.js";
    const headers: GetA200Headers & GetA404Headers = { "x-limit": 1 };
    export const a = (body: GetA404Body): GetAReply => ({ status: 404, body, headers });
    export const b: GetBReply[] = [{ status: 200, headers: { "x-other": 1 } }, { status: 304, headers }];
    export const bare: GetAReply = { status: 200, headers: {} };`;
  expect(typeErrors(files.set("use.ts", use))).toEqual([
    expect.stringMatching(/^use.ts:6:.*'\{\}' is not assignable to type '\(LimitHeader/),
  ]);
});

test("each is checked wherever it is used", async () => {
  const statusFor = async (path: string, reply: object): Promise<number> => {
    const app = await appFrom(given, { notImplemented: () => reply, validateReplies: true, logger: { error() {} } });
    return (await app.fetch(new Request(`http://localhost${path}`))).status;
  };
  expect(await statusFor("/b", { status: 404, body: { message: "B" }, headers: { "x-limit": 1 } })).toBe(404);
  expect(await statusFor("/b", { status: 404, body: {}, headers: { "x-limit": 1 } })).toBe(500);
  expect(await statusFor("/a", { status: 200, headers: { "x-limit": 0 } })).toBe(500);
  expect(await statusFor("/b", { status: 200, headers: { "x-other": 1 } })).toBe(200);
});

test("in Swagger 2.0, a response is written once for each list of media types", async () => {
  const get = (id: string, produces?: string[]): object => ({
    get: operation(id, { produces, responses: { 200: { $ref: "#/responses/Note" } } }),
  });
  const { files } = await generateFiles({
    swagger: "2.0",
    info: { title: "Old", version: "1" },
    paths: { "/a": get("a"), "/b": get("b"), "/c": get("c", ["text/plain"]) },
    responses: { Note: { description: "A note", schema: string } },
  });
  const modules = [...files].filter(([path]) => path.startsWith("responses/"));
  expect(modules.map(([path, text]) => [path, /mediaType: "(.*?)"/.exec(text)![1]])).toEqual([
    ["responses/note.ts", "application/json"],
    ["responses/note-text-plain.ts", "text/plain"],
  ]);
});

test("middleware sees an operation's x- keys, and that it is deprecated", async () => {
  const seen: unknown[] = [];
  const watch = ({ operation: { extensions, deprecated } }: any, next: () => unknown): unknown => {
    seen.push({ extensions, deprecated });
    return next();
  };
  const app = await appFrom(given, { middleware: [watch] });
  for (const path of ["/a", "/b"]) await app.fetch(new Request(`http://localhost${path}`));
  expect(seen).toEqual([{ extensions: { "x-audit": { level: 2 } }, deprecated: true }, {}]);
});

describe("a large object that schemas repeat", () => {
  const fields = Object.fromEntries(Array.from("abcdefghi", (name) => [name, string]));
  const user = (description: string, id: object = integer): object =>
    object({ id: { ...id, description }, ...fields }, { title: "User", required: ["id"], nullable: true });
  const schemas = {
    Issue: object({ author: user("Who wrote it"), helpers: { type: "array", items: user("Who helps") } }),
    Review: object({ author: user("Who read it") }),
    Import: object({ author: user("Who sent it", string) }),
  };
  const filesOf = async (some: object): Promise<Map<string, string>> =>
    (await generateFiles(document({}, { components: { schemas: some } }))).files;
  const validatorsIn = (files: Map<string, string>): [string, string][] =>
    [...files].filter(([path]) => path.startsWith("validators/"));

  test("has one validator, whatever its comments say, and one that differs has its own", async () => {
    const files = await filesOf(schemas);
    expect(validatorsIn(files).map(([path]) => path)).toEqual([expect.stringMatching(/^validators\/user-\w{10}\.ts$/)]);
    expect(files.get("schemas/issue.ts")).not.toContain('"/id"');
    const faults = (name: string, value: unknown): unknown =>
      requireFrom(files)(`schemas/${name.toLowerCase()}`)
        [`validate${name}`](value, { direction: "request", maxFaults: 9 })
        ?.map(({ pointer }: { pointer: string }) => pointer);
    expect(faults("Issue", { author: { id: "1" }, helpers: [null, { id: 1, a: 1 }] })).toEqual([
      "/author/id",
      "/helpers/1/a",
    ]);
    expect([faults("Review", { author: null }), faults("Import", { author: { id: "1" } })]).toEqual([
      undefined,
      undefined,
    ]);
  });

  test("keeps its module when another schema comes to use it", async () => {
    const more = { Answer: object({ by: user("Who answered") }), ...schemas };
    expect(validatorsIn(await filesOf(more))).toEqual(validatorsIn(await filesOf(schemas)));
  });
});
