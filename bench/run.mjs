// Prints groups of figures, most as a ratio to a peer from the same run. docs/performance.md has the method.
import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { installPeers } from "./project.mjs";

const GROUPS = "requests collected validators generate diff startup growth linear costs uploads".split(" ");
const USAGE = `Usage: npm run bench -- [GROUP...] [--rounds N] [--seconds N] [--yaml FILE]\nGroups: ${GROUPS.join(", ")}`;

function readArguments() {
  const text = { type: "string" };
  const options = { rounds: text, seconds: text, yaml: text, help: { type: "boolean" } };
  const { values, positionals } = parseArgs({ allowPositionals: true, options });
  const unknown = positionals.find((name) => !GROUPS.includes(name));
  if (unknown) throw new Error(`There is no group "${unknown}".`);
  if (!/^[1-9]\d*$/.test(values.rounds ?? "1")) throw new Error("--rounds must be a whole number above 0.");
  const seconds = Number(values.seconds ?? 1);
  if (!(seconds > 0 && seconds < Infinity)) throw new Error("--seconds must be a number above 0.");
  if (values.yaml !== undefined && !existsSync(values.yaml)) throw new Error(`There is no file "${values.yaml}".`);
  return { ...values, seconds, groups: positionals.length > 0 ? positionals : GROUPS };
}

let given;
try {
  given = readArguments();
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exit(2);
}
if (given.help) {
  console.log(USAGE);
  process.exit();
}

installPeers();
console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
for (const name of given.groups) {
  const { measure } = await import(`./rows/${name}.mjs`);
  // Servers differ by a few percent, which takes more rounds to see.
  const rounds = Number(given.rounds ?? (name === "requests" ? 9 : 5));
  console.log(`\n== ${name}, ${rounds} rounds`);
  await measure({ rounds, seconds: given.seconds, yaml: given.yaml });
}
