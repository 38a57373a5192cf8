import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { failure } from "../diagnostics/diagnostic.js";
import type { ApiOptions } from "./config.js";
import { displayPath, isWithin, resolveSource } from "./paths.js";
import { findUpwards, type PackageJson, readPackageJson, runtimeOf } from "./project.js";

/** An API's options with every path absolute. */
export interface Settings extends ApiOptions {
  cwd: string;
  spec: string;
  /** Stands in for the content of `spec`. */
  document?: object | undefined;
}

export interface OutputSettings extends Settings {
  out: string;
}

/** Makes the paths among the options absolute. What is not given stays out, so results can be laid over each other. */
export function resolvePaths(options: ApiOptions, folder: string): ApiOptions {
  const resolved: ApiOptions = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  if (options.spec !== undefined) resolved.spec = resolveSource(folder, options.spec);
  if (options.overlays) resolved.overlays = options.overlays.map((overlay) => resolveSource(folder, overlay));
  if (options.localCopies) {
    const copies = Object.entries(options.localCopies);
    resolved.localCopies = Object.fromEntries(copies.map(([url, path]) => [url, resolve(folder, path)]));
  }
  if (options.extraFiles) {
    resolved.extraFiles = options.extraFiles.map((extra) =>
      extra.startIn === undefined ? extra : { ...extra, startIn: resolve(folder, extra.startIn) },
    );
  }
  for (const key of ["out", "views", "templates"] as const) {
    const path = options[key];
    if (path !== undefined) resolved[key] = resolve(folder, path);
  }
  return withModules(resolved, (from) => (from.startsWith(".") ? resolve(folder, from) : from));
}

/** The options with each module that generated code imports from the user, as `change` gives it. */
export function withModules<Options extends ApiOptions>(options: Options, change: (from: string) => string): Options {
  const { baseClass, codecs } = options;
  const changed = <Export extends { from: string }>(each: Export): Export => ({ ...each, from: change(each.from) });
  return {
    ...options,
    ...(baseClass && { baseClass: changed(baseClass) }),
    ...(codecs && {
      codecs: Object.fromEntries(Object.entries(codecs).map(([format, codec]) => [format, changed(codec)])),
    }),
  };
}

/** Refuses folders that would mix generated files with the user's own. */
export function checkFolders({ out, views, cwd }: OutputSettings): void {
  for (const folder of [out, views]) {
    if (folder !== undefined && existsSync(folder) && !statSync(folder).isDirectory()) {
      throw failure({ code: "invalid-folder", message: `${displayPath(cwd, folder)} is a file, not a folder.` });
    }
  }
  if (views === undefined || !(isWithin(out, views) || isWithin(views, out))) return;
  throw failure({
    code: "invalid-folder",
    message: `The output folder (${displayPath(cwd, out)}) and the views folder (${displayPath(cwd, views)}) overlap.`,
    hint: "Put them side by side, such as src/api and src/views.",
  });
}

/** The module from which code in `out` imports the runtime. */
export function chooseRuntime({ runtime, out, cwd }: OutputSettings, onFile?: (path: string) => void): string {
  if (runtime !== undefined) return runtime;
  const file = findUpwards(out, "package.json");
  if (file === undefined) return runtimeOf(undefined);
  onFile?.(file);
  return runtimeOf(manifestAt(file, cwd));
}

export function manifestAt(file: string, cwd: string): PackageJson {
  try {
    return readPackageJson(file);
  } catch (error) {
    throw failure({
      code: "invalid-package-json",
      file: displayPath(cwd, file),
      message: `The file cannot be read: ${(error as Error).message}`,
      hint: "Its dependencies decide where the runtime is imported from.",
    });
  }
}
