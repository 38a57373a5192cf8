/** Random schemas and values, judged by the runtime's reader and by the compiler. */
import fc from "fast-check";
import { document, ref } from "../../support/documents.js";
import { generateFiles, requireFrom } from "../../support/generated.js";
import { compileLines } from "../../generator/emit/types/compile.js";
import { NAMES, randomSchemas, randomValues } from "./random-schemas.js";

const SEED = Number(process.env["SEED"] ?? 1);
const EACH = Number(process.env["SCHEMAS"] ?? 25);
const VALUES = randomValues(SEED, 400);

/** Says what the value lacks too, as the compiler refuses one that shares no name with an all-optional type. */
function typeOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(typeOf)}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const own = new Map(Object.entries(value));
  return `{ ${NAMES.map((name) => (own.has(name) ? `${name}: ${typeOf(own.get(name))}` : `${name}?: never`))} }`;
}

interface Question {
  schema: unknown;
  line: string;
  isValid: boolean;
}

const questions: Question[] = [];
let result: ReturnType<typeof compileLines>;

beforeAll(async () => {
  const exact = fc.sample(randomSchemas({ exact: true }), { seed: SEED, numRuns: EACH });
  const any = fc.sample(randomSchemas({ exact: false }), { seed: SEED, numRuns: EACH * 2 });
  const groups = [...exact, ...any].map((group, index) => ({ name: `T${index}`, group, isExact: index < EACH }));
  const named = ({ name, group }: (typeof groups)[number]): [string, unknown][] => {
    const text = JSON.stringify(group).replace(/\{"\$ref":"(\w*)"/g, (_, part) =>
      JSON.stringify(ref(name + part)).slice(0, -1),
    );
    return Object.entries(JSON.parse(text)).map(([part, schema]) => [name + part, schema]);
  };
  const schemas = Object.fromEntries(groups.flatMap(named));
  const { files } = await generateFiles(document({}, { components: { schemas } }));
  const load = requireFrom(files);

  for (const { name, group: schema, isExact } of groups) {
    const path = `schemas/${name.toLowerCase()}.ts`;
    const { [`validate${name}`]: validate, [`receive${name}`]: receive = (value: unknown) => value } = load(path);
    const variant = (...names: string[]): string =>
      [
        `S.${name}`,
        ...names.filter((one) => new RegExp(`(type|interface) ${one}\\b`).test(files.get(path)!)).slice(0, 1),
      ].join(".");
    const asked = new Set<string>();
    const ask = (type: string, values: unknown[], isValid: boolean): void => {
      for (const text of new Set(values.slice(0, 6).map(typeOf))) {
        const line = `is<${type}>(given<${text}>())`;
        if (asked.size < asked.add(line).size) questions.push({ schema, line, isValid });
      }
    };
    const passes = (direction: string, value: unknown): boolean => !validate(value, { direction, maxFaults: 1 });
    const requests = VALUES.filter((value) => passes("request", value));
    const received = (fills: boolean): unknown[] =>
      requests.map((value) =>
        receive(JSON.parse(JSON.stringify(value)), fills, { direction: "request", maxFaults: 1 }),
      );
    // A random default may contradict another branch of its schema.
    const filled = received(true).filter((value) => passes("request", value));

    ask(
      variant(),
      VALUES.filter((value) => passes("reply", value)),
      true,
    );
    ask(variant("Input"), received(false), true);
    ask(variant("Filled", "Input"), filled, true);
    // To the compiler an array is an `object`, and an `AnyObject`.
    const saysObject = /[:|&=(] ?(?:object|AnyObject)\b/.test(
      files.get(path)! + files.get(path.replace(".ts", "-base.ts"))!,
    );
    const refused = VALUES.filter(
      (value) => !passes("reply", value) && !(saysObject && JSON.stringify(value).includes("[")),
    );
    if (isExact) ask(variant(), refused, false);
  }
  result = compileLines(
    files,
    questions.map(({ line }) => line),
  );
});

function disagreements(isValid: boolean): string[] {
  return questions.flatMap((question, index) => {
    const errors = result.byLine[index]!;
    if (question.isValid !== isValid || (errors.length === 0) === isValid) return [];
    return `${JSON.stringify(question.schema)}\n${question.line}\n${errors.join("\n")}`;
  });
}

test("the types of random schemas compile", () => {
  expect(result.inSchemas).toEqual([]);
});

test("a value that the validator accepts is assignable, as a reply and as a view gets it", () => {
  expect(questions.filter(({ isValid }) => isValid).length).toBeGreaterThan(EACH * 10);
  expect(disagreements(true).slice(0, 3)).toEqual([]);
});

test("a value that the validator refuses is not assignable, where TypeScript can say what the schema does", () => {
  expect(questions.filter(({ isValid }) => !isValid).length).toBeGreaterThan(EACH * 3);
  expect(disagreements(false).slice(0, 3)).toEqual([]);
});
