/** Finds references that come back to a schema, or go on too long, without moving to a property or an item. */
import type { Finding } from "../../diagnostics/diagnostic.js";
import type { Definition } from "../document.js";
import { compareText, shown } from "../raw.js";
import type { SchemaSet } from "./schema-reader.js";
import { referencesOf } from "./subschemas.js";

export interface Loops {
  /** One for each loop and each chain that is too long, with the id of the definition that is blamed. */
  faults: [id: string, fault: Finding][];
  /** The ids of all the definitions that lead to one. */
  endless: string[];
}

export function findLoops({ definitions, depthLimit }: SchemaSet): Loops {
  const faults: Loops["faults"] = [];
  /** The longest chain of references from each finished definition. */
  const lengths = new Map<string, number>();
  const open = new Set<string>();
  // A stack of our own, as a chain may be longer than the engine's.
  const stack: { definition: Definition; rest: string[]; length: number }[] = [];
  const enter = (id: string): void => {
    const definition = definitions.get(id)!;
    open.add(id);
    stack.push({ definition, rest: [...referencesOf(definition.schema, "in-place")], length: 1 });
  };
  for (const start of [...definitions.keys()].sort(compareText)) {
    if (!lengths.has(start)) enter(start);
    for (let step = stack.at(-1); step; step = stack.at(-1)) {
      const { definition } = step;
      const next = step.rest.at(-1);
      if (next === undefined) {
        if (step.length === depthLimit + 1) {
          const message = `${shown(definition.name)} starts a chain of more than ${depthLimit} references.`;
          faults.push([definition.id, { code: "too-deep", message, node: definition }]);
        }
        lengths.set(definition.id, step.length);
        open.delete(definition.id);
        stack.pop();
      } else if (open.has(next) || lengths.has(next)) {
        step.rest.pop();
        step.length = Math.max(step.length, (lengths.get(next) ?? Infinity) + 1);
        if (!open.has(next)) continue;
        const loop = stack.slice(stack.findLastIndex((earlier) => earlier.definition.id === next)).slice(0, 10);
        faults.push([definition.id, loopFault([definition, ...loop.map((earlier) => earlier.definition)])]);
      } else {
        enter(next);
      }
    }
  }
  return { faults, endless: [...lengths.keys()].filter((id) => lengths.get(id)! > depthLimit) };
}

function loopFault(loop: readonly Definition[]): Finding {
  const names = loop.map(({ name }) => shown(name));
  return {
    code: "reference-loop",
    message: `Checking a value would never end, because this schema refers to itself: ${names.join(" > ")}.`,
    hint: "A schema can refer to itself only from within a property or an item.",
    node: loop[0]!,
  };
}
