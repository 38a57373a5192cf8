import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { load } from "js-yaml";
import { CLI, ROOT, ScratchRepository, succeed } from "./scratch-repository.js";

const VIEW = "src/views/greetings-by-name.ts";
const REGISTRY = "src/views/index.ts";

const operation = (method: string, id: string, schema: string = "Greeting"): string => `    ${method}:
      operationId: ${id}
      responses:
        "200":
          description: Done.
          content: { application/json: { schema: { $ref: "#/components/schemas/${schema}" } } }
`;

function started(): ScratchRepository {
  const project = new ScratchRepository();
  succeed(project.viewsmith("init"));
  project.commit();
  return project;
}

test("a project lives through changes to its description, and no line of the user's is lost", () => {
  const project = started();
  /** Only additions, as git sees them. */
  const expectNoLineLost = (): void => {
    const removed = project.git("diff", "--numstat", "HEAD", "--", "src/views", "src/main.ts").match(/(?<=\t)\d+/g);
    expect(removed?.filter((count) => count !== "0") ?? []).toEqual([]);
  };
  expect(project.viewsmith("check").status).toBe(0);

  // Fill in a view, in a style of one's own and under another name.
  project.edit(VIEW, (text) =>
    text
      .replace("Hello", "Good day")
      .replace("export class GreetingsByNameView", "// Mine.\nexport class Greeter")
      .replace(/^ +/gm, (spaces) => "\t".repeat(spaces.length / 2))
      .replaceAll('"', "'"),
  );
  project.edit(REGISTRY, (text) => text.replaceAll("GreetingsByNameView", "Greeter"));
  project.commit();
  expect(project.viewsmith("check").status).toBe(0);

  // Add an operation: check fails, says why and writes nothing.
  const parameter = "    parameters: [{ name: name, in: path, required: true, schema: { type: string } }]\n";
  project.edit("openapi.yaml", (text) => text.replace("    get:", `${parameter}${operation("put", "setGreeting")}$&`));
  const failed = project.viewsmith("check", { GITHUB_ACTIONS: "true" });
  expect(failed.status).toBe(1);
  expect(failed.output).toContain(`PUT /greetings/{name} (setGreeting): Greeter.put in ${VIEW}`);
  expect(failed.output).toMatch(/^Stale \(2\):\n {2}src\/api\/routes.ts\n[^]*viewsmith generate$/m);
  expect(failed.output).toMatch(/^::error file=src\/api\/routes.ts,line=\d+,/m);
  expect(project.changes()).toEqual(["M openapi.yaml"]);

  // Generate: in the user's code, only the new method and its imports differ.
  succeed(project.viewsmith("generate"));
  expect(project.changes()).toEqual([
    "M openapi.yaml",
    "M src/api/.viewsmith-manifest",
    "M src/api/routes.ts",
    "M src/api/views/greetings-by-name.ts",
    `M ${VIEW}`,
  ]);
  expect(project.git("diff", "--", VIEW).match(/^[+-](?![+-]{2}).*/gm)).toEqual([
    "+import { NotImplemented } from 'viewsmith/runtime';",
    "+\ttype SetGreetingReply,",
    "+\ttype SetGreetingRequest,",
    "+",
    "+\t/** PUT /greetings/{name} */",
    "+\toverride async put(request: SetGreetingRequest): Promise<SetGreetingReply> {",
    "+\t\treturn Promise.reject(new NotImplemented(`${request.operation.id} is not implemented.`));",
    "+\t}",
  ]);
  project.commit();

  // Add a path, compile, and call the old code and the new.
  const withoutPath = project.read("openapi.yaml");
  project.edit("openapi.yaml", (text) =>
    text.replace("paths:\n", `$&  /farewells:\n${operation("get", "getFarewell")}`),
  );
  succeed(project.viewsmith("generate"));
  expectNoLineLost();
  project.edit("src/views/farewells.ts", (text) =>
    text.replace(/return Promise.reject.*/, 'return { status: 200, body: { message: "Bye" } };'),
  );
  project.commit();
  succeed(project.tsc());
  const calls = `import { createApp } from "./dist/api/index.js";
    import { views } from "./dist/views/index.js";
    for (const [method, path] of [["GET", "/greetings/Ada"], ["PUT", "/greetings/Ada"], ["GET", "/farewells"]]) {
      const reply = await createApp({ views }).fetch(new Request("http://localhost" + path, { method }));
      console.log(reply.status, reply.ok ? (await reply.json()).message : "");
    }`;
  expect(succeed(project.run(process.execPath, ["--input-type=module", "--eval", calls]))).toBe(
    "200 Good day, Ada!\n501 \n200 Bye\n",
  );
  expect(succeed(project.viewsmith("explain setGreeting"))).toMatch(
    /^Greeter .*\n {2}extends GreetingsByNameViewBase .*\n {2}extends View [^]*\n {2}dispatch\(.*\n {6}from View /,
  );

  // Remove the path: its generated file goes, and the user's is reported and stays.
  project.write("openapi.yaml", withoutPath);
  expect(succeed(project.viewsmith("generate"))).toMatch(/FarewellsView extends FarewellsViewBase, which is no longer/);
  expect(project.changes()).toEqual([
    "M openapi.yaml",
    "M src/api/.viewsmith-manifest",
    "M src/api/routes.ts",
    "D src/api/views/farewells.ts",
  ]);
  project.commit();

  // Break the description: nothing changes.
  project.edit("openapi.yaml", (text) => text.replace("schemas/Greeting", "schemas/Nothing"));
  expect(project.viewsmith("generate")).toMatchObject({
    status: 2,
    output: expect.stringMatching(/openapi\.yaml:\d+/),
  });
  expect(project.changes()).toEqual(["M openapi.yaml"]);
  project.write("openapi.yaml", withoutPath);

  // Edit a generated file: generating restores it, and says where the edit went.
  project.edit("src/api/index.ts", (text) => `${text}export const mine = 1;\n`);
  const copy = /\.viewsmith\/\S+/.exec(succeed(project.viewsmith("generate")))![0];
  expect([project.read(copy).endsWith("mine = 1;\n"), project.changes()]).toEqual([true, []]);

  // A checkout with CRLF line endings is current.
  project.remove("src");
  project.git("-c", "core.autocrlf=true", "checkout", "--", ".");
  expect([project.read("src/api/routes.ts").includes("\r\n"), project.viewsmith("check").status]).toEqual([true, 0]);
});

test("two branches that add neighbouring endpoints merge, and the result is current and compiles", () => {
  const project = started();
  // Each adds to its own end of the description, but their lines meet in every sorted file.
  const branch = (name: string, pathsAt: RegExp, schemasAt: RegExp): void => {
    project.git("switch", "--quiet", "--create", name, "main");
    project.edit("openapi.yaml", (text) =>
      text
        .replace(pathsAt, `  /${name}:\n${operation("get", name, name)}`)
        .replace(schemasAt, `    ${name}: { type: string }\n`),
    );
    succeed(project.viewsmith("generate --mocks"));
    project.commit();
  };
  succeed(project.viewsmith("generate --mocks"));
  project.commit();
  branch("apples", /(?<=^paths:\n)/m, /(?<=^ {2}schemas:\n)/m);
  branch("apricots", /(?=\ncomponents:)/, /$/);

  project.git("merge", "--no-edit", "apples");
  expect(project.read("src/api/routes.ts")).toMatch(/"\/apricots".*\n.*"\/apples"/);
  succeed(project.viewsmith("check --mocks"));
  succeed(project.tsc("--noEmit"));
  succeed(project.viewsmith("generate --mocks"));
  expect(project.changes()).toEqual([]);
  expect(project.git("check-attr", "linguist-generated", "src/api/views/apples.ts", "src/views/apples.ts")).toBe(
    "src/api/views/apples.ts: linguist-generated: set\nsrc/views/apples.ts: linguist-generated: unspecified\n",
  );
});

test("after a kill in the middle of writing, the next run gives a whole output", async () => {
  const paths = Array.from({ length: 400 }, (_, index) => `  /p${index}:\n${operation("get", `get${index}`)}`);
  const components = "components: { schemas: { Greeting: { type: string } } }\n";
  const project = new ScratchRepository({
    "openapi.yaml": `openapi: 3.1.0\ninfo: { title: Many, version: "1" }\npaths:\n${paths.join("")}${components}`,
  });
  const command = (folder: string): string => `generate openapi.yaml --out ${folder}/api --views ${folder}/views`;
  const child = spawn(process.execPath, [CLI, ...command("killed").split(" ")], { cwd: project.root, stdio: "ignore" });
  const exit = once(child, "exit");
  const isWriting = (): boolean =>
    project.has("killed/api/views") && readdirSync(project.at("killed/api/views")).length > 5;
  while (child.exitCode === null && !isWriting()) await setImmediate();
  child.kill("SIGKILL");
  await exit;

  succeed(project.viewsmith(command("killed")));
  succeed(project.viewsmith(command("whole")));
  expect(project.tree("killed")).toEqual(project.tree("whole"));
});

test("the jobs in docs/ci.md pass on a current project and fail on drift", () => {
  const blocks = readFileSync(join(ROOT, "docs/ci.md"), "utf8").matchAll(/^```yaml\n([^]*?)^```/gm);
  const [github, gitlab] = Array.from(blocks, ([, text]) => load(text!) as any);
  const commands: string[] = github.jobs.check.steps.flatMap((step: { run?: string }) => step.run ?? []);
  expect(gitlab.api.script).toEqual(commands);
  expect(commands[0]).toBe("npm ci");

  const project = started();
  const job = (): (number | null | undefined)[] =>
    commands.slice(1).map((command) => {
      const [, tool, args] = /^npx (viewsmith|tsc) (.*)/.exec(command)!;
      return (tool === "tsc" ? project.tsc(...args!.split(" ")) : project.viewsmith(args!)).status;
    });
  expect(job()).toEqual([0, 0]);
  project.remove("src/api/routes.ts");
  expect(job()).toEqual([1, expect.any(Number)]);
});
