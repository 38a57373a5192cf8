import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./hosts/project.js";
import { succeed } from "./shell.js";

export const BLOG = join(ROOT, "samples/blog");

/** Its `file:` dependencies are built already. Test files run side by side, so a lock lets one of them install. */
export async function installBlog(): Promise<void> {
  const isInstalled = "cmp -s package-lock.json node_modules/.installed-lock";
  const install = "npm ci --ignore-scripts && cp package-lock.json node_modules/.installed-lock";
  await succeed(`flock package.json sh -c '${isInstalled} || (${install})'`, BLOG);
  expect(existsSync(join(BLOG, "node_modules/pg"))).toBe(true);
}

/** Without a URL, the blog's tests use PGlite. */
export async function expectBlogToPass(folder: string, databaseUrl: string = ""): Promise<void> {
  expect(await succeed("npm test", folder, { TEST_DATABASE_URL: databaseUrl })).toMatch(
    /^Tests: +(\d+) passed, \1 total/m,
  );
}
