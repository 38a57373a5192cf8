/** What a release gave a user keeps working: see ../releases/README.md. */
import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Project, ROOT } from "./hosts/project.js";
import { toolCommand } from "./tools/tools.js";

const RELEASES = join(ROOT, "__tests__/releases");
const CLI = join(ROOT, "dist/cli/main.js");
const USERS_OWN = /page|view-members|schema-footer|client-operation-footer|starter-header/;

function filesIn(folder: string, wanted: RegExp): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) => wanted.test(path));
}

/** A module that compiles only while the generated code exports each name that it did in the release. */
function useOfEveryExport(src: string): string {
  const lines = filesIn(src, /(^|\/)(api|client)\/.*\.ts$/).flatMap((path, index) => {
    const text = readFileSync(join(src, path), "utf8");
    const declared = /^export (?:declare |abstract )*(?:interface|type|function|const|class|namespace) \{? ?(\w+)/gm;
    const names = new Set(Array.from(text.matchAll(declared), ([, name]) => name));
    const namespace = /^export declare namespace (\w+)/m.exec(text)?.[1];
    const inner = namespace ? Array.from(text.matchAll(/^ {2}(?:interface|type) (\w+) (?:=|extends|\{)/gm)) : [];
    const from = `./${path.replace(/ts$/, "js")}`;
    return [
      ...Array.from(names, (name) => `export type { ${name} as ${name}${index} } from "${from}";`),
      ...inner.map(([, name]) => `export type ${name}${index} = import("${from}").${namespace}.${name};`),
    ];
  });
  expect(lines.length).toBeGreaterThan(50);
  return lines.join("\n");
}

describe.each(readdirSync(RELEASES).filter((name) => /^\d/.test(name)))("a project made with %s", (release) => {
  let project: Project;
  beforeEach(() => {
    project = new Project("module");
    project.link("viewsmith", ROOT);
    cpSync(join(RELEASES, release), project.folder, { recursive: true });
    project.write("src/every-export.ts", useOfEveryExport(join(project.folder, "src")));
  });
  afterEach(() => project.remove());

  function expectToRun(compiler: string = toolCommand("tsc")): void {
    project.run(compiler, "-p", ".");
    expect(project.run(process.execPath, "dist/main.js")).toBe("The program ran to its end.\n");
  }

  test("runs as it was committed", () => expectToRun(join(ROOT, "node_modules/.bin/tsc")));

  test.each([
    ["all of its ejected templates", /^$/],
    ["today's templates", /\.hbs$/],
    ["its ejected files and today's partials", /^partials\/.*\.hbs$/],
    ["its ejected partials and today's files", /^[^/]*\.hbs$/],
  ])("is regenerated with %s, and runs", (_title, dropped) => {
    const templates = join(project.folder, "templates");
    for (const path of filesIn(templates, dropped)) if (!USERS_OWN.test(path)) rmSync(join(templates, path));

    const { apis } = JSON.parse(project.run(process.execPath, CLI, "generate", "--json"));
    for (const { changes, warnings } of apis) {
      const untouched = {
        edited: [],
        copies: [],
        startedFiles: [],
        addedMethods: [],
        registeredPaths: [],
        notices: [],
      };
      expect({ ...changes, warnings }).toMatchObject({ ...untouched, warnings: [] });
    }
    expect(apis).toHaveLength(2);
    expectToRun();
  });
});
