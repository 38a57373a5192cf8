/** `unevaluatedProperties` and `unevaluatedItems` (JSON Schema Core §11). */
import { checkMember, matches } from "./check.js";
import { has } from "./conditions.js";
import type { Result } from "./failure.js";
import { isFull } from "./faults.js";
import { ARRAY, kindOf, OBJECT } from "./kinds.js";
import { nodeOf, regExpOf, type Rule, ruled } from "./node.js";
import { type Schema } from "./schema.js";

/** The properties or items that other keywords evaluate. */
export interface Evaluated {
  readonly all?: boolean;
  readonly names?: readonly string[];
  readonly patterns?: readonly string[];
  readonly prefixLength?: number;
  readonly contains?: readonly Schema[];
  /** What is evaluated only where the whole value meets a schema, does not meet one, or has a property. */
  readonly when?: readonly {
    readonly if?: Schema;
    readonly unless?: Schema;
    readonly has?: string;
    readonly then: Evaluated;
  }[];
}

export const unevaluatedProperties = (rest: Schema, evaluated: Evaluated = {}): Schema =>
  ruled(() => restRule(OBJECT, rest, evaluated));

export const unevaluatedItems = (rest: Schema, evaluated: Evaluated = {}): Schema =>
  ruled(() => restRule(ARRAY, rest, evaluated));

function restRule(kind: number, rest: Schema, evaluated: Evaluated): Rule {
  const tests = testsOf(evaluated);
  const dependsOnValue = tests.conditional.length > 0;
  return {
    rest: {
      kind,
      node: () => nodeOf(rest),
      patterns: tests.patterns,
      dependsOnValue,
      appliesTo: (key, isDescribed) => !tests.coversKey(key) && !(dependsOnValue && isDescribed),
      exempts: evaluated.contains?.length ? tests.coversItem : undefined,
    },
    check(value) {
      if (kindOf(value) !== kind) return undefined;
      const applying = [tests];
      for (const { conditional } of applying) {
        for (const { holds, then } of conditional) if (holds(value)) applying.push(then);
      }
      let failure: Result;
      for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value as object)) {
        if (isFull(failure)) break;
        if (applying.some(({ coversKey, coversItem }) => coversKey(key) || coversItem(item))) continue;
        failure = checkMember(failure, key, nodeOf(rest), item);
      }
      return failure;
    },
  };
}

interface Tests {
  readonly patterns: readonly RegExp[];
  readonly coversKey: (key: string | number) => boolean;
  readonly coversItem: (item: unknown) => boolean;
  readonly conditional: readonly { readonly holds: (value: unknown) => boolean; readonly then: Tests }[];
}

function testsOf({ all, names, patterns: sources = [], prefixLength = 0, contains = [], when = [] }: Evaluated): Tests {
  const [named, patterns] = [new Set(names), sources.map(regExpOf)];
  return {
    patterns,
    coversKey: (key) =>
      !!all ||
      (typeof key === "number" ? key < prefixLength : named.has(key) || patterns.some((pattern) => pattern.test(key))),
    coversItem: (item) => contains.some((schema) => matches(nodeOf(schema), item)),
    conditional: when.map(({ if: met, unless, has: name, then }) => ({
      holds: (value) => (name === undefined ? matches(nodeOf((met ?? unless)!), value) === !unless : has(value, name)),
      then: testsOf(then),
    })),
  };
}
