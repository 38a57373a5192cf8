import fc from "fast-check";
import { DEFINITIONS, samples } from "../generator/boundary/planted.js";
import { contextOf, sourceOf } from "../generator/schema/compiled.js";
import { randomSchema } from "../generator/schema/random-schemas.js";
import { typeErrors } from "../support/type-check.js";

const seed = 13;
const NAMES = ["a", "b", "__proto__", "constructor", "json", "x-y"];

test("the code of random schemas compiles under the strictest options", () => {
  const wild = fc.sample(randomSchema({ names: NAMES, unevaluated: true, openApi: true }), {
    seed,
    numRuns: 60,
  });
  const usual = fc
    .sample(samples(2), { seed, numRuns: 30 })
    .map(({ schema }) => ({ schema, definitions: DEFINITIONS }));
  const files = new Map(
    [...wild, ...usual].map(({ schema, definitions }, index) => {
      const undeclared = (["keep", "drop", "refuse"] as const)[index % 3];
      return [`${index}.ts`, sourceOf(schema, contextOf(definitions, "bigint", [], { undeclared, dates: "date" }))];
    }),
  );
  const errors = typeErrors(files, {
    noUnusedParameters: true,
    noImplicitReturns: true,
    allowUnreachableCode: false,
  });
  const withLine = (error: string): string => {
    const [file, line] = error.split(":");
    return `${error}\n${files.get(file!)?.split("\n")[Number(line) - 1]}`;
  };
  expect(errors.slice(0, 10).map(withLine)).toEqual([]);
});
