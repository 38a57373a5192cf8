// Builds the runtime twice: as ES modules, and as CommonJS for projects and test runners that cannot load those.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

const root = import.meta.dirname;
const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const tsc = (...flags) =>
  execFileSync(process.execPath, [compiler, "-p", root, "--noCheck", ...flags], { stdio: "inherit" });

tsc();
tsc("--module", "commonjs", "--moduleResolution", "node10", "--outDir", join(root, "dist/cjs"));
writeFileSync(join(root, "dist/esm/package.json"), '{ "type": "module", "sideEffects": false }\n');
writeFileSync(join(root, "dist/cjs/package.json"), '{ "type": "commonjs", "sideEffects": false }\n');
