// Builds the runtime twice: as ES modules, and as CommonJS for projects and test runners that cannot load those.
// Types are checked by `npm run typecheck`, not here.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { buildSync } from "esbuild";

// An import would first scan the whole compiler for the names it exports.
const ts = createRequire(import.meta.url)("typescript");
const dist = join(import.meta.dirname, "dist");
const [esm, cjs] = [join(dist, "esm"), join(dist, "cjs")];

// CommonJS re-exports are getters, which is slow for the small functions that validators call on every property.
const PLAIN_EXPORTS = 'module.exports = Object.defineProperty({ ...exports }, "__esModule", { value: true });\n';

function stopOn(diagnostics) {
  if (diagnostics.length === 0) return;
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => process.cwd(), getNewLine: () => "\n" };
  console.error(ts.formatDiagnostics(diagnostics, host));
  process.exit(1);
}

function emit(config, overrides) {
  const files = new Map();
  const program = ts.createProgram(config.fileNames, { ...config.options, noCheck: true, ...overrides });
  stopOn(program.getSyntacticDiagnostics());
  stopOn(program.emit(undefined, (path, text) => files.set(resolve(path), text)).diagnostics);
  return files;
}

/** One module for each subpath, and chunks for what they share. Node's loader pays for each file, and so does a bundle. */
function bundle() {
  const { exports } = JSON.parse(readFileSync(join(import.meta.dirname, "package.json"), "utf8"));
  const entries = Object.values(exports).flatMap((subpath) => subpath.import?.default ?? []);
  const { outputFiles } = buildSync({
    absWorkingDir: import.meta.dirname,
    entryPoints: entries.map((path) => path.replace("dist/esm", "src").replace(/js$/, "ts")),
    outbase: "src",
    outdir: esm,
    chunkNames: "chunks/[hash]",
    bundle: true,
    splitting: true,
    packages: "external",
    format: "esm",
    platform: "neutral",
    target: "es2022",
    write: false,
  });
  // No chunk has side effects, so one that is imported for no name need not be loaded.
  return new Map(outputFiles.map(({ path, text }) => [path, text.replace(/^import "\..*";\n/gm, "")]));
}

function compile() {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (diagnostic) => stopOn([diagnostic]) };
  const config = ts.getParsedCommandLineOfConfigFile(join(import.meta.dirname, "tsconfig.json"), {}, host);
  stopOn(config.errors);
  const files = bundle();
  for (const [path, text] of emit(config, { emitDeclarationOnly: true })) {
    files.set(path, text).set(join(cjs, relative(esm, path)), text);
  }
  const commonJs = { module: ts.ModuleKind.CommonJS, moduleResolution: ts.ModuleResolutionKind.Node10, outDir: cjs };
  const onlyScripts = { removeComments: true, esModuleInterop: true, declaration: false, noLib: true, noResolve: true };
  for (const [path, text] of emit(config, { ...commonJs, ...onlyScripts })) {
    files.set(path, text);
  }
  const codegen = join(cjs, "entries/codegen/v1.js");
  files.set(codegen, files.get(codegen) + PLAIN_EXPORTS);
  files.set(join(esm, "package.json"), '{ "type": "module", "sideEffects": false }\n');
  files.set(join(cjs, "package.json"), '{ "type": "commonjs", "sideEffects": false }\n');
  return files;
}

/** Leaves unchanged files alone, so that a watcher or a running test never sees the folder empty. */
function write(files) {
  for (const [path, text] of files) {
    if (existsSync(path) && readFileSync(path, "utf8") === text) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  // Longer paths first, so that a folder comes after its files.
  for (const entry of readdirSync(dist, { recursive: true, withFileTypes: true }).sort(deepestFirst)) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isDirectory() ? readdirSync(path).length === 0 : !files.has(path)) rmSync(path, { recursive: true });
  }
}

function deepestFirst(a, b) {
  return b.parentPath.length - a.parentPath.length;
}

write(compile());
