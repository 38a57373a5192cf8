import type { Definition } from "../document.js";
import { compareText } from "../raw.js";
import type { References } from "../references/references.js";
import type { SourceReporter } from "../source-reporter.js";
import { findLoops } from "./loops.js";
import { addFault, type SchemaSet } from "./schema-reader.js";
import { referencesOf } from "./subschemas.js";

export interface DefinitionOptions {
  references: References;
  reporter: SourceReporter;
  /** Whether components that no operation uses are kept. */
  keepsUnused: boolean;
}

/**
 * The finished definitions, in order of id. A fault is an error in a definition that is in use; otherwise it is a
 * warning, and that definition is left out along with those that need it.
 */
export function finishDefinitions(set: SchemaSet, options: DefinitionOptions): Map<string, Definition> {
  const { references, reporter } = options;
  const ids = [...set.definitions.keys()].sort(compareText);
  for (const [id, fault] of findLoops(set).faults) addFault(set, id, fault);

  const needs = new Map(ids.map((id) => [id, referencesOf(set.definitions.get(id)!.schema, "all")]));
  const used = new Set<string>();
  for (const root of set.roots) referencesOf(root, "all", used);
  close(used, needs);

  const broken = new Set<string>();
  for (const [id, faults] of set.faults) {
    const isUsed = id === undefined || used.has(id);
    if (!isUsed && faults.length > 0) broken.add(id);
    for (const fault of faults) {
      if ("outcome" in fault) references.report(fault, isUsed ? "error" : "warning");
      else if (isUsed) reporter.error(fault);
      else reporter.warn(fault);
    }
  }
  if (broken.size > 0) close(broken, reversed(needs));

  const spare = options.keepsUnused ? ids.filter((id) => set.definitions.get(id)!.isComponent && !broken.has(id)) : [];
  const kept = close(new Set([...used, ...spare]), needs);
  return new Map(ids.filter((id) => kept.has(id)).map((id) => [id, set.definitions.get(id)!]));
}

function close(ids: Set<string>, edges: ReadonlyMap<string, Iterable<string>>): Set<string> {
  for (const id of ids) for (const next of edges.get(id) ?? []) ids.add(next);
  return ids;
}

function reversed(edges: ReadonlyMap<string, Iterable<string>>): Map<string, string[]> {
  const sources = new Map([...edges.keys()].map((id) => [id, [] as string[]]));
  for (const [id, targets] of edges) for (const target of targets) sources.get(target)!.push(id);
  return sources;
}
