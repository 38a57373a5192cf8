import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import fc from "fast-check";
import type { Json, Schema, SchemaObject } from "../../../generator/load/document.js";
import { Sampler } from "../../../generator/values/sampler.js";
import { formOf } from "../../../generator/schema/normal-form.js";
import type { SchemaContext } from "../../../generator/schema/context.js";

const string: SchemaObject = { type: ["string"] };
const integer: SchemaObject = { type: ["integer"] };
const array = (items: Schema, more: SchemaObject = {}): SchemaObject => ({ type: ["array"], items, ...more });
const object = (properties: Record<string, Schema>, more: SchemaObject = {}): SchemaObject => ({
  type: ["object"],
  properties,
  ...more,
});
const all = (properties: Record<string, Schema>): SchemaObject =>
  object(properties, { required: Object.keys(properties) });

const definitions: Record<string, Schema> = {
  tree: all({ kids: array({ $ref: "tree" }), parent: { anyOf: [{ $ref: "tree" }, { type: ["null"] }] } }),
  sum: { oneOf: [all({ left: { $ref: "sum" }, right: { $ref: "sum" } }), integer] },
  endless: all({ next: { $ref: "endless" } }),
  ...Object.fromEntries(
    Array.from({ length: 20 }, (_, level) => {
      const next = level === 19 ? integer : { $ref: `wide${level + 1}` };
      return [`wide${level}`, all({ a: next, b: next, c: next })];
    }),
  ),
};

function sampler(): { valid(schemas: [Schema]): Json | undefined } {
  const entries = Object.entries(definitions).map(
    ([id, schema]) => [id, { id, name: id, isComponent: true, schema }] as const,
  );
  const context = { definitions: new Map(entries), int64: "number" } as unknown as SchemaContext;
  const own = new Sampler(context, "reply");
  return { valid: ([schema]) => own.valid(formOf(schema, context)) };
}

const sample = (schema: Schema): Json | undefined => sampler().valid([schema]);

const ajv = addFormats(new Ajv({ strict: false, multipleOfPrecision: 9, validateSchema: false }));
for (const [id, schema] of Object.entries(definitions)) ajv.addSchema(schema, id);

const FORMATS = "date date-time time duration email hostname ipv4 ipv6 uri uri-reference uuid byte".split(" ");

test.each<Schema>([
  ...FORMATS.map((format) => array({ ...string, format }, { minItems: 3, uniqueItems: true })),
  { ...string, format: "email", minLength: 30 },
  { ...string, format: "email", maxLength: 8 },
  { ...string, pattern: "^[A-Z]{2}-\\d{4}$" },
  { ...string, pattern: "^0x[a-f0-9]+$", minLength: 42, maxLength: 42 },
  { ...string, pattern: "^(?=.*\\d)(?=.*[A-Z])\\w{8,}$" },
  { ...string, pattern: "^\\p{Lu}[\\p{L}\\d]+\\p{Script=Greek}$" },
  { ...string, pattern: "^[\\u4e00-\\u9fa5]{2}$" },
  { type: ["number"], exclusiveMinimum: 0, exclusiveMaximum: 0.001 },
  { type: ["number"], multipleOf: 0.1, minimum: 0.25, maximum: 0.35 },
  { ...integer, allOf: [{ multipleOf: 31 }, { multipleOf: 37 }], exclusiveMaximum: -1 },
  array({ enum: ["a", "b", "c"] }, { minItems: 3, uniqueItems: true }),
  array(object({ id: integer }), { minItems: 2, uniqueItems: true }),
  array(integer, { prefixItems: [string], contains: { ...integer, minimum: 9 }, minContains: 2 }),
  object({ a: string, b: string }, { oneOf: [{ required: ["a"] }, { required: ["b"] }] }),
  object({ a: string, b: string }, { minProperties: 1, maxProperties: 1 }),
  object({ a: string }, { required: ["a"], dependentRequired: { a: ["b"] }, additionalProperties: integer }),
  { type: ["object"], patternProperties: { "^x-\\d$": integer }, additionalProperties: false, minProperties: 2 },
  { type: ["object"], propertyNames: { enum: ["en", "de"] }, minProperties: 2 },
  { allOf: [all({ a: integer }), object({ a: { minimum: 5 }, b: string })], unevaluatedProperties: false },
  {
    oneOf: [
      object({ a: string }, { additionalProperties: false }),
      object({ b: string }, { additionalProperties: false }),
    ],
  },
  JSON.parse('{ "type": ["integer"], "if": { "maximum": 99 }, "then": false, "else": { "minimum": 100 } }'),
  { ...string, not: { const: "string" }, pattern: "\\w" },
  all({ ["__proto__"]: integer }),
  { $ref: "tree" },
  { $ref: "sum" },
])("Ajv accepts the value for %j", (schema) => {
  const value = sample(schema);
  expect(value).toBeDefined();
  expect([value, ajv.validate(schema, value)]).toEqual([value, true]);
});

test.each<[Schema, Json]>([
  [object({ a: { ...string, examples: [5, "given"] }, b: { ...integer, default: 20 } }), { a: "given", b: 20 }],
  [
    object({ tags: array(string, { default: [] }), map: { additionalProperties: integer } }),
    { tags: ["string"], map: { key1: 1 } },
  ],
  [object({ a: { ...string, nullable: true }, never: false, secret: { ...string, writeOnly: true } }), { a: "string" }],
  [
    {
      oneOf: [object({ a: integer }), object({})],
      discriminator: { propertyName: "kind", cases: [{ value: "first", branch: 0 }] },
    },
    { a: 1, kind: "first" },
  ],
])("%j gives %j", (schema, wanted) => {
  expect(sample(schema)).toEqual(wanted);
});

test.each<Schema>([
  { $ref: "endless" },
  { $ref: "wide0" },
  { ...string, minLength: 1e9 },
  { ...string, pattern: "^((a{1000}){1000}){1000}$" },
  array(string, { minItems: 1e9 }),
])("%j has no value of a usable size", (schema) => {
  expect(sample(schema)).toBeUndefined();
});

test("a number is found wherever bounds and a step leave one", () => {
  const size = fc.integer({ min: 0, max: 50 });
  const step = fc.constantFrom(0.01, 0.25, 1, 3, 1000);
  fc.assert(
    fc.property(fc.integer({ min: -1000, max: 1000 }), step, size, size, (times, multipleOf, below, above) => {
      const known = Number((times * multipleOf).toFixed(2));
      const schema: Schema = { type: ["number"], multipleOf, minimum: known - below / 7, maximum: known + above / 7 };
      const value = sample(schema) as number;
      expect(value >= schema.minimum! && value <= schema.maximum!).toBe(true);
      expect(value / multipleOf).toBeCloseTo(Math.round(value / multipleOf), 6);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a value does not depend on what was asked for before", () => {
  const schemas: Schema[] = [{ $ref: "tree" }, array({ $ref: "tree" }), { ...string, pattern: "^[a-f]{9}$" }];
  const shared = sampler();
  expect(
    schemas
      .toReversed()
      .map((schema) => shared.valid([schema]))
      .toReversed(),
  ).toEqual(schemas.map(sample));
});
