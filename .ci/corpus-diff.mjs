// Compares each real description with itself, which must give no change. After a build:
//   node .ci/corpus-diff.mjs [FILE...]      without files: all of ../shared/corpus
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { diff } from "../dist/index.js";
import { descriptions } from "./corpus.mjs";

const folder = mkdtempSync(join(tmpdir(), "viewsmith-corpus-"));
let [passed, failed] = [0, 0];
try {
  for (const file of descriptions()) {
    const spec = file.endsWith(".gz") ? join(folder, basename(file, ".gz")) : file;
    if (spec !== file) writeFileSync(spec, gunzipSync(readFileSync(file)));
    const { changes } = await diff({ old: spec, spec, cwd: folder });
    if (changes.length === 0) passed++;
    else failed++;
    for (const { operations, message } of changes.slice(0, 3))
      console.log(`FAIL ${basename(file)} > ${operations[0]}: ${message}`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
console.log(`${passed} passed, ${failed} failed`);
process.exit(failed === 0 ? 0 : 1);
