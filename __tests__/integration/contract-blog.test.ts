/** `viewsmith test` on the blog, with and without its check of the author. */
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ContractResult } from "../../generator/index.js";
import { BLOG, installBlog } from "./blog.js";
import { ROOT } from "./hosts/project.js";
import { type Postgres, startPostgres } from "./postgres.js";
import { start, succeed, whileServing } from "./shell.js";

const folder = mkdtempSync(join(tmpdir(), "viewsmith-contract-"));
let postgres: Postgres;

beforeAll(async () => {
  await installBlog();
  symlinkSync(join(BLOG, "node_modules"), join(folder, "node_modules"));
  cpSync(join(BLOG, "package.json"), join(folder, "package.json"));
  await succeed(`node_modules/.bin/tsc --noCheck --outDir ${folder}/dist`, BLOG);
  postgres = await startPostgres();
});

afterAll(async () => {
  await postgres?.stop();
  rmSync(folder, { recursive: true });
});

/** A user has a password, for `createToken`, and a token for the rest. */
async function signUp(url: string, name: string): Promise<string> {
  const password = "correct horse battery";
  const headers = { "content-type": "application/json" };
  await fetch(`${url}/accounts`, { method: "POST", headers, body: JSON.stringify({ name, password }) });
  const basic = `Basic ${btoa(`${name}:${password}`)}`;
  const reply = await fetch(`${url}/tokens`, { method: "POST", headers: { authorization: basic } });
  const { token } = (await reply.json()) as { token: string };
  return `--user "${name}=Authorization: Bearer ${token}" --user "${name}=Authorization: ${basic}"`;
}

function testBlog(flags: string): Promise<ContractResult & { code: number | string }> {
  const run = async (url: string) => {
    const users = `${await signUp(url, "ada")} ${await signUp(url, "bob")}`;
    const command = start(`node ${ROOT}/dist/cli/main.js test --url ${url} ${users} --json ${flags}`, BLOG);
    return { code: await command.exited, ...JSON.parse(command.output()) };
  };
  return whileServing("node dist/src/main.js", folder, run, { DATABASE_URL: postgres.url });
}

test("every operation of the blog succeeds, and nothing is found", async () => {
  const { code, findings, operations, warnings } = await testBlog("");
  expect(findings).toEqual([]);
  expect(operations.filter(({ succeeded }) => !succeeded)).toEqual([]);
  expect(operations.length).toBeGreaterThan(10);
  expect(warnings.map(({ message }) => message).sort()).toEqual([
    "Not all was tried on createAccount, because it answers 429.",
    "Not all was tried on createComment, because it answers 429.",
  ]);
  expect(code).toBe(0);
});

test("without the check of the author, a stranger has access to all that it guarded", async () => {
  const path = join(folder, "dist/src/permissions.js");
  writeFileSync(path, readFileSync(path, "utf8").replace("author.id === user?.id", "true"));
  const { code, findings } = await testBlog("--runs 0 --exclude-operation createAccount");
  expect(findings.map((finding) => `${finding.code} ${finding.operationId}`).sort()).toEqual(
    ["deleteComment", "deletePost", "editPost", "putImage"].map((id) => `stranger-has-access ${id}`),
  );
  expect(code).toBe(1);
});
