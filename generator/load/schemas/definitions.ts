import type { Definition } from "../document.js";
import { compareText, shown } from "../raw.js";
import type { References } from "../references/references.js";
import type { SourceReporter } from "../source-reporter.js";
import { settleDiscriminators } from "./discriminators.js";
import { addFault, type SchemaSet } from "./schema-reader.js";
import { referencesOf } from "./subschemas.js";

export interface DefinitionOptions {
  references: References;
  reporter: SourceReporter;
  depthLimit: number;
  /** Whether components that no operation uses are kept. */
  keepsUnused: boolean;
}

/**
 * The finished definitions, in order of id. A fault is an error in a definition that is in use; otherwise it is a
 * warning, and that definition is left out along with those that need it.
 */
export function settleDefinitions(set: SchemaSet, options: DefinitionOptions): Map<string, Definition> {
  const { references, reporter } = options;
  settleDiscriminators(set, reporter);
  const ids = [...set.definitions.keys()].sort(compareText);
  findLoops(set, ids, options.depthLimit);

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

/** Finds references that come back to a schema, or go on too long, without moving to a part of the value. */
function findLoops(set: SchemaSet, ids: readonly string[], depthLimit: number): void {
  const OPEN = -1;
  const lengths = new Map<string, number>();
  const way: { definition: Definition; rest: string[]; length: number }[] = [];
  const open = (id: string): void => {
    const definition = set.definitions.get(id)!;
    lengths.set(id, OPEN);
    way.push({ definition, rest: [...referencesOf(definition.schema, "in-place")], length: 1 });
  };
  for (const start of ids) {
    if (!lengths.has(start)) open(start);
    for (let step = way.at(-1); step; step = way.at(-1)) {
      const { definition } = step;
      const next = step.rest.at(-1);
      if (next === undefined) {
        if (step.length === depthLimit + 1) {
          const message = `${shown(definition.name)} starts a chain of more than ${depthLimit} references.`;
          addFault(set, definition.id, { code: "too-deep", message, node: definition });
        }
        lengths.set(definition.id, step.length);
        way.pop();
      } else if (!lengths.has(next)) {
        open(next);
      } else {
        step.rest.pop();
        step.length = Math.max(step.length, lengths.get(next)! + 1);
        if (lengths.get(next) !== OPEN) continue;
        const loop = way.slice(way.findLastIndex((earlier) => earlier.definition.id === next)).slice(0, 10);
        const names = [definition, ...loop.map((earlier) => earlier.definition)].map(({ name }) => shown(name));
        addFault(set, definition.id, {
          code: "reference-loop",
          message: `Checking a value would never end, because this schema refers to itself: ${names.join(" > ")}.`,
          hint: "A schema can refer to itself only from within a property or an item.",
          node: definition,
        });
      }
    }
  }
}
