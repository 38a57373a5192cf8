/** Lays the command line over the configuration file. */
import { dirname } from "node:path";
import { closest } from "../diagnostics/closest.js";
import { failure, type ViewsmithError } from "../diagnostics/diagnostic.js";
import type { ApiOptions } from "./config.js";
import { type ConfigSearch, findConfig, findConfigAbove, loadConfig } from "./load-config.js";
import { API_RULE } from "./option-rules.js";
import { displayPath, isWithin } from "./paths.js";
import { withPresets } from "./presets.js";
import { workspaceOf } from "./project.js";
import { refuse } from "./rules.js";
import { schemaSourcesOf } from "./schema-sources.js";
import { type Layered, overlay, resolvePaths, type Settings } from "./settings.js";

export interface Api<Options = Settings> {
  /** Its key under `apis`. */
  name: string | undefined;
  settings: Options;
}

export interface Selection extends ConfigSearch {
  /** From the command line. */
  options: ApiOptions;
  config?: string | false | undefined;
  api?: string | undefined;
}

async function apisOf(file: string, search: ConfigSearch): Promise<Api<Layered>[]> {
  const { apis, ...shared } = await loadConfig(file, search);
  const folder = dirname(file);
  const entries: [string | undefined, ApiOptions][] = apis === undefined ? [[undefined, {}]] : Object.entries(apis);
  const result: Api<Layered>[] = [];
  for (const [name, api] of entries) {
    const options = overlay(resolvePaths(shared, folder), resolvePaths(api, folder));
    result.push({
      name,
      settings: { ...(await withPresets(options, folder, search)), workspace: workspaceOf(folder) },
    });
  }
  return result;
}

/** The options with the APIs that their `schemasFrom` names. */
export async function withSchemaSources(
  options: Layered,
  siblings: readonly Api<Layered>[],
  search: ConfigSearch,
): Promise<Layered> {
  if (!options.schemasFrom?.length) return options;
  return {
    ...options,
    schemaSources: await schemaSourcesOf(options, siblings, (file) => apisOf(file, search), search),
  };
}

function named(apis: Api<Layered>[], name: string): Api<Layered>[] {
  const found = apis.filter((api) => api.name === name);
  if (found.length > 0) return found;
  const names = apis.flatMap((api) => api.name ?? []);
  const match = closest(name, names);
  const listed =
    names.length > 0 ? `The APIs are ${names.join(", ")}.` : "A configuration names its APIs under `apis`.";
  throw failure({
    code: "usage",
    message: `There is no API "${name}".`,
    hint: match ? `Did you mean "${match}"?` : listed,
  });
}

/** A command line that names its own description is not affected by a configuration further up. */
function configOf(selection: Selection): string | undefined {
  const { config, options } = selection;
  if (config === false) return undefined;
  const isComplete = options.spec !== undefined && selection.api === undefined;
  return config !== undefined || isComplete ? findConfig(config, selection) : findConfigAbove(selection);
}

/**
 * The APIs that a command is about. A configuration that was only found, and is about other descriptions than the
 * one on the command line, does not apply: its folders must not be filled from the wrong description.
 */
export async function selectApis(selection: Selection): Promise<Api<Layered>[]> {
  refuse(API_RULE(selection.options, []));
  const given = resolvePaths(selection.options, selection.cwd);
  const file = configOf(selection);
  const none = [{ name: undefined, settings: {} }];
  const all: Api<Layered>[] = file === undefined ? none : await apisOf(file, selection);
  let apis = all;
  if (selection.api !== undefined) apis = named(apis, selection.api);
  else if (given.spec !== undefined) {
    const matching = apis.filter(({ settings }) => (settings.spec ?? given.spec) === given.spec);
    if (matching.length > 0) apis = matching;
    else if (selection.config === undefined) apis = none;
  }
  const isAbove = file !== undefined && selection.config === undefined && dirname(file) !== selection.cwd;
  const selected: Api<Layered>[] = [];
  for (const { name, settings } of apis) {
    const options = { ...overlay(settings, given), ...(isAbove && { home: dirname(file) }) };
    selected.push({ name, settings: await withSchemaSources(options, all, selection) });
  }
  return selected;
}

export function onlyApi<Options>(apis: readonly Api<Options>[]): Api<Options> {
  const [first] = apis;
  if (first !== undefined && apis.length === 1) return first;
  throw failure({
    code: "usage",
    message: `The configuration has several APIs: ${apis.map(({ name }) => name).join(", ")}.`,
    hint: `Choose one, such as: --api ${first?.name}`,
  });
}

function missing(what: string, api: string | undefined, hint: string): ViewsmithError {
  return failure({ code: "usage", message: `No ${what} is given${api ? ` for the API "${api}"` : ""}.`, hint });
}

export function withSpec({ name, settings }: Api<Layered>, cwd: string): Api {
  const { spec } = settings;
  if (spec !== undefined) return { name, settings: { ...settings, spec, cwd } };
  throw missing(
    "description",
    name,
    "Name its file, or set `spec` in viewsmith.config.ts. `viewsmith init` writes one.",
  );
}

/** A client needs no output folder, but views do. */
export function withOut({ name, settings }: Api): Api {
  const { out, client, views } = settings;
  if (out !== undefined || (client !== undefined && views === undefined)) return { name, settings };
  throw missing("output folder", name, "Add --out src/api, or set `out` in viewsmith.config.ts.");
}

/** Two APIs in one folder would delete each other's files, or share one registry of views. */
export function checkApart(apis: readonly Api[]): void {
  const folders = apis.flatMap(({ name, settings: { out, client, views, cwd } }) =>
    [out, client, views].flatMap((path) => (path === undefined ? [] : { name, path, cwd })),
  );
  for (const outer of folders) {
    const inner = folders.find(({ name, path }) => name !== outer.name && isWithin(outer.path, path));
    if (inner === undefined) continue;
    throw failure({
      code: "invalid-folder",
      message: `The APIs "${outer.name}" and "${inner.name}" both write into ${displayPath(outer.cwd, outer.path)}.`,
      hint: "Give each its own `out`, `client` and `views`, or choose one with --api.",
    });
  }
}
