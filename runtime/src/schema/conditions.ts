/** `not`, `if`, `dependentSchemas` and `dependentRequired`. */
import { isObject, ownValue } from "../validation/json-types.js";
import { check, isExcused, matches } from "./check.js";
import { choiceOf } from "./choices.js";
import type { Result } from "./failure.js";
import { add, fail } from "./faults.js";
import { type Node, nodeOf, type Outcome, type Rule, ruled } from "./node.js";
import { run } from "./run.js";
import { type ByName, type Schema, schemaOf } from "./schema.js";

export const has = (value: unknown, name: string): boolean => isObject(value) && ownValue(value, name) !== undefined;

export const not = (excluded: Schema): Schema =>
  ruled(() => ({
    check: (value) => (matches(nodeOf(excluded), value) ? fail("must not match the excluded schema") : undefined),
  }));

export const condition = (question: Schema, outcomes: { readonly then?: Schema; readonly else?: Schema }): Schema =>
  ruled(() => {
    const asked = nodeOf(question);
    const [ifSo, ifNot] = [outcomes.then && [asked, nodeOf(outcomes.then)], outcomes.else && [nodeOf(outcomes.else)]];
    return conditional((value) => matches(asked, value), ifSo, ifNot);
  });

export const dependentSchemas = (schemas: ByName<Schema>): Schema =>
  schemaOf({
    allOf: Object.entries(schemas).map(([name, schema]) =>
      ruled(() => conditional((value) => has(value, name), [nodeOf(schema)])),
    ),
  });

/** The last node of an outcome is the one to check. The question before it only declares properties. */
function conditional(holds: (value: unknown) => boolean, ifSo?: Outcome, ifNot?: Outcome): Rule {
  const [whenSo, whenNot] = [ifSo ? [ifSo] : [], ifNot ? [ifNot] : []];
  const candidates = (value: unknown): readonly Outcome[] => (holds(value) ? whenSo : whenNot);
  return {
    choice: { ...choiceOf([...whenSo, ...whenNot]), candidates },
    check(value) {
      const node: Node | undefined = candidates(value)[0]?.at(-1);
      const { isForked } = run;
      run.isForked = true;
      const failure = node && check(node, value);
      run.isForked = isForked;
      return failure;
    },
  };
}

/** `marks` name the properties that a request or a reply may lack all the same. */
export const dependentRequired = (
  dependencies: ByName<readonly string[]>,
  marks: { readonly readOnly?: readonly string[]; readonly writeOnly?: readonly string[] } = {},
): Schema =>
  ruled(() => ({
    isFlat: true,
    check(value) {
      let failure: Result;
      for (const [present, names] of Object.entries(dependencies)) {
        for (const name of has(value, present) ? names : []) {
          const mark = { readOnly: !!marks.readOnly?.includes(name), writeOnly: !!marks.writeOnly?.includes(name) };
          if (has(value, name) || isExcused(mark)) continue;
          failure = add(failure, name, fail(`is required beside '${present}'`));
        }
      }
      return failure;
    },
  }));
