/** The properties and items that a transform reaches by a loop, as they have no name or place of their own. */
import { type Code, code } from "../../code/code.js";
import { literal } from "../../code/escape.js";
import type { Schema, SchemaObject } from "../../load/document.js";
import { propertiesOf } from "../conjuncts.js";
import { evaluatedTests, type EvaluatedTests, type Inspector } from "../emit/evaluated.js";
import { ITEM, keyTests } from "../emit/keys.js";
import type { Site } from "../emit/site.js";
import { type Container, type Evaluation, evaluationOf } from "../evaluation.js";
import { itemChildren } from "./subject.js";

export interface Group {
  container: Container;
  schemas: readonly Schema[];
  site: Site;
  /** Whether those tests look at the key or the index. */
  readsPlace: boolean;
  /** The tests of what is not in the group. Asked for only if there is work to do. */
  skips(): EvaluatedTests;
}

export function groupsOf(conjuncts: readonly SchemaObject[], inspector: Inspector, site: Site): Group[] {
  const groups: Group[] = [];
  const add = (container: Container, schemas: Schema[], label: string, tests: () => Code[]): void => {
    groups.push({
      container,
      schemas,
      site: site.child(label),
      readsPlace: true,
      skips: () => ({ setup: [], tests: tests() }),
    });
  };
  const names = (): string[] => [...propertiesOf(conjuncts).keys()];

  for (const conjunct of conjuncts) {
    const { patternProperties = {}, additionalProperties } = conjunct;
    for (const [pattern, schema] of Object.entries(patternProperties)) {
      add("object", [schema], "Entry", () => [
        ...keyTests(names(), [], site),
        code`!${site.pattern(pattern)}.test(key)`,
      ]);
    }
    if (additionalProperties !== undefined) {
      add("object", [additionalProperties], "Value", () => keyTests(names(), Object.keys(patternProperties), site));
    }
    for (const container of ["object", "array"] as const) {
      const rest = container === "object" ? conjunct.unevaluatedProperties : conjunct.unevaluatedItems;
      const evaluation = typeof rest === "object" ? evaluationOf(conjunct, container, site.context) : undefined;
      if (!evaluation || evaluation.isAll) continue;
      const skips = (): EvaluatedTests => evaluatedTests(evaluation, container, ITEM, inspector, site);
      groups.push({
        container,
        schemas: [rest!],
        site: site.child("Rest"),
        readsPlace: namesPlaces(evaluation),
        skips,
      });
    }
  }

  const { prefix, rest } = itemChildren(conjuncts);
  prefix.forEach((schemas, index) => add("array", schemas, `Item${index}`, () => [code`index !== ${literal(index)}`]));
  add("array", rest, "Item", () => (prefix.length === 0 ? [] : [code`index < ${literal(prefix.length)}`]));
  return groups;
}

function namesPlaces({ names, patterns, prefixLength, conditional }: Evaluation): boolean {
  return names.length + patterns.length + prefixLength > 0 || conditional.some(({ then }) => namesPlaces(then));
}
