// Runs `test` against `serve --echo` for real descriptions. The echo has no views, so its replies and its credentials are
// found wanting. But it refuses all that the generated code refuses, and it never fails. After a build:
//   node .ci/corpus-contract.mjs [--operations=N] [FILE...]      without files: all of ../shared/corpus
// With --operations, only so many of each description are called, evenly spread.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { routes, testContract } from "../dist/index.js";
import { loadDescription } from "../dist/schema/load-description.js";
import { descriptions } from "./corpus.mjs";

const CLI = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const MOST = Number(/--operations=(\d+)/.exec(process.argv.join(" "))?.[1] ?? Infinity);
const FALSE_HERE = ["invalid-request-accepted", "server-error", "no-reply"];
const REQUESTS_FOR_EACH = 250;

/** The echo takes any credential, so long as it is where a scheme says. */
async function credentialsFor(options) {
  const schemes = Object.values((await loadDescription(options)).description.securitySchemes);
  const keys = schemes.filter(({ type }) => type === "apiKey").map(({ name }) => [name.toLowerCase(), "key"]);
  const words = schemes.flatMap(({ scheme }) => scheme ?? []);
  return { ...Object.fromEntries(keys), authorization: ["bearer", ...words].map((word) => `${word} ${btoa("a:b")}`) };
}

async function faultsOf(spec, cwd, url) {
  const ids = (await routes({ spec, cwd })).map(({ operationId }) => operationId);
  const some = ids.filter((_, index) => index % Math.ceil(ids.length / Math.min(MOST, ids.length)) === 0);
  let refused = 0;
  const { findings, operations, warnings } = await testContract({
    ...{ spec, cwd, url, operations: some, runs: 2, timeout: 120, maxSeconds: 3600 },
    maxRequests: 1000 + REQUESTS_FOR_EACH * some.length,
    users: { anyone: await credentialsFor({ spec, cwd }) },
    async fetch(request) {
      const response = await fetch(request);
      if (response.status === 400) refused++;
      return response;
    },
  });
  const reached = operations.filter(({ succeeded }) => succeeded).length;
  const requests = operations.reduce((sum, operation) => sum + operation.requests, 0);
  console.log(`${basename(spec)}: ${reached} of ${some.length} operations, ${requests} requests, ${refused} with 400`);
  return [
    ...findings.filter(({ code }) => FALSE_HERE.includes(code)).map((one) => `${one.operationId}: ${one.message}`),
    ...warnings.map(({ message }) => message).filter((message) => message.includes("stopped early")),
  ];
}

let failed = 0;
for (const file of descriptions()) {
  const cwd = mkdtempSync(join(tmpdir(), "viewsmith-corpus-"));
  const spec = file.endsWith(".gz") ? join(cwd, basename(file, ".gz")) : file;
  if (spec !== file) writeFileSync(spec, gunzipSync(readFileSync(file)));
  const server = spawn(process.execPath, [CLI, "serve", spec, "--echo", "--quiet", "--port", "0"], { cwd });
  const [address] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  server.stderr.resume();
  const faults = await faultsOf(spec, cwd, String(address).trim()).catch((error) => [error.stack]);
  server.kill();
  rmSync(cwd, { recursive: true, force: true });
  for (const fault of faults) console.log(`FAIL ${basename(file)} ${fault}`);
  if (faults.length > 0) failed++;
}
console.log(`${descriptions().length - failed} passed, ${failed} failed`);
process.exit(failed === 0 ? 0 : 1);
