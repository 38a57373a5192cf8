import { posix } from "node:path";
import { ownSource } from "../../../generator/cli/init/own-source.js";
import { typeErrors } from "../../support/type-check.js";
import { describing, NOTES, Project } from "./scratch-project.js";

const SCHEMES = {
  basic: { type: "http", scheme: "basic" },
  'the "key"': { type: "apiKey", in: "header", name: "x-key" },
  tls: { type: "mutualTLS" },
  oauth: { type: "oauth2", flows: { clientCredentials: { tokenUrl: "/token", scopes: { read: "" } } } },
};
const SECURED = {
  ...describing("/a"),
  security: Object.keys(SCHEMES).map((name) => ({ [name]: [] })),
  components: { securitySchemes: SCHEMES },
};

function nextSteps(stdout: string): string[] {
  return /^Next:\n((?: {2}.*\n)+)/m.exec(stdout)![1]!.trim().split("\n  ");
}

test("what it sets up compiles strictly, and is current", async () => {
  const variants = [
    ["init", {}],
    ["init --group-by tag --out generated --views lib/views", {}],
    ["init", { "openapi.json": SECURED }],
  ] as const;
  const sources = new Map<string, string>();
  for (const [index, [line, files]] of variants.entries()) {
    const project = new Project(files);
    expect(await project.run(line)).toMatchObject({ code: 0, stderr: "" });
    for (const [name, content] of Object.entries(project.files())) {
      if (name.endsWith(".ts") && name !== "viewsmith.config.ts") sources.set(posix.join(`p${index}`, name), content);
    }
    expect(await project.run("check")).toMatchObject({ code: 0, stderr: "" });
  }
  expect(sources.get("p2/src/main.ts")).toContain("trialUser(credential.password, scopes)");
  expect(typeErrors(sources)).toEqual([]);
});

test("in an empty folder, it depends on this viewsmith and not on a name", async () => {
  const project = new Project();
  expect(nextSteps((await project.run("init")).stdout)).toEqual(["npm install", "npm start"]);
  expect(JSON.parse(project.read("package.json")).dependencies).toEqual({ viewsmith: expect.stringMatching(/^file:/) });
});

test("in an existing project, it changes no file and takes the places that are free", async () => {
  const project = new Project({
    "docs/api.yaml": NOTES,
    "package.json": {
      scripts: { start: "node old.js" },
      devDependencies: { viewsmith: "git+file:///v", typescript: "5" },
    },
    "pnpm-lock.yaml": "",
    "tsconfig.json": "{ /* mine */ }",
    ".gitignore": "mine",
    "src/main.ts": "// mine",
    "src/api/index.ts": "// mine",
    "src/views/index.ts": "// mine",
  });
  const before = project.files();
  const { stdout } = await project.run("init docs/api.yaml --int64 bigint");
  expect(project.files()).toMatchObject(before);
  expect(nextSteps(stdout)).toEqual(["pnpm add -D @types/node@20 tsx@4", "npx tsx src/api-server.ts"]);
  expect(project.read("src/api-server.ts")).toMatch(/"\.\/generated-api\/index\.js";\n.*"\.\/api-views\/index\.js"/);
  expect(project.read("viewsmith.config.ts")).toContain('int64: "bigint"');
});

test("a second run changes nothing, even where generate would", async () => {
  const project = new Project({ "openapi.json": describing("/a"), "other.json": describing("/c") });
  await project.run("init");
  project.write({ "openapi.json": describing("/a", "/b"), "src/api/index.ts": "// edited" });
  const before = project.files();
  expect(nextSteps((await project.run("init")).stdout)).toEqual(["npm install", "npx viewsmith generate", "npm start"]);
  expect(await project.run("init other.json")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("viewsmith.config.ts exists"),
  });
  expect(project.files()).toEqual(before);
});

test.each([
  ["git+https://example.com/viewsmith.git#v1", "git+https://example.com/viewsmith.git#v1"],
  ["file:../viewsmith.tgz", "file:../viewsmith.tgz"],
  ["^0.1.0", "file:../cache/node_modules/viewsmith"],
])("a viewsmith that was fetched as %s is installed as %s", (fetched, source) => {
  const project = new Project({ "cache/package.json": { dependencies: { viewsmith: fetched } } });
  expect(ownSource(project.at("app"), project.at("cache/node_modules/viewsmith"))).toBe(source);
});

test("it turns on the options of the boundary, unless it is told otherwise", async () => {
  const configOf = async (line: string): Promise<string> => {
    const project = new Project();
    await project.run(line);
    return project.read("viewsmith.config.ts");
  };
  expect(await configOf("init")).toContain('undeclared: "drop",\n  dates: "date",');
  expect(await configOf("init --undeclared refuse")).toContain('undeclared: "refuse",');
});
