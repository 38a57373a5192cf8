/** Each kind of rename, on a real service. */
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BLOG, expectBlogToPass, installBlog } from "./blog.js";
import { ROOT } from "./hosts/project.js";
import { succeed } from "./shell.js";
import { toolCommand } from "./tools/tools.js";

const RENAMES: [kind: string, from: RegExp, to: string][] = [
  ["path variable", /\bpostId\b/g, "key"],
  ["path", /\/comments\/\{commentId\}/g, "/remarks/{commentId}"],
  ["operationId", /\b(?<=operationId: )(edit|delete)Post\b/g, "$1Article"],
  ["schema", /(?<=schemas\/|^ {4})Author\b/gm, "Writer"],
];

let folder: string;
beforeAll(installBlog);
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "viewsmith-renames-"));
  cpSync(BLOG, folder, { recursive: true, filter: (path) => !/node_modules|\bdist$/.test(path.slice(BLOG.length)) });
  mkdirSync(join(folder, "node_modules"));
  for (const name of readdirSync(join(BLOG, "node_modules"))) {
    symlinkSync(join(BLOG, "node_modules", name), join(folder, "node_modules", name));
  }
});
afterEach(() => rmSync(folder, { recursive: true }));

test.each(["path", "tag"])("the blog follows each kind of rename with a class for each %s", async (groupBy) => {
  const viewsmith = (line: string) => succeed(`node ${ROOT}/dist/cli/main.js ${line} --group-by ${groupBy}`, folder);
  const spec = join(folder, "openapi.yaml");
  // The blog has no tags. With one for each path its classes stay, and each handler is named after its operation.
  const tagged = readFileSync(spec, "utf8")
    .split(/^(?= {2}\/)/m)
    .map((item, index) => item.replace(/^( +)operationId: .*\n/gm, `$&$1tags: [part${index}]\n`));
  writeFileSync(spec, tagged.join(""));
  await viewsmith("generate --fix");
  expect(readFileSync(join(folder, "src/views/posts-by-post-id.ts"), "utf8").includes(" editPost(")).toBe(
    groupBy === "tag",
  );

  for (const [kind, from, to] of RENAMES) {
    writeFileSync(spec, readFileSync(spec, "utf8").replace(from, to));
    expect([kind, await viewsmith("generate --fix")]).toEqual([kind, expect.stringContaining("followed: ")]);
    await succeed(`${toolCommand("tsc")} --noEmit`, folder);
  }
  expect(await viewsmith("check --strict")).toContain("is current");
  await expectBlogToPass(folder);
});
