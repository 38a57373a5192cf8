import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { DESCRIPTION_CODES } from "../../../generator/diagnostics/codes.js";
import { check } from "../../../generator/index.js";
import { generateFrom, taking } from "./loading.js";

const info = { title: "Test", version: "1" };
const responses = { 204: { description: "Done" } };
const swagger = (parameter) => ({
  swagger: "2.0",
  info,
  paths: { "/a": { get: { parameters: [parameter], responses } } },
});
const withSchema = (schema) => ({ openapi: "3.0.3", info, paths: {}, components: { schemas: { A: schema } } });

async function warningsOfCheck(spec, options = {}) {
  const { warnings } = await check({ spec, out: "no-such-folder", cwd: __dirname, ...options });
  return warnings.map(({ code, pointer, message }) => `${code} ${pointer} ${message}`);
}

describe("the specification's own schema", () => {
  test("gives warnings in check, and none in generate", async () => {
    const spec = withSchema({ type: "object", required: [] });
    expect(await warningsOfCheck(spec)).toEqual([
      "official-schema /components/schemas/A/required By the schema of OpenAPI 3.0, this must not have fewer than 1 items.",
    ]);
    expect((await generateFrom({ "api.json": spec })).brief).toEqual([]);
  });

  test("names the fault of the kind of parameter that is meant", async () => {
    expect(await warningsOfCheck(swagger({ name: "a", in: "query", format: "int32" }))).toEqual([
      expect.stringContaining("must have required property 'type'"),
    ]);
    expect(await warningsOfCheck(swagger({ name: "a", in: "query", type: "object" }))).toEqual([
      expect.stringContaining("allowed values: string, number"),
    ]);
  });

  test("does not repeat a warning of ours, nor bring back one that is ignored", async () => {
    const spec = withSchema({ typ: "string" });
    expect(await warningsOfCheck(spec)).toEqual([expect.stringMatching(/^unknown-keyword /)]);
    expect(await warningsOfCheck(spec, { ignoreWarnings: ["unknown-keyword"] })).toEqual([]);
  });

  test("is not asked about 3.1, where it refuses what is valid", async () => {
    const components = { securitySchemes: { token: { type: "http", scheme: "bearer", bearerFormat: "JWT" } } };
    expect(await warningsOfCheck({ openapi: "3.1.0", info, components })).toEqual([]);
  });
});

describe("ignoreWarnings", () => {
  test("a misspelt entry gets a warning, which does not fail under strict", async () => {
    const options = { strict: true, ignoreWarnings: ["unknown-keywords"] };
    const { diagnostics, output } = await generateFrom({ "api.yaml": taking("{ type: string }") }, options);
    expect(diagnostics).toMatchObject([{ code: "unknown-code", hint: "Did you mean unknown-keyword?" }]);
    expect(output).toHaveProperty(["index.ts"]);
  });

  test("the list of codes is that of the source", () => {
    const texts = ["load", "schema", "model", "values", "emit"].flatMap((name) => {
      const folder = join(__dirname, "../../../generator", name);
      const files = readdirSync(folder, { recursive: true }) as string[];
      return files.filter((file) => file.endsWith(".ts")).map((file) => readFileSync(join(folder, file), "utf8"));
    });
    const places = texts.join("").match(/\bcode: .*?,|\bwarn\(\s*"[a-z-]+",/g);
    const codes = places.flatMap((place) => place.match(/(?<=")[a-z-]+(?=")/g) ?? []);
    expect([...new Set(codes)].sort()).toEqual(DESCRIPTION_CODES);
  });
});
