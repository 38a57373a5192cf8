// Mocks every declared reply of real descriptions, and puts each through the runtime's own reply validation.
// An operation passes if all of its statuses do, in all of their media types. After a build:
//   node .ci/corpus-mocks.mjs [FILE...]      without files: all of ../shared/corpus
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { build } from "esbuild";
import { generate } from "../dist/index.js";
import { DEFAULT_LIMITS } from "../runtime/dist/esm/limits.js";
import { renderReply } from "../runtime/dist/esm/replies/render-reply.js";

const LEAST_SHARE = 0.99;
const ROOT = fileURLToPath(new URL("..", import.meta.url));
const CORPUS = join(ROOT, "../shared/corpus");
const SETTINGS = { limits: DEFAULT_LIMITS, replyValidation: { direction: "reply", formats: undefined, maxFaults: 2 } };

const runtimeFromBuild = {
  name: "runtime",
  setup({ onResolve }) {
    onResolve({ filter: /^@viewsmith\/runtime\// }, ({ path }) => ({
      path: pathToFileURL(join(ROOT, "runtime/dist/esm", `${path.replace("@viewsmith/runtime/", "")}.js`)).href,
      external: true,
    }));
  },
};

async function load(file, folder) {
  const spec = file.endsWith(".gz") ? join(folder, basename(file, ".gz")) : file;
  if (spec !== file) writeFileSync(spec, gunzipSync(readFileSync(file)));
  const { warnings } = await generate({ spec, cwd: folder, out: "api", mocks: true, runtime: "@viewsmith/runtime" });
  const outfile = join(folder, "bundle.mjs");
  const contents = 'export { mock } from "./api/mocks.js"; export { routes } from "./api/routes.js";';
  const stdin = { contents, resolveDir: folder };
  await build({ stdin, outfile, bundle: true, format: "esm", plugins: [runtimeFromBuild], logLevel: "error" });
  const { mock, routes } = await import(pathToFileURL(outfile));
  const views = await Promise.all(Object.values(routes).map((route) => route.load()));
  const operations = new Set(views.flatMap((view) => Object.values(view.operations)));
  return { mock, operations, invalidExamples: warnings.filter(({ code }) => code === "invalid-example").length };
}

/** A status that belongs to this key of `replies` and to no more exact one. */
function statusFor(key, replies) {
  const keyOf = (status) => [`${status}`, `${Math.floor(status / 100)}XX`, "default"].find((one) => one in replies);
  return Array.from({ length: 400 }, (_, index) => 200 + index).find((status) => keyOf(status) === key);
}

/** Without a preference, and then each status in each of its media types. */
function* wishesFor({ replies }) {
  yield {};
  for (const [key, { content = [{}] }] of Object.entries(replies)) {
    const status = statusFor(key, replies);
    if (status) for (const { mediaType } of content) yield { prefer: `code=${status}`, replyType: mediaType };
  }
}

async function faultOf(operation, mock) {
  for (const { prefer, replyType } of wishesFor(operation)) {
    try {
      const reply = mock({ operation, replyType, header: () => prefer });
      const { body } = renderReply(reply, operation, replyType, SETTINGS);
      // A stream's items are validated as they are read.
      if (body?.[Symbol.asyncIterator]) for await (const chunk of body) void chunk;
      replies++;
    } catch (error) {
      return `${prefer ?? "no preference"}: ${error.message.slice(0, 300)}`;
    }
  }
  return undefined;
}

const named = process.argv.slice(2).map((file) => resolve(file));
const corpus = () => JSON.parse(readFileSync(join(CORPUS, "index.json"), "utf8")).map(({ file }) => join(CORPUS, file));
let [passed, failed, replies, examples] = [0, 0, 0, 0];
for (const file of named.length > 0 ? named : corpus()) {
  const folder = mkdtempSync(join(tmpdir(), "corpus-mocks-"));
  try {
    const { mock, operations, invalidExamples } = await load(file, folder);
    examples += invalidExamples;
    for (const operation of operations) {
      const fault = await faultOf(operation, mock);
      if (fault) console.log(`FAIL ${basename(file)} > ${operation.method} ${operation.path}, ${fault}`);
      if (fault) failed++;
      else passed++;
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const share = passed / (passed + failed);
console.log(`${replies} replies were valid; ${examples} invalid examples gave way to their schemas`);
console.log(`${passed} passed, ${failed} failed (${(share * 100).toFixed(2)}% of operations pass)`);
process.exit(share >= LEAST_SHARE ? 0 : 1);
