// Stands in for tsc: checks with TypeScript 7, then compiles with 5.9. One pass over the corpus so tries both.
import { spawnSync } from "node:child_process";
import { join } from "node:path";

const ROOT = join(import.meta.dirname, "..");
const COMPILERS = {
  7: [join(ROOT, "__tests__/integration/tools/node_modules/typescript7/bin/tsc"), "--noEmit"],
  5.9: [join(ROOT, "node_modules/typescript/bin/tsc")],
};

for (const [version, command] of Object.entries(COMPILERS)) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...command, ...process.argv.slice(2)], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status === 0) continue;
  console.log(`TypeScript ${version}: ${stdout}${stderr}`.slice(0, 10_000));
  process.exit(1);
}
