import fc from "fast-check";
import { send } from "../../runtime/project.js";
import { document, json, operation, ref } from "../../support/documents.js";
import { generateFiles, requireFrom } from "../../support/generated.js";
import { typeErrors } from "../../support/type-check.js";
import { REQUEST } from "./compiled.js";
import { type Class, randomHierarchy, valueOf } from "./random-hierarchies.js";

/** A longer search: FUZZ=10 FUZZ_SEED=1 npx jest hierarchies */
const SCALE = Number(process.env["FUZZ"] ?? 1);
const seed = Number(process.env["FUZZ_SEED"] ?? 2020);
const TIMEOUT = 60_000 * SCALE;

const hierarchies = fc.sample(randomHierarchy, { seed, numRuns: 12 * SCALE }).map((make, index) => make(`H${index}`));
const subjects = hierarchies.flatMap(({ classes, members }) =>
  Array.from(members, ([name, taken]) => ({ name, taken, classes })),
);

let generated, load;
beforeAll(async () => {
  const reply = (name) => operation(undefined, { responses: { 200: { description: "It", ...json(ref(name)) } } });
  const paths = Object.fromEntries(
    subjects.map(({ name }) => [`/${name}`, { get: { ...reply(name), tags: ["all"] } }]),
  );
  const schemas = Object.assign({}, ...hierarchies.map((one) => one.schemas));
  generated = await generateFiles(document(paths, { components: { schemas } }), { groupBy: "tag" });
  load = requireFrom(generated.files);
}, TIMEOUT);

const moduleOf = (name: string): string =>
  [...generated.files].find(([, text]) => text.includes(`export const validate${name}:`))![0];

function validatorOf(name: string): (value: unknown) => boolean {
  const validate = load(moduleOf(name))[`validate${name}`];
  return (value) => validate(value, REQUEST) === undefined;
}

const meets = (value, { line }: Class): boolean =>
  line.every(({ name }) => value[`p${name}`] === 1 && typeof (value[`s${name}`] ?? "") === "string");

/** Each class's value under each tag, whole and with one property spoilt. */
function valuesFor(classes: Class[]): Record<string, unknown>[] {
  const spoilt = (one: Class) =>
    one.line.flatMap(({ name }) => [{ [`p${name}`]: "1" }, { [`p${name}`]: undefined }, { [`s${name}`]: 1 }]);
  return classes.flatMap((one) =>
    [...classes.map(({ tag }) => ({ kind: tag })), ...spoilt(one)].map((change) => ({ ...valueOf(one), ...change })),
  );
}

test("the descriptions give no warning", () => {
  expect(generated.diagnostics).toEqual([]);
});

test(
  "a value is accepted exactly if the class that its tag chooses accepts it",
  () => {
    const seen = { true: 0, false: 0 };
    for (const { name, taken, classes } of subjects) {
      const isValid = validatorOf(name);
      for (const value of valuesFor(classes)) {
        const chosen = taken.find(({ tag }) => tag === value["kind"]);
        const verdict = isValid(value);
        seen[`${verdict}`]++;
        // A class is still itself under a tag that it does not know, but a union is not.
        const mayPass = chosen ? meets(value, chosen) : !name.includes("U") && meets(value, taken[0]!);
        if (verdict ? !mayPass : chosen && mayPass)
          throw new Error(`${name} says ${verdict} of ${JSON.stringify(value)}`);
      }
    }
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(300);
  },
  TIMEOUT,
);

test(
  "every accepted value fits its type",
  () => {
    const files = new Map([...generated.files].filter(([path]) => path.startsWith("schemas/")));
    for (const { name, classes } of subjects) {
      const accepted = JSON.stringify(valuesFor(classes).filter(validatorOf(name)));
      files.set(
        `use-${name}.ts`,
        `import type { ${name} } from "./${moduleOf(name).replace(/ts$/, "js")}";
       const values = ${accepted} as const;
       export const typed: readonly ${name}[] = values;`,
      );
    }
    expect(typeErrors(files).slice(0, 3)).toEqual([]);
  },
  TIMEOUT,
);

test(
  "no writeOnly value leaves, and all the others do",
  async () => {
    let body;
    const app = load("index").createApp({ notImplemented: () => ({ status: 200, body }) });
    for (const { name, taken } of subjects) {
      for (const one of taken) {
        body = valueOf(one);
        const open = Object.fromEntries(Object.entries(body).filter(([, value]) => value !== "secret"));
        expect([name, (await send(app, `GET /${name}`)).body]).toEqual([name, open]);
      }
    }
  },
  TIMEOUT,
);
