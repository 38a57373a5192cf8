import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { failure } from "../diagnostics/diagnostic.js";
import type { TemplateFile } from "../render/render.js";
import { displayPath } from "./paths.js";
import type { Settings } from "./settings.js";

const TEMPLATE = /\.(hbs|handlebars)$/i;

/** Every template in the folder, by name. Hidden files, such as an editor's locks, are passed over. */
export function readTemplates(
  folder: string,
  { cwd, extraFiles = [] }: Pick<Settings, "cwd" | "extraFiles">,
  onFile?: (path: string) => void,
): TemplateFile[] {
  onFile?.(folder);
  if (!existsSync(folder) || !statSync(folder).isDirectory()) {
    throw failure({
      code: "templates-not-found",
      message: `There is no templates folder ${displayPath(cwd, folder)}.`,
      hint: "`viewsmith templates eject NAME` starts one.",
    });
  }
  const named = new Set(extraFiles.map(({ template }) => template));
  const read = (prefix: string, ancestors: readonly string[]): TemplateFile[] => {
    const real = realpathSync(join(folder, prefix));
    if (ancestors.includes(real)) return [];
    const entries = readdirSync(real).filter((entry) => !entry.startsWith(".") && entry !== "node_modules");
    return entries.sort().flatMap((entry) => {
      const name = prefix + entry;
      const path = join(folder, name);
      const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
      if (!isFolder && !TEMPLATE.test(name) && !named.has(name)) return [];
      onFile?.(path);
      if (isFolder) return read(`${name}/`, [...ancestors, real]);
      return { name, file: displayPath(cwd, path), source: readFileSync(path, "utf8") };
    });
  };
  return read("", []);
}
