// Mocks every declared reply of real descriptions, and puts each through the runtime's own reply validation.
// An operation passes if all of its statuses do, in all of their media types. After a build:
//   node .ci/corpus-mocks.mjs [--boundary] [FILE...]      without files: all of ../shared/corpus
// With --boundary, the code is generated with `--undeclared drop --dates date`, and must also compile.
import { basename } from "node:path";
import { DEFAULT_LIMITS } from "../runtime/dist/cjs/http/limits.js";
import { checkHeaders, writeHeaders } from "../runtime/dist/cjs/wire/replies/declared-headers.js";
import { renderReply } from "../runtime/dist/cjs/wire/replies/render-reply.js";
import { descriptions, typeErrors, withGenerated } from "./corpus.mjs";

const LEAST_SHARE = 0.99;
const BOUNDARY = process.argv.includes("--boundary") ? { undeclared: "drop", dates: "date" } : undefined;
const SETTINGS = {
  limits: DEFAULT_LIMITS,
  declaredHeaders: { write: writeHeaders, check: checkHeaders },
  replyValidation: { direction: "reply", formats: undefined, maxFaults: 2 },
};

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

let [passed, failed, replies, examples, uncompiled] = [0, 0, 0, 0, 0];
for (const file of descriptions()) {
  await withGenerated(file, { mocks: true, ...BOUNDARY }, async ({ folder, mock, operations, warnings }) => {
    const errors = BOUNDARY ? typeErrors(folder) : [];
    if (errors.length > 0) {
      console.log(`FAIL ${basename(file)} does not compile:\n${errors.slice(0, 5).join("\n")}`);
      uncompiled++;
    }
    examples += warnings.filter(({ code }) => code === "invalid-example").length;
    for (const operation of operations) {
      const fault = await faultOf(operation, mock);
      if (fault) console.log(`FAIL ${basename(file)} > ${operation.method} ${operation.path}, ${fault}`);
      if (fault) failed++;
      else passed++;
    }
  });
}

const share = passed / (passed + failed);
console.log(`${replies} replies were valid; ${examples} invalid examples gave way to their schemas`);
console.log(`${passed} passed, ${failed} failed (${(share * 100).toFixed(2)}% of operations pass)`);
process.exit(share >= LEAST_SHARE && uncompiled === 0 ? 0 : 1);
