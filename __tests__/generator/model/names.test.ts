import fc from "fast-check";
import { nameFrom, settleNames } from "../../../generator/model/settle-names.js";
import { document, json, object, operation, pathParameter, ref, string } from "../../support/documents.js";
import { type GenerateOptions, generateFiles } from "../../support/generated.js";

/** Each path has one GET, without an operationId. */
function paths(...names: string[]): Record<string, object> {
  const variables = (path: string): object[] =>
    Array.from(path.matchAll(/\{(.*?)\}/g), ([, name]) => pathParameter(name!));
  return Object.fromEntries(
    names.map((path) => [path, { get: operation(undefined, { parameters: variables(path) }) }]),
  );
}

async function named(
  given: object,
  options?: GenerateOptions,
): Promise<{ views: object; ids: string[]; handlers: string[]; warnings: string[] }> {
  const { contexts, diagnostics } = await generateFiles(given, options);
  const { routes, operations } = contexts.api;
  return {
    views: Object.fromEntries(routes.map(({ path, baseName, file }) => [path, `${baseName.slice(0, -8)} ${file}`])),
    ids: operations.map(({ id }) => id),
    handlers: operations.map(({ handler }) => handler),
    warnings: diagnostics.map(({ code }) => code),
  };
}

describe("views", () => {
  test("are named from their paths, as are operations without an id", async () => {
    expect(await named(document(paths("/", "/2fa", "/con", "/index", "/jobs/{id}:cancel", "/заказы")))).toMatchObject({
      views: {
        "/": "Root root",
        "/2fa": "_2fa 2fa",
        "/con": "Con con-view",
        "/index": "Index index-view",
        "/jobs/{id}:cancel": "JobsByIdCancel jobs-by-id-cancel",
        "/заказы": "Заказы заказы",
      },
      ids: ["getRoot", "get2fa", "getCon", "getIndex", "getJobsByIdCancel", "getЗаказы"],
      warnings: [],
    });
  });

  test("whose paths have the same words are told apart by the rest, and the plainest keeps its name", async () => {
    const { views, warnings } = await named(document(paths("/a_b", "/a-b", "/a/b/", "/A/B", "/a/b")));
    expect(views).toEqual({
      "/a/b": "AB a-b",
      "/a-b": "ADashB a-dash-b",
      "/a_b": "AUnderscoreB a-underscore-b",
      "/a/b/": "ABSlash a-b-slash",
      "/A/B": expect.stringMatching(/^AB_[\da-f]{6} a-b-[\da-f]{6}$/),
    });
    expect(new Set(warnings)).toEqual(new Set(["name-collision"]));
  });

  test("take x-view-name, even from a path that has it by nature", async () => {
    const chosen = { "x-view-name": "OrdersView", get: operation("a") };
    const { views } = await named(document({ ...paths("/orders"), "/v2/things": chosen }));
    expect(views).toEqual({ "/v2/things": "Orders orders", "/orders": expect.stringMatching(/^Orders_/) });
  });

  test("ignore an x-view-name that is not text, with a warning", async () => {
    expect(await named(document({ "/a": { "x-view-name": 7, get: operation("a") } }))).toMatchObject({
      views: { "/a": "A a" },
      warnings: ["invalid-view-name"],
    });
  });

  test("with long paths get short, distinct files", async () => {
    const long = "/段落".repeat(60);
    const { files } = await generateFiles(document(paths(`${long}/a`, `${long}/b`)));
    const lengths = [...files.keys()]
      .filter((path) => path.startsWith("views/"))
      .map((path) => Buffer.byteLength(path));
    expect(lengths).toHaveLength(2);
    expect(Math.max(...lengths)).toBeLessThan(140);
  });
});

describe("operations", () => {
  test("with a repeated id are named from method and path", async () => {
    const { ids, warnings } = await named(document({ "/a": { get: operation("same"), put: operation("same") } }));
    expect(ids).toEqual(["getA", "putA"]);
    expect(warnings.filter((code) => code === "repeated-operation-id")).toHaveLength(2);
  });

  test("keep an id that a made name would take", async () => {
    const { ids } = await named(document({ ...paths("/a"), "/b": { get: operation("getA") } }));
    expect(ids).toEqual([expect.stringMatching(/^getA_[\da-f]{6}$/), "getA"]);
  });

  test("never replace a member of View", async () => {
    const additionalOperations = { SETUP: operation("a"), "M-SEARCH": operation("b") };
    const item = { head: operation("dispatch", { tags: ["t"] }), options: operation("toString"), additionalOperations };
    const given = document({ "/a": item }, { openapi: "3.2.0" });
    expect((await named(given)).handlers).toEqual(["head", "mSearch", "setupMethod", "options"]);
    expect((await named(given, { groupBy: "tag" })).handlers).toEqual([
      "dispatchOperation",
      "b",
      "a",
      "toStringOperation",
    ]);
  });

  test("that another path hides get a warning, unless a literal query tells them apart", async () => {
    const { diagnostics } = await generateFiles(
      document(paths("/a/{x}", "/a/{y}", "/b#one", "/b", "/c?beta=true", "/c")),
    );
    expect(
      diagnostics
        .filter(({ code }) => code === "unreachable-operation")
        .map(({ message }) => message)
        .sort(),
    ).toEqual([
      "GET /a/{y} cannot be reached: its requests go to GET /a/{x}",
      "GET /b#one cannot be reached: its requests go to GET /b",
    ]);
  });
});

test("schemas keep clear of globals, of each other and of unusable files", async () => {
  const names = ["Response", "pet", "Pet", "new_pet", "NewPet", "aux", "index", "Error"];
  const schemas = Object.fromEntries(names.map((name) => [name, string]));
  const requestBody = json(object(Object.fromEntries(names.map((name) => [name, ref(name)]))));
  const { contexts, diagnostics } = await generateFiles(
    document({ "/a": { put: operation("a", { requestBody }) } }, { components: { schemas } }),
  );
  expect(
    Object.fromEntries(contexts.api.schemas.map(({ declaredName, name, file }) => [declaredName, `${name} ${file}`])),
  ).toEqual({
    Response: "ResponseSchema response",
    Pet: "Pet pet",
    pet: expect.stringMatching(/^Pet_[\da-f]{6} pet-[\da-f]{6}$/),
    NewPet: "NewPet new-pet",
    new_pet: "NewUnderscorePet new-underscore-pet",
    aux: "Aux aux-schema",
    index: "Index index-schema",
    Error: "Error error",
  });
  expect(diagnostics.map(({ code, line }) => [code, typeof line])).toEqual(Array(3).fill(["name-collision", "number"]));
});

test("settled names are distinct, and neither order nor an unrelated claim changes them", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "A", "b", "-", "_", "ß", "1"), maxLength: 4 });
  const settle = (texts: string[]): Map<string, ReturnType<typeof nameFrom>> => {
    const claims = texts.map((key) => ({ owner: key, key, wanted: nameFrom(key, "x"), rank: 0 }));
    return new Map(settleNames(claims).map(({ owner, name }) => [owner, name]));
  };
  fc.assert(
    fc.property(fc.uniqueArray(text, { maxLength: 30, size: "max" }), (texts) => {
      const names = settle(texts);
      expect(new Set(Array.from(names.values(), ({ pascal }) => pascal)).size).toBe(texts.length);
      expect(new Set(Array.from(names.values(), ({ file }) => file.toUpperCase())).size).toBe(texts.length);
      const again = settle(["unrelated", ...texts.toReversed()]);
      again.delete("unrelated");
      expect(again).toEqual(names);
    }),
    { seed: 1, numRuns: 60 },
  );
});
