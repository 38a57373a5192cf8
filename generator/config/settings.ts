import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { failure } from "../diagnostics/diagnostic.js";
import type { ExtraFile } from "../render/extra-files.js";
import type { ApiOptions } from "./config.js";
import { displayPath, isWithin, resolveSource } from "./paths.js";
import { findUpwards, type PackageJson, readPackageJson, runtimeOf } from "./project.js";

/** What is known of a preset once its options have been laid under the project's. */
export interface Preset {
  /** As `extends` has it. */
  name: string;
  templates: string | undefined;
  extraFiles: readonly ExtraFile[];
}

/** An API that `schemasFrom` names. */
export interface SchemaSource {
  /** As messages name it. */
  label: string;
  settings: Settings;
}

/** An API's options together with those of its presets. `templates` is the project's own folder. */
export interface Layered extends ApiOptions {
  /** The lowest first. */
  presets?: readonly Preset[] | undefined;
  schemaSources?: readonly SchemaSource[] | undefined;
  /** The folder of a configuration file that was found above the working folder. */
  home?: string | undefined;
  /** The root of the configuration file's workspace. References may lead anywhere within it. */
  workspace?: string | undefined;
}

/** An API's options with every path absolute. */
export interface Settings extends Layered {
  cwd: string;
  spec: string;
  /** Stands in for the content of `spec`. */
  document?: object | undefined;
  checksOfficialSchema?: boolean | undefined;
}

export interface OutputSettings extends Settings {
  out: string;
}

/**
 * Makes the paths among the options absolute: from `folder` those that are read, and from `project` those that are
 * written. The two differ for a preset. What is not given stays out, so results can be laid over each other.
 */
export function resolvePaths(options: ApiOptions, folder: string, project: string = folder): ApiOptions {
  const resolved: ApiOptions = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  if (options.spec !== undefined) resolved.spec = resolveSource(folder, options.spec);
  if (options.overlays) resolved.overlays = options.overlays.map((overlay) => resolveSource(folder, overlay));
  if (options.schemasFrom) {
    resolved.schemasFrom = options.schemasFrom.map((entry) => (entry.startsWith(".") ? resolve(folder, entry) : entry));
  }
  if (options.localCopies) {
    const copies = Object.entries(options.localCopies);
    resolved.localCopies = Object.fromEntries(copies.map(([url, path]) => [url, resolve(folder, path)]));
  }
  if (options.extraFiles) {
    resolved.extraFiles = options.extraFiles.map((extra) =>
      extra.startIn === undefined ? extra : { ...extra, startIn: resolve(project, extra.startIn) },
    );
  }
  if (options.templates !== undefined) resolved.templates = resolve(folder, options.templates);
  for (const key of ["out", "client", "views"] as const) {
    const path = options[key];
    if (path !== undefined) resolved[key] = resolve(project, path);
  }
  return withModules(resolved, (from) => (from.startsWith(".") ? resolve(folder, from) : from));
}

export function overlay(base: Layered, top: ApiOptions): Layered {
  return {
    ...base,
    ...top,
    ...(base.filter && top.filter && { filter: { ...base.filter, ...top.filter } }),
    ...(base.limits && top.limits && { limits: { ...base.limits, ...top.limits } }),
    ...(base.extends && top.extends && { extends: [...base.extends, ...top.extends] }),
    ...(base.helpers && top.helpers && { helpers: { ...base.helpers, ...top.helpers } }),
  };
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
export function checkFolders({ out, client, views, cwd }: Settings): void {
  const named = Object.entries({ output: out, client, views });
  const folders = named.flatMap(([name, path]) => (path === undefined ? [] : { name, path }));
  for (const [index, { name, path }] of folders.entries()) {
    if (existsSync(path) && !statSync(path).isDirectory()) {
      throw failure({ code: "invalid-folder", message: `${displayPath(cwd, path)} is a file, not a folder.` });
    }
    const other = folders.slice(0, index).find((each) => isWithin(each.path, path) || isWithin(path, each.path));
    if (!other) continue;
    throw failure({
      code: "invalid-folder",
      message: `The ${other.name} folder (${displayPath(cwd, other.path)}) and the ${name} folder (${displayPath(cwd, path)}) overlap.`,
      hint: `Put them side by side, such as src/api and src/${name}.`,
    });
  }
}

/** The folders of generated code, as messages name them. */
export function shownFolders({ out, client, cwd }: Settings): string[] {
  return [out, client].flatMap((folder) => (folder === undefined ? [] : displayPath(cwd, folder)));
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
