/** Random schemas, with Ajv as the judge of values. */
import Ajv from "ajv/dist/2020";
import fc from "fast-check";
import type { Change } from "../../../generator/diff/change.js";
import { diff } from "../../../generator/generate.js";
import type { Json, Schema, SchemaObject } from "../../../generator/load/document.js";
import { document, json } from "../../support/documents.js";
import { type RandomSchema, randomSchema, randomValue } from "../schema/random-schemas.js";

const RUNS = Number(process.env["DIFF_RUNS"] ?? 100);
const SEED = Number(process.env["DIFF_SEED"] ?? 16);
const NAMES = ["a", "b", "c"];
const schemas = randomSchema({ names: NAMES, unevaluated: true, openApi: false });

const LISTS = ["allOf", "anyOf", "oneOf", "prefixItems"] as const;
const MAPS = ["properties", "patternProperties", "dependentSchemas"] as const;
const SINGLES = [
  "additionalProperties",
  "propertyNames",
  "items",
  "contains",
  "not",
  "if",
  "then",
  "else",
  "unevaluatedProperties",
  "unevaluatedItems",
] as const;

/** Applies `change` to every schema object, the innermost first. */
function mapped({ schema, definitions }: RandomSchema, change: (schema: SchemaObject) => Schema): RandomSchema {
  const each = (map: Record<string, Schema>) =>
    Object.fromEntries(Object.entries(map).map(([key, one]) => [key, visit(one)]));
  const visit = (one: Schema): Schema => {
    if (typeof one === "boolean") return one;
    const copy = { ...one };
    for (const key of LISTS) if (one[key]) copy[key] = one[key].map(visit);
    for (const key of MAPS) if (one[key]) copy[key] = each(one[key]);
    for (const key of SINGLES) if (one[key] !== undefined) copy[key] = visit(one[key]);
    return change(copy);
  };
  return { schema: visit(schema), definitions: each(definitions) };
}

const renamed = (id: string, suffix: string): string => id.replace("#/$defs/", "") + suffix;

/** In a reply, so that a proof is only a value. */
function described(random: RandomSchema, suffix: string = ""): never {
  const { schema, definitions } = mapped(random, (one) =>
    one.$ref ? { ...one, $ref: `#/components/schemas/${renamed(one.$ref, suffix)}` } : one,
  );
  const named = Object.fromEntries(Object.entries(definitions).map(([id, one]) => [renamed(id, suffix), one]));
  const get = { responses: { 200: { description: "It", ...json(schema) } } };
  return document({ "/it": { get } }, { components: { schemas: named } }) as never;
}

const changesOf = async (old: never, spec: never): Promise<Change[]> => (await diff({ old, spec })).changes;

const ajv = new Ajv({ strict: false, validateSchema: false, code: { optimize: false } });
function judgeOf({ schema, definitions }: RandomSchema): (value: Json) => boolean {
  const $defs = Object.fromEntries(Object.entries(definitions).map(([id, one]) => [renamed(id, ""), one]));
  return ajv.compile({ $defs, allOf: [schema] });
}

const INDEPENDENT = [
  "type",
  "enum",
  "const",
  "minimum",
  "maximum",
  "minLength",
  "maxLength",
  "minItems",
  "required",
  "pattern",
  "multipleOf",
] as const;

test("a rewrite with the same meaning is no change", async () => {
  await fc.assert(
    fc.asyncProperty(schemas, fc.infiniteStream(fc.nat(7)), async (old, dice) => {
      const moved: Record<string, Schema> = {};
      const rewrites: ((schema: SchemaObject) => Schema)[] = [
        (schema) => ({ allOf: [schema, { description: "More words" }] }),
        (schema) => {
          const $ref = `#/$defs/moved${Object.keys(moved).length}`;
          moved[$ref] = schema;
          return { $ref };
        },
        (schema) => {
          const key = INDEPENDENT.find((one) => one in schema);
          if (!key) return schema;
          const { [key]: value, ...rest } = schema;
          return { ...rest, allOf: [...(rest.allOf ?? []), { [key]: value }] };
        },
        (schema) => ({ ...schema, anyOf: schema.anyOf?.toReversed(), oneOf: schema.oneOf?.toReversed() }),
        (schema) => ({ ...schema, enum: schema.enum?.toReversed(), required: schema.required?.toReversed() }),
        ({ const: value, ...rest }) =>
          value === undefined || rest.enum ? { ...rest, const: value } : { ...rest, enum: [value] },
        (schema) => ({
          ...schema,
          properties: schema.properties && Object.fromEntries(Object.entries(schema.properties).reverse()),
        }),
        (schema) => schema,
      ];
      const now = mapped(old, (schema) => rewrites[dice.next().value!]!(schema));
      Object.assign(now.definitions, moved);
      expect(await changesOf(described(old), described(now, "Renamed"))).toEqual([]);
    }),
    { seed: SEED, numRuns: RUNS, endOnFailure: !process.env["DIFF_RUNS"] },
  );
});

test("where random values find a break it is never called safe, and each proof is true", async () => {
  // An object that allows other properties in so many words may be sent with any, as a random one is.
  const open = (random: RandomSchema): RandomSchema =>
    mapped(random, (one) => ({
      additionalProperties: true,
      ...one,
      unevaluatedProperties: undefined,
      unevaluatedItems: undefined,
    }));
  const values = fc.sample(randomValue(NAMES), { seed: SEED, numRuns: 400 });
  let [breaks, proofs] = [0, 0];

  await fc.assert(
    fc.asyncProperty(schemas, schemas, fc.nat(), fc.nat(3), async (first, second, pick, how) => {
      const count = (): number => {
        let all = 0;
        mapped(first, (one) => (all++, one));
        return all;
      };
      const target = pick % Math.max(1, count());
      let index = 0;
      const other = mapped(second, ({ $ref: _reference, ...one }) => one).schema;
      const changed = mapped(first, (one) => {
        if (index++ !== target) return one;
        return how < 2 ? { ...one, ...(other as object) } : Object.fromEntries(Object.entries(one).slice(1));
      });
      const [old, now] = (how % 2 === 0 ? [first, changed] : [changed, first]).map(open) as [
        RandomSchema,
        RandomSchema,
      ];
      const [wasValid, isValid] = [judgeOf(old), judgeOf(now)];

      const changes = await changesOf(described(old), described(now));
      for (const value of changes.flatMap(({ reply }) => (reply ? [JSON.parse(reply.body!)] : [])))
        expect([value, isValid(value), wasValid(value)]).toEqual([value, true, false]);
      const found = values.find((value) => isValid(value) && !wasValid(value));
      if (found === undefined) return;
      breaks++;
      if (changes.some(({ reply }) => reply)) proofs++;
      expect([found, changes.some(({ level }) => level !== "safe")]).toEqual([found, true]);
    }),
    { seed: SEED, numRuns: RUNS, endOnFailure: !process.env["DIFF_RUNS"] },
  );
  expect(breaks).toBeGreaterThan(RUNS / 20);
  expect(proofs).toBeGreaterThan(breaks * 0.7);
});
