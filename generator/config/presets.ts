/** Lays an API's options over those of the presets that it extends. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { failure, type ViewsmithError } from "../diagnostics/diagnostic.js";
import type { ApiOptions } from "./config.js";
import { type ConfigSearch, loadConfig } from "./load-config.js";
import { PRESET_RULE } from "./option-rules.js";
import { displayPath, isInstalled } from "./paths.js";
import { PACKAGE_ROOT } from "./project.js";
import { type Layered, overlay, type Preset, resolvePaths, withModules } from "./settings.js";

const SHIPPED = ["viewsmith/presets/msw", "viewsmith/presets/tanstack-query"];

interface LoadedPreset {
  name: string;
  options: ApiOptions;
}

/** `options` have absolute paths, and `folder` is the project's: that of the configuration file, or else the working one. */
export async function withPresets(options: ApiOptions, folder: string, search: ConfigSearch): Promise<Layered> {
  if (options.extends === undefined) return options;
  const loaded = new Map<string, LoadedPreset>();
  const visit = async (names: readonly string[], from: string, chain: readonly string[]): Promise<void> => {
    for (const name of names) {
      const file = await findPreset(name, from, search);
      if (chain.includes(file)) throw circle([...chain.slice(chain.indexOf(file)), file], search.cwd);
      // A preset that two others extend lies below both, once.
      if (loaded.has(file)) continue;
      search.onFile?.(file);
      const given = await loadConfig(file, search, PRESET_RULE);
      await visit(given.extends ?? [], dirname(file), [...chain, file]);
      const own = resolvePaths(given, dirname(file), folder);
      loaded.set(file, { name, options: withModules(own, (module) => importable(module, file, search.cwd)) });
    }
  };
  await visit(options.extends, folder, []);

  const presets = Array.from(loaded.values(), ({ name, options: { templates, extraFiles = [] } }): Preset => ({
    name,
    templates,
    extraFiles,
  }));
  const inherited = Array.from(loaded.values(), ({ options: { templates: _layer, ...rest } }): ApiOptions => rest);
  return { ...[...inherited, options].reduce(extend), presets };
}

function extend(base: ApiOptions, top: ApiOptions): ApiOptions {
  return {
    ...overlay(base, top),
    ...(base.codecs && top.codecs && { codecs: { ...base.codecs, ...top.codecs } }),
    ...(base.localCopies && top.localCopies && { localCopies: { ...base.localCopies, ...top.localCopies } }),
    ...(base.overlays && top.overlays && { overlays: [...base.overlays, ...top.overlays] }),
    ...(base.extraFiles && top.extraFiles && { extraFiles: [...base.extraFiles, ...top.extraFiles] }),
    ...(base.ignoreWarnings &&
      top.ignoreWarnings && { ignoreWarnings: [...base.ignoreWarnings, ...top.ignoreWarnings] }),
  };
}

async function findPreset(name: string, from: string, { cwd, onFile }: ConfigSearch): Promise<string> {
  // The shipped ones go with this installation's templates, and also work where viewsmith is not among the project's packages.
  if (SHIPPED.includes(name)) return join(PACKAGE_ROOT, name.replace("viewsmith/", ""), "preset.json");
  const isPath = name.startsWith(".") || isAbsolute(name);
  if (isPath) onFile?.(resolve(from, name));
  const { createJiti } = await import("jiti");
  const found = createJiti(join(from, "viewsmith.config.ts"), { fsCache: false }).esmResolve(name, { try: true });
  const file = found?.startsWith("file:") ? fileURLToPath(found) : found;
  if (file !== undefined && existsSync(file)) return realpathSync(file);
  const otherwise = isPath
    ? "A path is relative to the file that has it in `extends`."
    : "Install its package, and see that the package's `exports` lead to the preset. A path starts with ./ or ../.";
  throw failure({
    code: "preset-not-found",
    message: `The preset ${name} cannot be found from ${from === cwd ? "the working folder" : displayPath(cwd, from)}.`,
    hint: name.startsWith("viewsmith/") ? `viewsmith ships ${SHIPPED.join(" and ")}.` : otherwise,
  });
}

/** A path into node_modules differs from one package manager and version to the next, so it cannot be committed. */
function importable(module: string, preset: string, cwd: string): string {
  if (!isAbsolute(module) || !isInstalled(module)) return module;
  throw failure({
    code: "invalid-option",
    file: displayPath(cwd, preset),
    message: `Generated code cannot import ${displayPath(cwd, module)} by its path, because it is in an installed package.`,
    hint: "In `from`, give the name by which the package exports it, such as @acme/viewsmith-preset/base-view.",
  });
}

function circle(files: readonly string[], cwd: string): ViewsmithError {
  const shown = files.map((file) => displayPath(cwd, file));
  return failure({
    code: "invalid-option",
    file: shown.at(-2)!,
    message: `Presets extend each other in a circle: ${shown.join(" extends ")}.`,
  });
}
