// Scratch projects that use the built packages as a user's project would, and the processes that are measured.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";

export const BENCH = import.meta.dirname;
export const CLI = join(BENCH, "../dist/cli/main.js");
export const GITHUB = join(BENCH, "node_modules/@octokit/openapi/generated/api.github.com.json");
/** The flags for the options that `viewsmith init` sets. */
export const INIT_FLAGS = ["--undeclared", "drop", "--dates", "date", "--nulls", "omit", "--no-legacy-exports"];

export function installPeers() {
  const installed = join(BENCH, "node_modules/.package-lock.json");
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(join(BENCH, "package-lock.json")).mtimeMs)
    return;
  execFileSync("npm", ["ci", "--ignore-scripts", "--no-audit", "--loglevel=error"], { cwd: BENCH, stdio: "inherit" });
}

export function emptyProject(name) {
  const folder = join(BENCH, "../.cache/bench", name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, "package.json"),
    JSON.stringify({ type: "module", dependencies: { "@viewsmith/runtime": "*" } }),
  );
  return folder;
}

export const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => join(folder, file));

/** Generates from a file or a document, and strips the types file by file. The result is in `dist` of the folder. */
export function builtProject(name, description, flags = []) {
  const folder = emptyProject(name);
  const spec = typeof description === "string" ? description : join(folder, "openapi.json");
  if (spec !== description) writeFileSync(spec, JSON.stringify(description));
  measureProcess([CLI, "generate", spec, "--out", "src", ...flags], folder);
  buildSync({ entryPoints: filesIn(join(folder, "src"), ".ts"), outdir: join(folder, "dist"), target: "es2022" });
  return { folder, spec };
}

/** Runs Node to its end, and gives the wall time in milliseconds and the peak resident memory in MB. */
export function measureProcess(args, cwd) {
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, ["--require", join(BENCH, "peak-memory.cjs"), ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const time = performance.now() - start;
  if (status !== 0) throw new Error(`${args.join(" ")} failed:\n${`${output[1]}${output[2]}`.slice(0, 2000)}`);
  return { time, memory: Number(output[3]) / 1024 };
}

export const times = (runs) => runs.map(({ time }) => time);
export const memories = (runs) => runs.map(({ memory }) => memory);
export const readBenchFile = (name) => readFileSync(join(BENCH, name), "utf8");
