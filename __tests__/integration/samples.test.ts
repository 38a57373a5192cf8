/** The samples as they are committed: current, compiling, and passing their own tests. */
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BLOG, expectBlogToPass, installBlog } from "./blog.js";
import { ROOT } from "./hosts/project.js";
import { freePort, start, succeed, whileServing } from "./shell.js";

const SAMPLES = join(ROOT, "samples");

test.each(readdirSync(SAMPLES))("viewsmith check passes on %s", async (name) => {
  expect(await succeed(`node ${ROOT}/dist/cli/main.js check --strict`, join(SAMPLES, name))).toMatch(
    /current|up to date/i,
  );
});

test("custom-templates compiles and answers", async () => {
  const run = `${ROOT}/node_modules/.bin/tsc && node dist/main.js`;
  const greet = async (url: string) => (await fetch(`${url}/greetings/Ada`)).text();
  expect(await whileServing(run, join(SAMPLES, "custom-templates"), greet)).toContain("Ada");
});

/** Debian keeps the server's programs off the PATH. */
function postgresProgram(name: string): string {
  const home = "/usr/lib/postgresql";
  return existsSync(home) ? join(home, readdirSync(home).at(-1)!, "bin", name) : name;
}

describe("the blog passes its tests", () => {
  beforeAll(installBlog);

  test("on PGlite", () => expectBlogToPass(BLOG));

  test("on a PostgreSQL server", async () => {
    const [folder, port] = [mkdtempSync(join(tmpdir(), "viewsmith-postgres-")), await freePort()];
    // PostgreSQL refuses to run as root.
    const isRoot = process.getuid?.() === 0;
    const asUser = isRoot ? "setpriv --reuid=nobody --regid=nogroup --clear-groups" : "";
    if (isRoot) await succeed("chown nobody .", folder);
    await succeed(
      `${asUser} ${postgresProgram("initdb")} -D data -U blog -A trust -E UTF8 --locale=C --no-sync`,
      folder,
    );
    const server = start(
      `exec ${asUser} ${postgresProgram("postgres")} -D data -h 127.0.0.1 -p ${port} -k . -F`,
      folder,
    );
    try {
      await server.prints(/ready to accept connections/);
      const url = `postgres://blog@127.0.0.1:${port}/postgres`;
      await expectBlogToPass(BLOG, url);
      const count = `${postgresProgram("psql")} ${url} -Atc "select count(*) from accounts"`;
      expect(Number(await succeed(count, folder))).toBeGreaterThan(0);
    } finally {
      server.child.kill("SIGINT");
      await server.exited;
      rmSync(folder, { recursive: true });
    }
  });
});
