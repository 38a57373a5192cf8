/**
 * Two branches make edits that merge in the description, and their output is merged as a code host does it, without
 * merge drivers. MERGE_PAIRS=150 prints the shares that docs/ci.md gives.
 */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { dump } from "js-yaml";
import { check, generate } from "../../generator/index.js";

const PAIRS = Number(process.env["MERGE_PAIRS"] ?? 8);
const NOUNS =
  "apple basket cart depot event fee gift hub invoice job key lead memo note order pear quote rate stock tax".split(
    " ",
  );
const FIELDS = [..."abcdefghij"];

const capital = (noun: string): string => noun[0]!.toUpperCase() + noun.slice(1);
const json = (noun: string) => ({ "application/json": { schema: { $ref: `#/components/schemas/${capital(noun)}` } } });
const reading = (operationId: string, noun: string) => ({
  operationId,
  responses: { 200: { description: "It", content: json(noun) } },
});
const object = () => ({
  type: "object",
  properties: Object.fromEntries(FIELDS.map((name) => [name, { type: "string" }])),
});
const shop = () => ({
  openapi: "3.1.0",
  info: { title: "Shop", version: "1" },
  paths: Object.fromEntries(NOUNS.map((noun) => [`/${noun}`, { get: reading(`${noun}Get`, noun) }])),
  components: { schemas: Object.fromEntries(NOUNS.map((noun) => [capital(noun), object()])) },
});

const inserted = (record: object, after: string, key: string, value: unknown) =>
  Object.fromEntries(Object.entries(record).flatMap((entry) => (entry[0] === after ? [entry, [key, value]] : [entry])));

/** Each changes the schema or the path of `noun`. `other` is where something new is written, and `side` keeps new names apart. */
const EDITS = {
  "limit a property": (spec, { noun, field }) =>
    (spec.components.schemas[capital(noun)].properties[field].maxLength = 9),
  "remove a property": (spec, { noun, field }) => delete spec.components.schemas[capital(noun)].properties[field],
  "add a property"(spec, { noun, field }, side) {
    const schema = spec.components.schemas[capital(noun)];
    schema.properties = inserted(schema.properties, field, side, { type: "integer" });
  },
  "add a schema"({ components }, { noun, other }, side) {
    components.schemas = inserted(components.schemas, capital(other), capital(noun) + capital(side), object());
  },
  "add a parameter": (spec, { noun }, side) =>
    (spec.paths[`/${noun}`].get.parameters = [{ name: side, in: "query", schema: {} }]),
  "add a method": (spec, { noun }, side) => (spec.paths[`/${noun}`].put = reading(`${noun}Put${capital(side)}`, noun)),
  "add a path"(spec, { noun, other }, side) {
    spec.paths = inserted(spec.paths, `/${other}`, `/${noun}/${side}`, {
      get: reading(`${noun}Get${capital(side)}`, noun),
    });
  },
  "remove a path": (spec, { noun }) => delete spec.paths[`/${noun}`],
};

const edits = fc.record({
  kind: fc.constantFrom(...Object.keys(EDITS)),
  noun: fc.constantFrom(...NOUNS),
  other: fc.constantFrom(...NOUNS),
  field: fc.constantFrom(...FIELDS),
});

const cwd = mkdtempSync(join(tmpdir(), "viewsmith-merges-"));
const options = {
  cwd,
  spec: "openapi.yaml",
  out: "api",
  client: "client",
  mocks: true,
  undeclared: "drop",
  legacyExports: false,
} as const;
const git = (...args: string[]) =>
  spawnSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args], { cwd, encoding: "utf8" });
const lines = (...args: string[]): string[] =>
  git(...args)
    .stdout.split("\n")
    .filter(Boolean);

async function commit(edit?, side?: string): Promise<string> {
  const spec = shop();
  if (edit) EDITS[edit.kind](spec, edit, side);
  writeFileSync(join(cwd, "openapi.yaml"), dump(spec, { noRefs: true }));
  await generate(options);
  git("add", "-A");
  git("commit", "-m", "Edit");
  return lines("rev-parse", "HEAD")[0]!;
}

let base: string;
beforeAll(async () => {
  git("init");
  writeFileSync(join(cwd, ".git/info/attributes"), "* merge=text\n");
  base = await commit();
});
afterAll(() => rmSync(cwd, { recursive: true }));

/** The files that conflict. Where only generated ones do, `generate` must end that; where none does, it must agree with `check`. */
async function conflictsOf(ours, theirs): Promise<{ conflicts: string[]; changedByBoth: string[] }> {
  const commits: string[] = [];
  for (const [side, edit] of Object.entries({ ours, theirs })) {
    git("reset", "--hard", base);
    commits.push(await commit(edit, side));
  }
  const [first, second] = commits.map((one) => lines("diff", "--name-only", base, one));
  git("merge", commits[0]!, "-m", "Merge");
  const conflicts = lines("diff", "--name-only", "--diff-filter=U");
  if (!conflicts.includes("openapi.yaml")) {
    const { current } = await check(options);
    await generate(options);
    if (conflicts.length === 0) expect([current, lines("status", "--short")]).toEqual([true, []]);
    else expect([current, (await check(options)).current]).toEqual([false, true]);
  }
  return { conflicts, changedByBoth: first!.filter((file) => second!.includes(file)) };
}

const at = (kind: string, noun: string, field = "a") => ({ kind, noun, other: noun, field });
const isList = (file: string): boolean => /\/(?:routes|mocks|index)\.ts$/.test(file);
const isManifest = (file: string): boolean => file.endsWith(".viewsmith-manifest");

test.each([
  ["neighbouring schemas", at("remove a property", "apple"), at("remove a property", "basket")],
  ["neighbouring paths", at("add a method", "apple"), at("add a parameter", "basket")],
  ["a schema and a new neighbour after it", at("limit a property", "apple"), at("add a schema", "apple")],
  ["a schema and a new neighbour before it", at("limit a property", "basket"), at("add a schema", "apple")],
  [
    "the last view and a new one after it",
    at("add a parameter", "tax"),
    { ...at("add a path", "tax"), other: "apple" },
  ],
])("edits to %s merge", async (_, ours, theirs) => {
  expect((await conflictsOf(ours, theirs)).conflicts).toEqual([]);
});

test("two distant properties of one schema conflict only in the manifests and in the mock that has both", async () => {
  const { conflicts } = await conflictsOf(at("add a property", "apple", "b"), at("add a property", "apple", "h"));
  expect(conflicts.filter((file) => !isManifest(file))).toEqual(["api/mocks.ts"]);
});

test("a conflict in the manifests alone is resolved by keeping both sides, without generating", async () => {
  const { conflicts } = await conflictsOf(at("limit a property", "apple", "b"), at("limit a property", "apple", "h"));
  expect(conflicts).toEqual(["api/.viewsmith-manifest", "client/.viewsmith-manifest"]);
  git("checkout", "--merge", ...conflicts);
  for (const file of conflicts.map((path) => join(cwd, path))) {
    writeFileSync(file, readFileSync(file, "utf8").replace(/^[<=>]{7}.*\n/gm, ""));
  }
  git("commit", "-am", "Merge");
  const { current } = await check(options);
  await generate(options);
  expect([current, lines("status", "--short")]).toEqual([true, []]);
});

test(
  "random edits conflict only in one module, or where they are neighbours in a list",
  async () => {
    const counts: Record<string, number> = {};
    for (const [ours, theirs] of fc.sample(fc.noBias(fc.tuple(edits, edits)), { seed: 22, numRuns: PAIRS })) {
      const { conflicts, changedByBoth } = await conflictsOf(ours, theirs);
      const sharesModule = changedByBoth.some((file) => file.endsWith(".ts") && !isList(file));
      let outcome = "clean";
      if (conflicts.includes("openapi.yaml")) outcome = "conflict in the description";
      else if (conflicts.length > 0) {
        outcome = `${sharesModule ? "one module" : "neighbours in a list"}: ${conflicts.every(isManifest) ? "manifest only" : "code"}`;
        expect(Math.abs(NOUNS.indexOf(ours.noun) - NOUNS.indexOf(theirs.noun))).toBeLessThanOrEqual(1);
      }
      counts[outcome] = (counts[outcome] ?? 0) + 1;
    }
    if (process.env["MERGE_PAIRS"]) process.stdout.write(`${JSON.stringify(counts, undefined, 2)}\n`);
    expect(counts["clean"]).toBeGreaterThan(PAIRS * 0.7);
  },
  PAIRS * 20_000,
);
