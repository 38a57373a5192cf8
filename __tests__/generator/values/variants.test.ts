import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { formOf } from "../../../generator/schema/normal-form.js";
import { Sampler } from "../../../generator/values/sampler.js";
import { variantsOf } from "../../../generator/values/variants.js";

const ajv = addFormats(new Ajv({ strict: false, allErrors: true }));
const reporter = { warn() {}, error() {}, hasErrors: () => false, diagnostics: () => [] };

function variants(schema: any) {
  const context = { definitions: new Map(), int64: "number" as const, reporter };
  const [sampler, form] = [new Sampler(context, "request"), formOf(schema, context)];
  return [...variantsOf(form, sampler.valid(form, 0, 0)!, sampler, 1000)];
}

const [string, integer] = [{ type: ["string"] }, { type: ["integer"] }];

test.each<[object, unknown[], string[]]>([
  [{ ...integer, minimum: -3, exclusiveMaximum: 9 }, [-3, 0, 8], ["minimum", "exclusiveMaximum", "type"]],
  [{ type: ["number", "null"], maximum: 2.5, multipleOf: 0.5 }, [2.5, null], ["maximum", "multipleOf", "type"]],
  [{ ...string, minLength: 2, maxLength: 3 }, ["st", "str", "a\0b", "😀😀😀"], ["minLength", "maxLength", "type"]],
  [{ ...string, pattern: "^[a-z]+$" }, ["constructor"], ["pattern", "type"]],
  [{ ...string, format: "date" }, ["2024-02-29"], ["format", "type"]],
  [
    { type: ["array"], items: { enum: [1, 2, 3] }, minItems: 1, maxItems: 2, uniqueItems: true },
    [[3], [1, 2]],
    ["minItems", "maxItems", "uniqueItems", "enum", "type"],
  ],
  [
    {
      type: ["object"],
      required: ["a"],
      additionalProperties: false,
      properties: { a: { type: ["boolean"] }, b: { anyOf: [string, integer] } },
    },
    [{ a: false }, { a: true, b: "" }, { a: true, b: 0 }],
    ["required", "additionalProperties", "type"],
  ],
])("the variants of %j reach its edges, and Ajv agrees on each", (schema, edges, rules) => {
  const all = variants(schema);
  expect(all.filter(({ breaks }) => !breaks).map(({ value }) => value)).toEqual(expect.arrayContaining(edges));
  expect(new Set(all.flatMap(({ breaks }) => breaks ?? []))).toEqual(new Set(rules));
  const brokenBy = (value: unknown) => (ajv.validate(schema, value) ? [] : ajv.errors!.map(({ keyword }) => keyword));
  for (const { value, breaks } of all)
    expect(brokenBy(value)).toEqual(breaks ? expect.arrayContaining([expect.any(String)]) : []);
  // Each rule is broken alone by at least one.
  for (const rule of rules) expect(all.map(({ value }) => brokenBy(value))).toContainEqual([rule]);
});
