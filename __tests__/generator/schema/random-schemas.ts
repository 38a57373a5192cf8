/** Schemas and values from a small alphabet, so that they often meet. */
import fc from "fast-check";
import type { Json, JsonType, Schema, SchemaObject } from "../../../generator/load/document.js";

export interface RandomSchema {
  schema: Schema;
  definitions: Record<string, Schema>;
}

export interface Alphabet {
  names: readonly string[];
  /** Adds `unevaluatedProperties` and `unevaluatedItems`. */
  unevaluated: boolean;
  /** Adds `nullable`, `readOnly`, `writeOnly`, `default`, `discriminator` and formats. */
  openApi: boolean;
}

/** Ids that are references for Ajv too. */
const IDS = ["#/$defs/leaf", "#/$defs/node"] as const;
const TYPES: JsonType[] = ["null", "boolean", "integer", "number", "string", "array", "object"];

const scalar: fc.Arbitrary<Json> = fc.constantFrom(
  null,
  true,
  false,
  0,
  1,
  2,
  -1,
  1.5,
  6,
  "",
  "a",
  "b",
  "ab",
  "😀",
  "😀😀b",
);

export function randomValue(names: readonly string[], depth: number = 2): fc.Arbitrary<Json> {
  if (depth === 0) return scalar;
  const inner = randomValue(names, depth - 1);
  const entries = fc.array(fc.tuple(fc.constantFrom(...names), inner), { maxLength: 3 });
  return fc.oneof(
    scalar,
    fc.array(inner, { maxLength: 3 }),
    entries.map(Object.fromEntries),
    entries.map(Object.fromEntries),
  );
}

const merged = (parts: SchemaObject[]): SchemaObject => Object.assign({}, ...parts);
const one = <Key extends keyof SchemaObject>(key: Key, value: fc.Arbitrary<unknown>): fc.Arbitrary<SchemaObject> =>
  value.map((chosen) => ({ [key]: chosen }));

export function randomSchema({ names, unevaluated, openApi }: Alphabet): fc.Arbitrary<RandomSchema> {
  const name = fc.constantFrom(...names);
  const count = fc.nat(2);
  const someNames = fc.uniqueArray(name, { maxLength: 2 });
  const mapOf = <Value>(key: fc.Arbitrary<string>, value: fc.Arbitrary<Value>): fc.Arbitrary<Record<string, Value>> =>
    fc.array(fc.tuple(key, value), { minLength: 1, maxLength: 3 }).map(Object.fromEntries);
  const type = one("type", fc.uniqueArray(fc.constantFrom(...TYPES), { minLength: 1, maxLength: 2 }));
  const assertions = [
    type,
    type,
    one(
      "enum",
      fc.uniqueArray(fc.oneof(scalar, scalar, randomValue(names, 1)), {
        minLength: 1,
        maxLength: 8,
        selector: (value) => JSON.stringify(value),
      }),
    ),
    one("const", randomValue(names, 1)),
    ...(["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"] as const).map((key) => one(key, count)),
    ...(["minLength", "maxLength", "minItems", "maxItems", "minProperties", "maxProperties"] as const).map((key) =>
      one(key, count),
    ),
    one("multipleOf", fc.constantFrom(0.5, 2, 3)),
    one("pattern", fc.constantFrom("^a", "b$", "^.$")),
    one("uniqueItems", fc.boolean()),
    one("required", someNames),
    one("dependentRequired", mapOf(name, someNames)),
  ];
  const annotations = [
    ...(["nullable", "readOnly", "writeOnly"] as const).map((key) => one(key, fc.constant(true))),
    one("default", randomValue(names, 1)),
    one("format", fc.constantFrom("int64", "int32", "date", "binary", "own")),
  ];
  const plain = openApi ? fc.oneof(fc.oneof(...assertions), fc.oneof(...annotations)) : fc.oneof(...assertions);

  /** A reference stands only where it descends into the value, or leads to a definition that has none in place. */
  const schemaAt = (depth: number, inPlace: readonly string[]): fc.Arbitrary<Schema> => {
    const references = inPlace.length === 0 ? [] : [one("$ref", fc.constantFrom(...inPlace))];
    const keywords = [plain, plain, ...references];
    if (depth > 0) {
      const child = level(depth - 1, IDS);
      const beside = level(depth - 1, inPlace);
      const branches = fc.array(beside, { minLength: 1, maxLength: 3 });
      const tagged = fc.array(fc.tuple(scalar, fc.boolean(), beside), { minLength: 2, maxLength: 3 }).map((entries) =>
        entries.map(([tag, isRequired, rest]) => ({
          properties: { a: { const: tag } },
          required: isRequired ? ["a"] : [],
          allOf: [rest],
        })),
      );
      const cases = [
        { value: "a", branch: 0 },
        { value: 1, branch: 1 },
      ];
      const applicators = [
        ...Array.from({ length: 3 }, () => one("properties", mapOf(name, child))),
        one("patternProperties", mapOf(fc.constantFrom("^a", "b$"), child)),
        ...(["additionalProperties", "propertyNames", "items", "contains"] as const).map((key) => one(key, child)),
        fc.record(
          { contains: child, minContains: count, maxContains: count },
          { requiredKeys: ["contains"], noNullPrototype: true },
        ),
        one("prefixItems", fc.array(child, { minLength: 1, maxLength: 2 })),
        ...(["allOf", "anyOf", "oneOf"] as const).map((key) => one(key, branches)),
        one("oneOf", tagged),
        one("not", beside),
        fc.record({ if: beside, then: beside, else: beside }, { requiredKeys: ["if"], noNullPrototype: true }),
        one("dependentSchemas", mapOf(name, beside)),
        ...(unevaluated
          ? (["unevaluatedProperties", "unevaluatedItems"] as const).flatMap((key) => [
              one(key, child),
              one(key, fc.constant(false)),
            ])
          : []),
        ...(openApi
          ? [fc.tuple(beside, beside).map((oneOf) => ({ oneOf, discriminator: { propertyName: "a", cases } }))]
          : []),
      ];
      keywords.push(...Array.from({ length: 4 }, () => fc.oneof(...applicators)));
    }
    const objects = fc
      .array(fc.oneof(...keywords), { minLength: 1, maxLength: 3 })
      .map(merged)
      .map(withoutStaleDiscriminator);
    return fc.oneof({ arbitrary: objects, weight: 12 }, fc.boolean());
  };
  const levels = new Map<string, fc.Arbitrary<Schema>>();
  const level = (depth: number, inPlace: readonly string[]): fc.Arbitrary<Schema> => {
    const key = `${depth} ${inPlace.length}`;
    if (!levels.has(key)) levels.set(key, schemaAt(depth, inPlace));
    return levels.get(key)!;
  };

  return fc
    .tuple(level(2, IDS), level(1, []), level(2, [IDS[0]]))
    .map(([schema, leaf, node]) => ({ schema, definitions: { [IDS[0]]: leaf, [IDS[1]]: node } }));
}

/** A later `oneOf` may have replaced the one that a discriminator counts. */
function withoutStaleDiscriminator(schema: SchemaObject): SchemaObject {
  if (schema.oneOf?.length !== 2) delete schema.discriminator;
  return schema;
}
