/** After `init`, the usual linters and formatters neither change generated code nor complain of it. */
import { join } from "node:path";
import { read } from "../docs/pages.js";
import { Project, ROOT } from "./hosts/project.js";
import { toolCommand } from "./tools/tools.js";

const project = new Project("module", ["eslint", "typescript-eslint"]);
const viewsmith = (...args: string[]): string => project.run(process.execPath, join(ROOT, "dist/cli/main.js"), ...args);
const [oxlint, prettier] = ["oxlint", "prettier"].map((name) => join(ROOT, "node_modules/.bin", name));

beforeAll(() => {
  project.write("openapi.yaml", read("samples/blog/openapi.yaml"));
  project.write("eslint.config.js", 'import ts from "typescript-eslint";\nexport default ts.configs.strict;\n');
  viewsmith("init", "--client", "src/client", "--mocks", "--description");
});
afterAll(() => project.remove());

test.each([
  ["ESLint", toolCommand("eslint"), ["--fix", "--max-warnings=0"]],
  ["Biome", toolCommand("biome"), ["check", "--write", "--unsafe", "--error-on-warnings"]],
  ["Oxlint", oxlint, ["--fix", "--deny-warnings", "--warn=suspicious", "--warn=style"]],
  ["Prettier", prettier, ["--write"]],
])("%s", (_name, command, flags) => {
  project.run(command!, ...flags, "src/api", "src/client");
  expect(viewsmith("check")).toContain("is current");
});

test("where there is a .prettierignore, init prints the line that it lacks", async () => {
  const other = new Project("module");
  other.write(".prettierignore", "dist\n");
  const said = other.run(process.execPath, join(ROOT, "dist/cli/main.js"), "init");
  expect(said).toContain("add this line to .prettierignore: /src/api/");
  expect(other.run("cat", ".prettierignore")).toBe("dist\n");
  await other.remove();
});
