import { describing, NOTES, Project } from "./scratch-project.js";

const GENERATE = "generate openapi.json --out api";
const DANGLING = NOTES.replace('"#/components/schemas/NewNote"', '"#/components/schemas/NewNot"');
/** A requirement that names no declared scheme is a warning. */
const WARNED = { ...describing("/a"), security: [{ nobody: [] }] };

describe("generate", () => {
  test("says what it wrote, and that a second run changes nothing", async () => {
    const project = new Project({ "openapi.yaml": NOTES });
    const first = await project.run("generate openapi.yaml --out src/api --views src/views");
    expect(first).toMatchObject({ code: 0, stderr: "" });
    expect(first.stdout).toMatch(/^openapi.yaml: 4 operations, 2 views, 2 schemas\n {2}src\/api: \d+ files created\n/);
    expect(first.stdout).toContain("src/views/notes.ts: started");

    const files = project.files();
    const second = await project.run("generate openapi.yaml --out src/api --views src/views --undeclared keep");
    expect(second.stdout).toMatch(/\n {2}src\/api: \d+ files unchanged\n$/);
    expect(project.files()).toEqual(files);
  });

  test("says what it means that `undeclared` is not set, which is no warning", async () => {
    const project = new Project({ "openapi.yaml": NOTES });
    const { stdout, stderr } = await project.run("generate openapi.yaml --out src/api --strict");
    expect([stdout.split("\n").at(-2), stderr]).toEqual([expect.stringContaining("Set --undeclared drop"), ""]);
  });

  test("imports a codec by its path from the configuration", async () => {
    const schemas = { Price: { type: "string", format: "decimal" } };
    const codecs = { decimal: { name: "Money", from: "./src/money.js" } };
    const project = new Project({
      "prices.json": JSON.stringify({ openapi: "3.1.0", info: { title: "", version: "" }, components: { schemas } }),
      "viewsmith.config.json": JSON.stringify({ spec: "prices.json", out: "src/api", codecs }),
    });
    await project.run("generate");
    expect(project.read("src/api/schemas/price.ts")).toContain('import { Money } from "../../money.js";');
  });

  test("tells where a hand-edited file was saved, also when quiet", async () => {
    const project = new Project({ "openapi.json": describing("/a") });
    expect(await project.run(`${GENERATE} --quiet`)).toEqual({ code: 0, stdout: "", stderr: "" });
    project.write({ "api/index.ts": "// mine\n" });
    const { stdout } = await project.run(`${GENERATE} --quiet`);
    expect(project.read(/its old content is in (\S+)/.exec(stdout)![1]!)).toBe("// mine\n");
  });

  test.each([
    ["--group-by tag", "api/views/a.ts", "abstract getAb("],
    ["--int64 bigint", "api/index.ts", 'int64: "bigint"'],
    ["--runtime my-runtime", "api/index.ts", '"my-runtime/codegen/v2"'],
    ["--import-ending ts", "api/index.ts", '"./routes.ts"'],
    ["--import-ending .ts", "api/index.ts", '"./routes.ts"'],
    ["--import-ending none", "api/index.ts", '"./routes"'],
    ["--mocks", "api/mocks.ts", "get_ab"],
    ["--description", "api/description.ts", '"Shop"'],
    ["--templates mine", "api/views/a-b.ts", 'static readonly audit = "/a/b";'],
    ["--overlay overlay.json", "api/index.ts", '"Overlaid"'],
  ])("%s shows in %s", async (flags, file, text) => {
    const project = new Project({
      "openapi.json": describing("/a/b"),
      "mine/partials/view-members.hbs": "static readonly audit = {{literal path}};\n",
      "overlay.json": {
        overlay: "1.0.0",
        info: { title: "O", version: "1" },
        actions: [{ target: "$.info", update: { title: "Overlaid" } }],
      },
    });
    expect(await project.run(`${GENERATE} ${flags}`)).toMatchObject({ code: 0, stderr: "" });
    expect(project.read(file)).toContain(text);
  });

  test.each([
    [{}, "viewsmith/runtime"],
    [{ "package.json": { dependencies: { "@viewsmith/runtime": "*" } } }, "@viewsmith/runtime"],
    [
      { "package.json": { devDependencies: { "@viewsmith/runtime": "*" } }, "app/package.json": {} },
      "viewsmith/runtime",
    ],
    [
      { "package.json": {}, "app/package.json": { peerDependencies: { "@viewsmith/runtime": "*" } } },
      "@viewsmith/runtime",
    ],
  ])("with %j the runtime is %s", async (files, runtime) => {
    const project = new Project({ "openapi.json": describing("/a"), ...files });
    await project.run("generate openapi.json --out app/src/api");
    expect(project.read("app/src/api/index.ts")).toContain(`"${runtime}/codegen/v2"`);
  });

  test("a reference out of the folders needs its flag", async () => {
    const outside = new Project({ "a.json": describing("/a").paths["/a"]! });
    const project = new Project({
      "openapi.json": { ...describing(), paths: { "/a": { $ref: outside.at("a.json") } } },
    });
    expect(await project.run(GENERATE)).toMatchObject({ code: 2, stderr: expect.stringContaining("--allow-outside") });
    expect((await project.run(`${GENERATE} --allow-outside`)).code).toBe(0);
  });

  test("warnings pass, unless it is strict", async () => {
    const project = new Project({ "openapi.json": WARNED });
    expect(await project.run(`${GENERATE} --strict`)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("nobody"),
    });
    expect(project.has("api")).toBe(false);
    expect(await project.run(GENERATE)).toMatchObject({ code: 0, stderr: expect.stringContaining("nobody") });
  });

  test("strict also counts what the later stages find", async () => {
    const project = new Project({ "openapi.json": describing("/a", "/a#again") });
    expect((await project.run(`${GENERATE} --strict`)).code).toBe(2);
    expect((await project.run("routes openapi.json --strict")).code).toBe(2);
    expect((await project.run(GENERATE)).code).toBe(0);
  });

  test("--json prints one document, for a result and for a failure", async () => {
    const project = new Project({ "openapi.json": WARNED, "broken.yaml": DANGLING });
    const done = await project.run(`${GENERATE} --json`);
    expect(done.stderr).toBe("");
    expect(JSON.parse(done.stdout).apis).toMatchObject([
      {
        counts: { operations: 1, views: 1, schemas: 0 },
        changes: { missing: expect.arrayContaining(["api/views/a.ts"]) },
        warnings: [{ severity: "warning", file: "openapi.json" }],
      },
    ]);
    const failed = await project.run("generate broken.yaml --out api --json");
    expect(failed).toMatchObject({ code: 2, stderr: "" });
    expect(JSON.parse(failed.stdout).diagnostics).toMatchObject([{ severity: "error", file: "broken.yaml", line: 39 }]);
    expect(JSON.parse((await project.run("generate --json --frob")).stdout).diagnostics).toMatchObject([
      { code: "usage" },
    ]);
  });

  test("a terminal gets progress for a large description, and the line is cleared", async () => {
    const project = new Project({ "openapi.json": { ...describing("/a"), "x-filler": "x".repeat(1_100_000) } });
    expect((await project.run(GENERATE)).stderr).toBe("");
    project.isTTY = true;
    const { stderr } = await project.run(GENERATE);
    expect(stderr).toContain("Reading openapi.json...");
    expect(stderr.endsWith("\r\u001b[K")).toBe(true);
  });
});

describe("bad input or usage", () => {
  test.each([
    ["generate", "No description is given"],
    ["generate openapi.json", "Add --out"],
    ["generate missing.yaml --out api", "missing.yaml"],
    ["generate broken.yaml --out api", "broken.yaml:39"],
    ["check broken.yaml --out api", "broken.yaml:39"],
    ["routes broken.yaml", "broken.yaml:39"],
    ["serve broken.yaml --port 0", "broken.yaml:39"],
    ["init broken.yaml", "broken.yaml:39"],
    ["generate openapi.json --out openapi.json", "is a file, not a folder"],
    ["generate openapi.json --out openapi.json/api", "openapi.json"],
    ["generate openapi.json --out=", '"out" must be a text'],
    [`${GENERATE} --views api/views`, "overlap"],
    [`${GENERATE} --templates nowhere`, "no templates folder nowhere"],
    [`${GENERATE} --int64 long`, "number, bigint"],
    [`${GENERATE} --import-ending mjs`, "js, ts, none"],
    [`${GENERATE} --veiws src`, "Did you mean --views?"],
    [`${GENERATE} --config nothing.ts`, "nothing.ts does not exist"],
    [`${GENERATE} extra`, "too many arguments"],
    ["generate openapi.json --out bad/api", "bad/package.json"],
    ["generate - --out api --watch", "Standard input cannot be watched"],
    ["generate --watch", "No description is given"],
    ["check openapi.json --out api --watch", "unknown option"],
    ["serve openapi.json --port 70000", "0 to 65535"],
    ["serve openapi.json --base-path v1", "starts with a slash"],
    ["serve openapi.json --cors localhost", "not an origin"],
    ["genrate", "Did you mean generate?"],
    ["explain", "missing required argument"],
    ["templates", "eject"],
    ["", "Usage: viewsmith"],
  ])("viewsmith %s", async (line, message) => {
    const project = new Project({ "openapi.json": describing("/a"), "broken.yaml": DANGLING, "bad/package.json": "{" });
    const before = project.files();
    const { code, stdout, stderr } = await project.run(line);
    expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at .*:\d+:\d+/m);
    expect(project.files()).toEqual(before);
  });
});

describe("check", () => {
  test("exits with 1 on drift, writes nothing, and prints the command that mends it", async () => {
    const project = new Project({ "openapi.json": describing("/a") });
    const flags = "openapi.json --out api --exclude-path /x/*";
    await project.run(`generate ${flags}`);
    expect(await project.run(`check ${flags}`)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("api is current"),
    });

    project.write({ "openapi.json": describing("/a", "/b") });
    const before = project.files();
    const { code, stdout } = await project.run(`check ${flags}`);
    expect(code).toBe(1);
    expect(stdout).toContain("api/views/b.ts");
    expect(stdout).toContain("  viewsmith generate openapi.json --out api --exclude-path '/x/*'\n");
    expect(stdout).not.toContain("::error");
    const asJson = await project.run(`check ${flags} --json`);
    expect([asJson.code, JSON.parse(asJson.stdout).current]).toEqual([1, false]);
    expect(project.files()).toEqual(before);
  });

  test("annotates under GitHub Actions, and names npx only where viewsmith is installed", async () => {
    const project = new Project({ "openapi.json": describing("/a"), "node_modules/.bin/viewsmith": "" });
    project.env = { GITHUB_ACTIONS: "true" };
    expect((await project.run("check openapi.json --out api")).stdout).toMatch(
      /^::error file=api\/index.ts.*npx viewsmith generate/m,
    );
  });
});

describe("routes", () => {
  test("as a table and as JSON", async () => {
    const project = new Project({ "openapi.json": describing("/shelves", "/a") });
    expect((await project.run("routes openapi.json")).stdout).toBe(
      "METHOD  PATH      OPERATION    VIEW\nGET     /a        get_a        AView\nGET     /shelves  get_shelves  ShelvesView\n",
    );
    expect(JSON.parse((await project.run("routes openapi.json --json")).stdout)).toEqual([
      { method: "GET", path: "/a", operationId: "get_a", view: "AView" },
      { method: "GET", path: "/shelves", operationId: "get_shelves", view: "ShelvesView" },
    ]);
  });

  test.each([
    ["--tag a --tag c", ["/a", "/c"]],
    ["--exclude-tag a", ["/b", "/c"]],
    ["--path /b", ["/b"]],
    ["--exclude-path /b", ["/a", "/c"]],
  ])("%s", async (flags, paths) => {
    const { stdout } = await new Project({ "openapi.json": describing("/a", "/b", "/c") }).run(
      `routes openapi.json --json ${flags}`,
    );
    expect(JSON.parse(stdout).map(({ path }: { path: string }) => path)).toEqual(paths);
  });

  test("a description's control characters do not reach the terminal", async () => {
    const paths = { "/a": { get: { operationId: "x\u001b[2J\n::error::y", responses: { 204: { description: "" } } } } };
    const { stdout } = await new Project({ "openapi.json": { ...describing(), paths } }).run("routes openapi.json");
    expect(stdout).toContain(String.raw`x\u001b[2J\u000a::error::y`);
  });
});

test.each(["", "init", "generate", "check", "routes", "serve", "explain", "templates"])(
  "the help of viewsmith %s has examples",
  async (command) => {
    expect(await new Project().run(`${command} --help`)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(`Examples:\n  viewsmith ${command}`),
    });
  },
);
