/** The client's folder, through the command line and the library. */
import { check, generate } from "../../generator/index.js";
import { describing, NOTES, Project } from "../generator/cli/scratch-project.js";
import { awkwardDocument } from "../support/awkward-document.js";
import { typeErrors } from "../support/type-check.js";
import { clientFiles } from "./project.js";

test("a client alone has its manifest, loses what is gone, and is covered by check", async () => {
  const project = new Project({ "openapi.json": describing("/a", "/b") });
  expect((await project.run("generate openapi.json --client web")).stdout).toMatch(/\n {2}web: 5 files created\n$/);
  expect(project.read("web/.viewsmith-manifest")).toContain("operations/");
  expect(await project.run("check openapi.json --client web")).toMatchObject({ code: 0 });

  project.write({ "openapi.json": describing("/a") });
  expect(await project.run("check openapi.json --client web")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("web/index.ts"),
  });
  await project.run("generate openapi.json --client web");
  expect(Object.keys(project.files()).filter((file) => file.includes("operations/"))).toHaveLength(1);
});

test("beside a server, check tells which folder has drifted", async () => {
  const config = { spec: "openapi.json", out: "api", client: "web", undeclared: "drop" };
  const project = new Project({ "openapi.json": describing("/a"), "viewsmith.config.json": config });
  expect((await project.run("generate")).stdout).toContain("api and web: ");
  project.write({ "web/client.ts": `${project.read("web/client.ts")}// mine\n` });
  const { code, stdout } = await project.run("check");
  expect([code, stdout]).toEqual([1, expect.stringMatching(/api is current[^]*web\/client\.ts/)]);
});

test("another import ending is no edit by hand, and an edit beside it still is", async () => {
  const project = new Project({ "openapi.yaml": NOTES });
  const run = (command: string, ending: string) =>
    project.run(`${command} openapi.yaml --out api --client web --mocks --import-ending ${ending}`);
  for (const ending of ["js", "ts", "none", "js"]) {
    const outputs = [await run("check", ending), await run("generate", ending)];
    expect(outputs.map(({ code }) => code)).toEqual([1, 0]);
    expect(JSON.stringify(outputs)).not.toMatch(/by hand/i);
  }
  expect(Object.keys(project.files()).filter((file) => file.startsWith(".viewsmith"))).toEqual([]);
  project.write({ "web/index.ts": `${project.read("web/index.ts")}export * from "../mine.js";\n` });
  expect((await run("generate", "ts")).stdout).toContain("web/index.ts had been edited by hand");
});

test.each([
  ["--out src --client src/client", "The output folder (src) and the client folder (src/client) overlap."],
  ["--client web --views views", "No output folder is given."],
])("%s is refused", async (flags, message) => {
  const project = new Project({ "openapi.json": describing("/a") });
  expect(await project.run(`generate openapi.json ${flags}`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
  expect(Object.keys(project.files())).toEqual(["openapi.json"]);
});

test("the library imports a codec by its way from the client's folder", async () => {
  const project = new Project();
  const spec = {
    openapi: "3.1.0",
    info: { title: "", version: "" },
    components: { schemas: { Price: { type: "string", format: "decimal" } } },
  } as const;
  const options = {
    spec,
    cwd: project.folder,
    client: "web/src/client",
    codecs: { decimal: { name: "Money", from: "./money.js" } },
  };
  await generate(options);
  expect(project.read("web/src/client/schemas/price.ts")).toContain('import { Money } from "../../../../money.js";');
  expect((await check(options)).current).toBe(true);
});

test("text from the description stays text", async () => {
  const files = new Map<string, string>();
  for (const [index, text] of [
    '*/ "`${x}\\\n\u2028',
    "__proto__",
    "constructor",
    "client",
    "call",
    "Response",
  ].entries()) {
    const client = await clientFiles(awkwardDocument(text).given, {
      checkReplies: true,
      dates: "date",
      int64: "bigint",
    });
    for (const [path, content] of client) files.set(`${index}/${path}`, content);
  }
  expect(typeErrors(files)).toEqual([]);
});
