import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { failure } from "../diagnostics/diagnostic.js";
import type { TemplateFile } from "../render/render.js";
import { displayPath, isInstalled } from "./paths.js";
import type { Layered } from "./settings.js";

const TEMPLATE = /\.(hbs|handlebars)$/i;

/** The templates of every layer, the lowest first: those of each preset, and then the project's. */
export function readTemplates(options: Layered, cwd: string, onFile?: (path: string) => void): TemplateFile[] {
  const { presets = [], templates, extraFiles = [] } = options;
  const named = new Set(extraFiles.map(({ template }) => template));
  // An installed folder is shared with other projects, whichever way it was named.
  const own = { templates, name: templates && isInstalled(templates) ? displayPath(cwd, templates) : undefined };
  const layers = [...presets, own].filter((layer, index, all) =>
    all.slice(index + 1).every((later) => later.templates !== layer.templates),
  );
  return layers.flatMap(({ templates: folder, name: preset }) => {
    if (folder === undefined) return [];
    onFile?.(folder);
    if (!existsSync(folder) || !statSync(folder).isDirectory()) {
      throw failure({
        code: "templates-not-found",
        message: `There is no templates folder ${displayPath(cwd, folder)}.`,
        hint:
          preset === undefined
            ? "`viewsmith templates eject NAME` starts one."
            : `It belongs to ${preset}. See that the \`files\` of its package.json list the folder.`,
      });
    }
    return namesIn(folder, named, onFile).map((name) => {
      const path = join(folder, name);
      return { name, preset, file: displayPath(cwd, path), source: readFileSync(path, "utf8") };
    });
  });
}

/** Hidden files, such as an editor's locks, are passed over. */
function namesIn(folder: string, named: ReadonlySet<string>, onFile?: (path: string) => void): string[] {
  const list = (prefix: string, ancestors: readonly string[]): string[] => {
    const real = realpathSync(join(folder, prefix));
    if (ancestors.includes(real)) return [];
    const entries = readdirSync(real).filter((entry) => !entry.startsWith(".") && entry !== "node_modules");
    return entries.sort().flatMap((entry) => {
      const name = prefix + entry;
      const path = join(folder, name);
      const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
      if (!isFolder && !TEMPLATE.test(name) && !named.has(name)) return [];
      onFile?.(path);
      return isFolder ? list(`${name}/`, [...ancestors, real]) : name;
    });
  };
  return list("", []);
}
