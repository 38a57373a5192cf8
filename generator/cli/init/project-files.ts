import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { literal, valueKey } from "../../code/escape.js";
import { kebabCase } from "../../code/identifiers.js";
import type { ApiOptions } from "../../config/config.js";
import { displayPath } from "../../config/paths.js";
import { type Project, startCommand, toolsFor } from "./next-steps.js";

export const GIT_IGNORE = "node_modules/\ndist/\n";

/** The lines that a file in the format of .gitignore lacks for these relative folders. */
export function missingIgnores(file: string, folders: readonly string[]): string[] {
  const lines = existsSync(file) ? readFileSync(file, "utf8").split(/\r?\n/) : [];
  const listed = lines.map((line) => line.trim().replace(/^\/|\/(?:\*\*)?$/g, ""));
  const patterns = folders
    .filter((folder) => !folder.startsWith(".."))
    .map((folder) => folder.replace(/[*?[]/g, "\\$&"));
  return patterns.filter((pattern) => !listed.includes(pattern)).map((pattern) => `/${pattern}/`);
}

function json(value: object): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

export function packageJson(project: Project): string {
  const { cwd, source } = project;
  const name = kebabCase(basename(cwd));
  return json({
    name: /^[a-z\d][a-z\d-]*$/.test(name) && name !== "viewsmith" ? name : "api",
    private: true,
    type: "module",
    scripts: {
      generate: "viewsmith generate",
      check: "viewsmith check",
      build: "tsc",
      start: startCommand(project),
    },
    dependencies: { viewsmith: source },
    devDependencies: toolsFor(project),
  });
}

/** `rootDir` holds all of `include`. */
export function tsconfigJson(rootDir: string, include: readonly string[], importEnding: string): string {
  const compilerOptions = {
    target: "es2022",
    module: importEnding === "" ? "preserve" : "nodenext",
    types: ["node"],
    strict: true,
    noImplicitOverride: true,
    skipLibCheck: true,
    ...(importEnding === ".ts" && { rewriteRelativeImportExtensions: true }),
    rootDir,
    outDir: "dist",
  };
  return json({ compilerOptions, include });
}

/** `options` have absolute paths. */
export function configFile(options: ApiOptions, cwd: string): string {
  const { spec, out, client, views, templates, overlays, ...others } = options;
  const shown = (path: string | undefined): string | undefined => path && displayPath(cwd, path);
  const paths = {
    spec: shown(spec),
    out: shown(out),
    client: shown(client),
    views: shown(views),
    templates: shown(templates),
  };
  const lines = Object.entries({ ...paths, overlays: overlays?.map(shown), ...others })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  ${valueKey(key)}: ${literal(value)},\n`);
  return `import { defineConfig } from "viewsmith";\n\nexport default defineConfig({\n${lines.join("")}});\n`;
}
