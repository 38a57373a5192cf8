/** Compiles files in memory as the strictest of users would, against the runtime's sources. */
import { join, posix } from "node:path";
import ts from "typescript";

const ROOT = join(__dirname, "..", "..").replaceAll("\\", "/");
/** Never on disk. It lies within the repository, so that packages resolve. */
const PROJECT = `${ROOT}/.cache/in-memory`;
const OUT = `${PROJECT}/src/api`;

const STRICTEST: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2023.d.ts"],
  module: ts.ModuleKind.NodeNext,
  types: ["node"],
  typeRoots: [`${ROOT}/node_modules/@types`],
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  noImplicitOverride: true,
  noUnusedLocals: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  skipLibCheck: true,
  noEmit: true,
  paths: {
    "@viewsmith/runtime": [`${ROOT}/runtime/src/entries/index.ts`],
    "@viewsmith/runtime/*": [`${ROOT}/runtime/src/entries/*.ts`],
    "viewsmith/runtime": [`${ROOT}/runtime/src/entries/index.ts`],
    "viewsmith/runtime/*": [`${ROOT}/runtime/src/entries/*.ts`],
    viewsmith: [`${ROOT}/generator/index.ts`],
  },
};

/** Parsing the libraries is most of the work, so it is done once in a test file. */
const parsed = new Map<string, ts.SourceFile | undefined>();

/**
 * Each error in the given files, as `views/orders.ts:12: TS2322: Type ...`. Paths are relative to the output folder, as
 * `generateFiles` gives them. The project is an ES module unless the files have a `../../package.json`.
 */
export function typeErrors(files: ReadonlyMap<string, string>, overrides: ts.CompilerOptions = {}): string[] {
  const options = { ...STRICTEST, ...overrides };
  const sources = new Map([[`${PROJECT}/package.json`, '{ "type": "module" }']]);
  for (const [path, source] of files) sources.set(posix.join(OUT, path), source);
  const folders = new Set<string>();
  for (const path of sources.keys()) {
    for (let folder = posix.dirname(path); folder.length > ROOT.length; folder = posix.dirname(folder))
      folders.add(folder);
  }

  const disk = ts.createCompilerHost(options);
  const host: ts.CompilerHost = {
    ...disk,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    fileExists: (path) => sources.has(path) || disk.fileExists(path),
    directoryExists: (path) => folders.has(path) || ts.sys.directoryExists(path),
    readFile: (path) => sources.get(path) ?? disk.readFile(path),
    realpath: (path) => (sources.has(path) ? path : ts.sys.realpath!(path)),
    getSourceFile(path, version) {
      const source = sources.get(path);
      if (source !== undefined) return ts.createSourceFile(path, source, version);
      if (!parsed.has(path)) parsed.set(path, disk.getSourceFile(path, version));
      return parsed.get(path);
    },
  };

  const own = [...sources.keys()].filter((path) => /\.[cm]?ts$/.test(path));
  const program = ts.createProgram(own, options, host);
  const diagnostics = own.flatMap((path) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  });
  return [...program.getOptionsDiagnostics(), ...diagnostics].map(({ file, start, code, messageText }) => {
    const place = file
      ? `${posix.relative(OUT, file.fileName)}:${file.getLineAndCharacterOfPosition(start!).line + 1}: `
      : "";
    return `${place}TS${code}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
}
