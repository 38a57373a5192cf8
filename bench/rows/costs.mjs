// What users pay outside requests: the size of the output, compiling it, YAML, and a rebuild while watching.
import { spawn } from "node:child_process";
import { on } from "node:events";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import yaml from "js-yaml";
import { own } from "../children.mjs";
import { BENCH, CLI, emptyProject, filesIn, GITHUB, measureProcess, memories, times } from "../project.mjs";
import { heading, interleave, ratio } from "../report.mjs";
import { compareGenerators, OPENAPI_TYPESCRIPT, OPTION_SETS, runCli } from "./generate.mjs";

const TSC = join(BENCH, "../node_modules/typescript/bin/tsc");
const compilerOptions = {
  strict: true,
  target: "es2022",
  module: "nodenext",
  types: ["node"],
  skipLibCheck: true,
  noEmit: true,
};

async function compiling(rounds) {
  const [ours, peer] = [emptyProject("compile"), emptyProject("compile-peer")];
  measureProcess([CLI, "generate", GITHUB, "--out", "src"], ours);
  measureProcess([OPENAPI_TYPESCRIPT, GITHUB, "-o", "src/types.ts"], peer);
  const size = (folder) => [
    filesIn(join(folder, "src"), ".ts").reduce((sum, file) => sum + statSync(file).size, 0) / 1e6,
  ];
  const tsc = (folder) => {
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["src"] }));
    return () => measureProcess([TSC, "-p", "."], folder);
  };
  const runs = await interleave(rounds, { ours: tsc(ours), peer: tsc(peer) });
  heading("GitHub's generated code / openapi-typescript's, which has types alone");
  ratio("size", size(ours), size(peer), "MB");
  ratio("tsc, time", times(runs.ours), times(runs.peer), "ms");
  ratio("tsc, memory", memories(runs.ours), memories(runs.peer), "MB");
}

async function readingYaml(rounds, file) {
  const spec = file ? resolve(file) : join(emptyProject("yaml"), "github.yaml");
  if (!file) writeFileSync(spec, yaml.dump(JSON.parse(readFileSync(GITHUB, "utf8")), { noRefs: true }));
  heading(`Generating from ${(statSync(spec).size / 1e6).toFixed(1)} MB of YAML / openapi-typescript`);
  await compareGenerators(spec, rounds);
}

async function watching(rounds, label, flags) {
  const folder = emptyProject("watch");
  const text = readFileSync(GITHUB, "utf8");
  const save = (mark) =>
    writeFileSync(join(folder, "openapi.json"), text.replace('"summary": "', `"summary": "${mark}`));
  save("");
  const child = own(
    spawn(process.execPath, [CLI, "generate", "openapi.json", "--out", "src", "--watch", ...flags], {
      cwd: folder,
      stdio: ["ignore", "ignore", "pipe"],
    }),
  );
  const output = on(child.stderr, "data", { signal: AbortSignal.timeout(300_000) });
  const built = async () => {
    while (!String((await output.next()).value).includes("Watching for changes"));
  };
  try {
    await built();
    const { rebuild, fresh } = await interleave(rounds, {
      async rebuild() {
        const start = performance.now();
        save(`${start} `);
        await built();
        return performance.now() - start;
      },
      fresh: () => runCli("generate", GITHUB, flags, emptyProject("fresh")).time,
    });
    ratio(`time, ${label}`, rebuild, fresh, "ms");
  } finally {
    child.kill();
  }
}

export async function measure({ rounds, yaml: file }) {
  await compiling(Math.min(rounds, 3));
  await readingYaml(file ? rounds : Math.min(rounds, 3), file);
  heading("A rebuild while watching, after a one-line edit of GitHub's description / generate");
  for (const [label, flags] of Object.entries(OPTION_SETS)) await watching(rounds, label, flags);
}
