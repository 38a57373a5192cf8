import Ajv2020 from "ajv/dist/2020.js";
import fc from "fast-check";
import type { Json, Schema } from "../../../generator/load/document.js";
import { formOf } from "../../../generator/schema/normal-form.js";
import { satisfies } from "../../../generator/schema/verdict.js";
import { typeErrors } from "../../support/type-check.js";
import { compile, contextOf, sourceOf } from "./compiled.js";
import { randomSchema, type RandomSchema, randomValue } from "./random-schemas.js";

/** A longer search: FUZZ=50 FUZZ_SEED=1 npx jest random-validators */
const SCALE = Number(process.env["FUZZ"] ?? 1);
const seed = Number(process.env["FUZZ_SEED"] ?? 2020);
const TIMEOUT = 60_000 * SCALE;

const NAMES = ["a", "b", "ab", "c/~"];
const AWKWARD_NAMES = ["a", "b", "__proto__", "constructor", "value", "class", "isObject", "x-y"];
const valuesOf = (names: string[]): fc.Arbitrary<Json[]> =>
  fc.array(randomValue(names), { minLength: 30, maxLength: 30 });

function ajvFor({ schema, definitions }: RandomSchema): (value: Json) => boolean {
  const $defs = Object.fromEntries(Object.entries(definitions).map(([id, inner]) => [id.split("/").at(-1), inner]));
  // Without `allErrors`, Ajv leaves out the keywords after `prefixItems` for an array that is shorter than that.
  const ajv = new Ajv2020({
    strict: false,
    meta: false,
    validateSchema: false,
    allErrors: true,
    code: { optimize: false },
  });
  // Its tracking of evaluated properties can throw, even where no keyword needs it.
  ajv.opts.unevaluated = false;
  return ajv.compile({ $defs, allOf: [schema] });
}

describe("on random schemas and values", () => {
  // Ajv is not asked about what it is known to get wrong, or does not mean to do:
  // - names that objects inherit (`__proto__`, `constructor`), which it takes for present;
  // - `unevaluated*`, where it fails tests of the JSON Schema Test Suite (`contains`, a lone `if`, nested branches);
  // - fractions that binary numbers do not hold, where its `multipleOf` divides and ours is decimal;
  // - OpenAPI's own keywords, which it lacks or reads more narrowly.
  // The JSON Schema Test Suite and keywords.test.ts cover those.
  test(
    "the verdict is Ajv's",
    () => {
      const seen = { valid: 0, invalid: 0 };
      const schemas = randomSchema({ names: NAMES, unevaluated: false, openApi: false });
      fc.assert(
        fc.property(schemas, valuesOf(NAMES), (random, values) => {
          const [ours, theirs] = [compile(random.schema, random.definitions), ajvFor(random)];
          for (const value of values) {
            const isValid = ours.isValid(value);
            seen[isValid ? "valid" : "invalid"]++;
            if (isValid !== theirs(value))
              throw new Error(`${JSON.stringify(value)}: we say ${isValid}\n${ours.source}`);
          }
        }),
        { seed, numRuns: 150 * SCALE },
      );
      expect(Math.min(seen.valid, seen.invalid)).toBeGreaterThan(1000);
    },
    TIMEOUT,
  );

  test(
    "printed code agrees with the values that the generator builds, changes nothing, and receives and sends without harm",
    () => {
      const schemas = randomSchema({ names: AWKWARD_NAMES, unevaluated: true, openApi: true });
      const int64 = fc.constantFrom("number" as const, "bigint" as const);
      fc.assert(
        fc.property(schemas, valuesOf(AWKWARD_NAMES), int64, ({ schema, definitions }, values, mode) => {
          const ours = compile(schema, definitions, mode);
          const context = contextOf(definitions, mode);
          for (const value of values) {
            const text = JSON.stringify(value);
            for (const direction of ["request", "reply"] as const) {
              const isValid = ours.isValid(value, { direction });
              if (isValid !== satisfies(formOf(schema, context), value, direction))
                throw new Error(`${text} in a ${direction}: ${isValid}\n${ours.source}`);
            }
            try {
              ours.send(value);
            } catch (error) {
              // A list in place of an object that has secrets is not sent.
              expect((error as Error).message).toMatch(/^The body.* must be /);
            }
            if (JSON.stringify(value) !== text) throw new Error(`${text} was changed\n${ours.source}`);
            if (ours.isValid(value)) ours.receive(JSON.parse(text));
          }
        }),
        { seed, numRuns: 150 * SCALE },
      );
      expect(Object.keys(Object.prototype)).toEqual([]);
    },
    TIMEOUT,
  );

  test(
    "generated code compiles under the strictest options",
    () => {
      const samples = fc.sample(randomSchema({ names: AWKWARD_NAMES, unevaluated: true, openApi: true }), {
        seed,
        numRuns: 100 * SCALE,
      });
      const sourceAt = (schema: Schema, definitions: Record<string, Schema>, index: number): string =>
        sourceOf(schema, contextOf(definitions, index % 2 === 0 ? "number" : "bigint"));
      const files = new Map(
        samples.map(({ schema, definitions }, index) => [`${index}.ts`, sourceAt(schema, definitions, index)]),
      );
      const errors = typeErrors(files, {
        noUnusedParameters: true,
        noImplicitReturns: true,
        noFallthroughCasesInSwitch: true,
        noPropertyAccessFromIndexSignature: true,
        allowUnreachableCode: false,
      });
      const withLine = (error: string): string => {
        const [file, line] = error.split(":");
        return `${error}\n${files
          .get(file!)
          ?.split("\n")
          .slice(Math.max(0, Number(line) - 6), Number(line) + 1)
          .join("\n")}`;
      };
      expect(errors.slice(0, 10).map(withLine)).toEqual([]);
    },
    TIMEOUT,
  );
});
