/** For a long run: MUTATIONS=2000 MUTATION_SEED=7 npm run test:integration -- mutations */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { dump, load } from "js-yaml";
import { ViewsmithError } from "../../generator/index.js";
import { generateFiles } from "../support/generated.js";
import { typeErrors } from "../support/type-check.js";

const numRuns = Number(process.env.MUTATIONS ?? 25);
const seed = Number(process.env.MUTATION_SEED ?? 1);

const VALUES = [
  null,
  true,
  false,
  0,
  -1,
  1.5,
  1e30,
  "",
  "string",
  "integer",
  "array",
  "object",
  "binary",
  "int64",
  "path",
];
const ODD_TEXT = [
  "__proto__",
  "constructor",
  "default",
  '*/ `${x}` "\\\n',
  "\ud800",
  "{",
  "/{a}/{a}",
  "*/*",
  "2XX",
  "é 😀",
];
const SHAPES = [[], {}, [null], [[]], [{}], ["a", "a"], { $ref: "#" }, { $ref: "#/paths" }, { $ref: "%" }, { not: {} }];
const KEYS = `$ref type enum const default nullable readOnly writeOnly required properties additionalProperties items
  prefixItems allOf oneOf anyOf not if then discriminator format pattern minimum multipleOf patternProperties example
  unevaluatedProperties schema content style explode in name headers security parameters requestBody callbacks get
  operationId tags text/event-stream multipart/form-data application/x-www-form-urlencoded text/plain`.split(/\s+/);

const mutation = fc.record({
  kind: fc.constantFrom("remove", "replace", "rename", "add", "graft", "refer", "text"),
  at: fc.noBias(fc.nat()),
  other: fc.noBias(fc.nat()),
  key: fc.noBias(fc.constantFrom(...KEYS, ...ODD_TEXT)),
  value: fc.noBias(fc.constantFrom<unknown>(...VALUES, ...ODD_TEXT, ...SHAPES)),
});

function slotsOf(holder, pointer = "#"): { holder: any; key: string; pointer: string }[] {
  if (typeof holder !== "object" || holder === null) return [];
  return Object.keys(holder).flatMap((key) => {
    const own = `${pointer}/${key.replaceAll("/", "~1")}`;
    return [{ holder, key, pointer: own }, ...slotsOf(holder[key], own)];
  });
}

function mutate(original: string, mutations): string {
  const document = JSON.parse(JSON.stringify(load(original)));
  const set = (holder, key, value) =>
    Object.defineProperty(holder, key, {
      value: structuredClone(value),
      enumerable: true,
      writable: true,
      configurable: true,
    });
  for (const { kind, at, other, key, value } of mutations) {
    const slots = slotsOf(document);
    const [{ holder, key: old }, donor] = [slots[at % slots.length], slots[other % slots.length]];
    const grafted = donor.holder[donor.key];
    if (kind === "replace") set(holder, old, value);
    if (kind === "graft") set(holder, old, grafted);
    if (kind === "refer") set(holder, old, { $ref: donor.pointer });
    if (kind === "add" && !Array.isArray(holder)) set(holder, key, other % 2 ? value : grafted);
    if (kind === "rename" && !Array.isArray(holder)) set(holder, key, holder[old]);
    if (kind === "remove" || (kind === "rename" && key !== old))
      void (Array.isArray(holder) ? holder.splice(+old, 1) : delete holder[old]);
  }
  let text = dump(document);
  for (const { at, other } of mutations.filter(({ kind }) => kind === "text"))
    text = text.slice(0, at % text.length) + ':-#&*[{"\n\t '[other % 11] + text.slice((at % text.length) + (other % 3));
  return text;
}

test.each(["notes", "blog", "custom-templates"])(
  "a mutation of the sample %s gives code that compiles, or an error with its place",
  async (sample) => {
    const original = readFileSync(join(__dirname, "../../samples", sample, "openapi.yaml"), "utf8");
    const outputs = new Set<string>();
    const sources = new Map<string, string>();
    const faults: string[] = [];
    const runs = fc.sample(fc.array(mutation, { minLength: 1, maxLength: 4 }), { numRuns, seed });
    for (const [run, mutations] of runs.entries()) {
      try {
        const options = { mocks: true, description: run % 2 === 0, groupBy: run % 3 ? "path" : "tag" } as const;
        const { files } = await generateFiles(mutate(original, mutations), options);
        files.delete("description.ts");
        const output = JSON.stringify([...files]);
        if (!outputs.has(output)) for (const [name, source] of files) sources.set(`run-${run}/${name}`, source);
        outputs.add(output);
      } catch (error) {
        const isLocated = error instanceof ViewsmithError && error.diagnostics.every(({ line }) => line !== undefined);
        if (!isLocated) faults.push(`run-${run}: ${error.stack}`);
      }
    }
    expect([...faults, ...typeErrors(sources)]).toEqual([]);
    expect(outputs.size).toBeGreaterThan(1);
  },
  60_000 + numRuns * 1000,
);
