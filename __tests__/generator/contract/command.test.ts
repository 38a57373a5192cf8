/** The command, against the notes sample on loopback. */
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { serve } from "@viewsmith/runtime/node";
import { example, projectOf } from "../../docs/pages.js";
import { requireFrom } from "../../support/generated.js";
import { NOTES, Project } from "../cli/scratch-project.js";

const PAGE = "docs/contract-tests.md";
const SAMPLE = ["note-store.ts", "app.ts", "views/notes.ts", "views/notes-by-note-id.ts"];
const TOKEN = "the-token-of-ada";

let load: ReturnType<typeof requireFrom>;
let server: Awaited<ReturnType<typeof serve>> | undefined;
beforeAll(async () => void (load = requireFrom(await projectOf(PAGE, SAMPLE))));
afterEach(() => server?.close());

/** The sample's app, in which a note cannot be deleted if `keepsNotes`. */
async function testNotes(keepsNotes: boolean) {
  const store = new (load("../note-store").NoteStore)();
  if (keepsNotes) store.remove = () => true;
  server = await serve(load("../app").createNotesApp(store, TOKEN), { port: 0, host: "127.0.0.1", signals: [] });
  const project = new Project({ "openapi.yaml": NOTES });
  const args = ["test", "openapi.yaml", "--url", server.url, "--user", `ada=Authorization: Bearer ${TOKEN}`];
  const quick = keepsNotes ? "--runs 0 --exclude-operation listNotes --max-requests 60" : "";
  return { project, run: (flags = "") => project.run([...args, ...`${quick} ${flags}`.split(" ")]) };
}

test("the notes sample passes", async () => {
  const { run } = await testNotes(false);
  expect(await run()).toEqual({
    code: 0,
    stdout: expect.stringMatching(/^No findings\. 4 of 4 operations succeeded, in \d+ requests with seed 1\.\n$/),
    stderr: expect.stringContaining("No stranger was tried, as that takes two users."),
  });
  expect((await run("--strict --safe --runs 0")).code).toBe(0);
  expect((await run("--strict --max-requests 5")).code).toBe(1);
});

test("the page's own test passes", async () => {
  const declare = jest.fn();
  const testContract = (options: object) =>
    require("../../../generator/index.js").testContract({
      ...options,
      cwd: new Project({ "openapi.yaml": NOTES }).folder,
    });
  const body = example(PAGE, "src/contract.test.ts").replace(/^import .*/gm, "");
  const names = { test: declare, expect, testContract, ...load("../app"), ...load("../note-store") };
  new Function(...Object.keys(names), body)(...Object.values(names));
  expect.assertions(2);
  await declare.mock.calls[0][1]();
});

test("a finding has curl lines that run, and no credentials", async () => {
  const { code, stdout } = await (await testNotes(true)).run();
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /^Findings\n {2}- openapi\.yaml:\d+: After a successful DELETE, getNote still gives it\. \[\w{8}\]/,
  );
  expect(stdout).not.toContain(TOKEN);
  const lines = [...stdout.matchAll(/^ {4}(\d+): (curl .*)/gm)];
  const script = lines.map(([, , line]) => `${line} -s -o /dev/null --noproxy '*' -w '%{http_code} '`).join("\n");
  const env = { ...process.env, ADA: `Authorization: Bearer ${TOKEN}` };
  expect(lines.map(([, status]) => status)).toEqual(["201", "200", "204", "200"]);
  expect((await promisify(execFile)("bash", ["-c", script], { env })).stdout).toBe("201 200 204 200 ");
});

test("the other formats, and accepting a finding", async () => {
  const { project, run } = await testNotes(true);
  expect((await run("--format junit")).stdout).toMatch(
    /failures="1"[^]*<failure type="deleted-remains"[^]*name="getNote"/,
  );
  expect((await run("--format github")).stdout).toMatch(
    /^::error file=openapi\.yaml,line=\d+,title=viewsmith%3A deleted-remains::/m,
  );
  expect((await run("--accept")).code).toBe(0);
  expect(project.read("viewsmith-test.accepted")).toMatch(/^\w{8} deleteNote: After a successful DELETE/m);
  const { code, stdout } = await run("--seed 2 --json");
  expect({ code, ...JSON.parse(stdout) }).toMatchObject({
    code: 0,
    seed: 2,
    findings: [],
    accepted: [{ code: "deleted-remains" }],
  });
});

test.each([
  ["--user=Bearer-top-secret", /--user number 2 is not NAME=HEADER: VALUE/],
  ["--user=bob=Authorization:wrong-top-secret", /The credentials of bob never work: createNote answers 401/],
  ["--value=limit", /--value is not NAME=VALUE/],
  ["--seed=x", /must be a number/],
])("%s is exit 2", async (flag, message) => {
  const { code, stderr } = await (await testNotes(false)).run(flag);
  expect(code).toBe(2);
  expect(stderr).toMatch(message);
  expect(stderr).not.toContain("top-secret");
});
