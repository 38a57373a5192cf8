/** Installs the work tree outside the checkout, in the ways that the README gives, and uses it there. */
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { succeed, whileServing, writeFiles } from "./shell.js";

const ROOT = join(__dirname, "../..");
const NOTES = readFileSync(join(ROOT, "samples/notes/openapi.yaml"), "utf8");
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "viewsmith-install-")));
const clone = join(scratch, "clone");
/** Has both tarballs installed. The projects in its subfolders share them. */
const packed = join(scratch, "packed");
const fromGit = join(scratch, "from-git");
let gitInstall: Promise<unknown>;

async function commitWorkTree(): Promise<void> {
  const names = (await succeed("git ls-files -z --cached --others --exclude-standard", ROOT)).split("\0");
  for (const name of names) if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(clone, name));
  const git = "git -c user.name=Test -c user.email=test@example.com -c commit.gpgsign=false";
  await succeed(`git init -q && git add -A && ${git} commit -qm Snapshot`, clone);
}

/** Runs the steps that `init` printed, and sends the request that it printed. */
async function followSteps(printed: string, cwd: string): Promise<string> {
  const steps = /^Next:\n((?: {2}.*\n)+)/m.exec(printed)![1]!.trim().split("\n  ");
  const path = /curl .*:3000(\S+)/.exec(printed)![1];
  for (const step of steps.slice(0, -1)) await succeed(step, cwd);
  return whileServing(steps.at(-1)!, cwd, async (url) => (await fetch(`${url}${path}`)).text());
}

beforeAll(async () => {
  await commitWorkTree();
  // It builds from nothing, so it goes on beside the other tests.
  gitInstall = succeed(`npm install git+file://${clone}`, writeFiles(fromGit, { "package.json": {} }));
  gitInstall.catch(() => {});

  symlinkSync(join(ROOT, "node_modules"), join(clone, "node_modules"));
  await succeed("npm pack --pack-destination .. && npm pack -w runtime --pack-destination ..", clone);
  const tarballs = readdirSync(scratch).flatMap((name) => (name.endsWith(".tgz") ? `../${name}` : []));
  await succeed(
    `npm install ${tarballs.join(" ")} typescript@5 @types/node@20`,
    writeFiles(packed, { "package.json": {} }),
  );
}, 600_000);

afterAll(async () => {
  await Promise.allSettled([gitInstall]);
  rmSync(scratch, { recursive: true, force: true });
}, 600_000);

test("npm start in a clone serves the sample, and the requests that it prints work", async () => {
  await whileServing("npm start", clone, async (url, server) => {
    const post = await server.prints(/curl .*Bearer.*'/);
    expect(await succeed(`${post} -s --noproxy '*'`, clone)).toContain('"author":"ada"');
    expect(await (await fetch(`${url}/notes`)).json()).toMatchObject([
      { text: "Call Grace" },
      { text: "Buy oat milk" },
    ]);
    const removal = await fetch(`${url}/notes/1`, { method: "DELETE", headers: { authorization: "Bearer wrong" } });
    expect(removal.status).toBe(401);
  });
});

describe("from tarballs", () => {
  const bin = join(packed, "node_modules/.bin");
  const dependencies = { "@viewsmith/runtime": "*" };

  test.each([
    ["ES modules", { type: "module", dependencies }, "", `${bin}/tsc && node dist/main.js`],
    ["CommonJS", { type: "commonjs", dependencies }, "", `${bin}/tsc && node dist/main.js`],
    [
      "a bundler",
      {},
      "--import-ending none",
      `${bin}/tsc --noEmit --moduleResolution bundler && ${bin}/esbuild src/main.ts --bundle --platform=node | node`,
    ],
  ])("a project with %s compiles and answers", async (name, manifest, flags, run) => {
    const cwd = writeFiles(join(packed, name), { "package.json": manifest, "openapi.yaml": NOTES });
    await succeed(`${bin}/viewsmith init ${flags}`, cwd);
    const statuses = async (url: string): Promise<number[]> => {
      const remove = async (id: string, token: string): Promise<number> =>
        (await fetch(`${url}/notes/${id}`, { method: "DELETE", headers: { authorization: `Bearer ${token}` } })).status;
      return [await remove("1", "wrong"), await remove("one", "open"), await remove("1", "open")];
    };
    expect(await whileServing(run, cwd, statuses, { TRIAL_CREDENTIAL: "open" })).toEqual([401, 400, 501]);
  });

  test("a user's own Jest runs the generated code and the library, which also loads as an ES module", async () => {
    const cwd = writeFiles(join(packed, "jest"), {
      "package.json": { dependencies },
      "app.test.js": `
        const { createApp } = require("./dist/api/index.js");
        const { views } = require("./dist/views/index.js");
        test("greets", async () => {
          const reply = await createApp({ views }).fetch(new Request("http://localhost/greetings/Ada?shout=true"));
          expect(await reply.json()).toEqual({ message: "HELLO, ADA!" });
        });
        test("is current", async () => {
          const result = await require("viewsmith").check({ spec: "openapi.yaml", out: "src/api", views: "src/views", undeclared: "drop", dates: "date", nulls: "omit", legacyExports: false });
          expect(result.current).toBe(true);
        });`,
      "src/list.mts": `
        import { defineConfig, type ListedRoute, routes } from "viewsmith";
        const listed: ListedRoute[] = await routes({ spec: "openapi.yaml" });
        console.log(listed[0]?.operationId);
        // @ts-expect-error An unknown key is a compile error too.
        defineConfig({ veiws: "src/views" });`,
    });
    await succeed(`${bin}/viewsmith init && ${bin}/tsc --skipLibCheck false`, cwd);
    expect(await succeed(`${ROOT}/node_modules/.bin/jest -i`, cwd)).toContain("2 passed, 2 total");
    expect(await succeed("node dist/list.mjs", cwd)).toBe("getGreeting\n");
  });

  test("serve needs nothing but the package", async () => {
    const cwd = writeFiles(join(scratch, "bare"), { "openapi.yaml": NOTES });
    await whileServing(`${bin}/viewsmith serve openapi.yaml --port 0`, cwd, async (url) => {
      expect(await (await fetch(`${url}/notes/1`)).json()).toHaveProperty("text", "Buy oat milk");
      expect((await fetch(`${url}/docs/swagger-ui.css`)).status).toBe(200);
    });
  });

  test("in an empty folder, the steps that init prints lead to an answer", async () => {
    const cwd = writeFiles(join(scratch, "empty"), {});
    const printed = await succeed(`${bin}/viewsmith init`, cwd);
    expect(readFileSync(join(cwd, "package.json"), "utf8")).toMatch(/"viewsmith": "file:\.\.\/viewsmith-[\d.]+\.tgz"/);
    expect(await followSteps(printed, cwd)).toBe('{"message":"Hello, world!"}');
  });
});

test("from a git URL, the steps that init prints lead to an answer", async () => {
  await gitInstall;
  const printed = await succeed("npx viewsmith init", fromGit);
  expect(readFileSync(join(fromGit, "src/api/index.ts"), "utf8")).toContain('"viewsmith/runtime/codegen/v2"');
  expect(await followSteps(printed, fromGit)).toBe('{"message":"Hello, world!"}');
}, 600_000);
