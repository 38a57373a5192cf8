/** The samples as they are committed: current, compiling, and passing their own tests. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { BLOG, expectBlogToPass, installBlog } from "./blog.js";
import { ROOT } from "./hosts/project.js";
import { startPostgres } from "./postgres.js";
import { succeed, whileServing } from "./shell.js";

const SAMPLES = join(ROOT, "samples");

test.each(readdirSync(SAMPLES))("viewsmith check passes on %s", async (name) => {
  expect(await succeed(`node ${ROOT}/dist/cli/main.js check --strict`, join(SAMPLES, name))).toMatch(
    /current|up to date/i,
  );
});

test("custom-templates compiles and answers, and its template's guard holds beside the subclass's policies", async () => {
  const run = `${ROOT}/node_modules/.bin/tsc && node dist/main.js`;
  await whileServing(run, join(SAMPLES, "custom-templates"), async (url) => {
    expect(await (await fetch(`${url}/greetings/Ada`)).text()).toContain("Ada");
    const forget = async (key: string) =>
      (await fetch(`${url}/greetings/Ada`, { method: "DELETE", headers: { "x-key": key } })).status;
    expect([await forget("guest"), await forget("staff")]).toEqual([403, 204]);
  });
});

describe("the blog passes its tests", () => {
  beforeAll(installBlog);

  test("on PGlite", () => expectBlogToPass(BLOG));

  test("on a PostgreSQL server", async () => {
    const postgres = await startPostgres();
    try {
      await expectBlogToPass(BLOG, postgres.url);
      expect(Number(await postgres.psql("select count(*) from accounts"))).toBeGreaterThan(0);
    } finally {
      await postgres.stop();
    }
  });
});
