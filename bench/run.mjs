// Prints each row as a ratio to a peer from the same run, with its spread. docs/performance.md has the method.
//   npm run bench -- [ROW...] [--rounds N] [--seconds N] [--yaml FILE]
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { installPeers } from "./project.mjs";

const ROWS = ["requests", "collected", "validators", "generate", "diff", "startup", "growth", "linear", "costs", "uploads"];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string" },
    seconds: { type: "string", default: "1" },
    yaml: { type: "string" },
  },
});
const unknown = positionals.find((name) => !ROWS.includes(name));
if (unknown) {
  console.error(`There is no row "${unknown}". The rows are: ${ROWS.join(", ")}.`);
  process.exit(2);
}

installPeers();
console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
for (const name of positionals.length > 0 ? positionals : ROWS) {
  const { measure } = await import(`./rows/${name}.mjs`);
  // Servers differ by a few percent, which takes more rounds to see.
  const rounds = Number(values.rounds ?? (name === "requests" ? 9 : 5));
  console.log(`\n== ${name}, ${rounds} rounds`);
  await measure({ rounds, seconds: Number(values.seconds), yaml: values.yaml });
}
