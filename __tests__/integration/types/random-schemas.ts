/** Schemas and values from one small world, so that many of the values are valid. */
import fc from "fast-check";

export const NAMES = ["a", "b", "c"];
const scalar = fc.constantFrom<unknown>("x", "y", 1, 2, 1.5, true, null);
const name = fc.constantFrom(...NAMES);
const names = fc.subarray(NAMES, { maxLength: 2 });
const some = <T>(item: fc.Arbitrary<T>): fc.Arbitrary<T[]> => fc.array(item, { minLength: 1, maxLength: 3 });
const rarely = <T>(item: fc.Arbitrary<T>): fc.Arbitrary<T | undefined> =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, item);

export function randomValues(seed: number, count: number): unknown[] {
  const nest = (inner: fc.Arbitrary<unknown>): fc.Arbitrary<unknown> =>
    fc.oneof(scalar, fc.array(inner, { maxLength: 2 }), {
      weight: 3,
      arbitrary: fc.dictionary(name, inner, { maxKeys: 3 }),
    });
  const texts = fc.sample(nest(nest(scalar)), { seed, numRuns: count }).map((value) => JSON.stringify(value));
  return [...new Set(texts)].map((text) => JSON.parse(text));
}

/**
 * A schema under the key `""`, and the `Base` that it may extend. A `$ref` holds such a key. With `exact`, they use only
 * what TypeScript can say in full.
 */
export function randomSchemas({ exact }: { exact: boolean }): fc.Arbitrary<Record<string, unknown>> {
  const loose = <T>(item: fc.Arbitrary<T>): fc.Arbitrary<T | undefined> =>
    exact ? fc.constant(undefined) : rarely(item);
  const types = ["string", "number", "boolean", "null", ...(exact ? [] : ["integer"])];
  const leaf = fc.oneof(
    fc.record({ type: fc.subarray(types, { minLength: 1 }), nullable: rarely(fc.constant(true)) }),
    fc.record({ enum: fc.uniqueArray(scalar, { minLength: 1, maxLength: 4 }) }),
    fc.constant({}),
  );
  const marks = fc.record({
    readOnly: loose(fc.constant(true)),
    writeOnly: loose(fc.constant(true)),
    default: loose(scalar),
  });

  const objectOf = (inner: fc.Arbitrary<object>): fc.Arbitrary<object> =>
    fc.record({
      properties: fc.dictionary(
        name,
        fc.tuple(inner, marks).map(([schema, more]) => ({ ...schema, ...more })),
        { maxKeys: 3 },
      ),
      required: names,
      additionalProperties: loose(fc.oneof(fc.boolean(), inner)),
      patternProperties: loose(fc.record({ "^[bc]": inner })),
      unevaluatedProperties: loose(fc.oneof(fc.boolean(), leaf)),
    });
  const typed = (schema: fc.Arbitrary<object>): fc.Arbitrary<object> =>
    fc.tuple(schema, rarely(fc.constant(true))).map(([one, nullable]) => ({ ...one, type: "object", nullable }));

  const level = (inner: fc.Arbitrary<object>, parts: fc.Arbitrary<object>): fc.Arbitrary<object> => {
    const keyword = fc.constantFrom("allOf", "anyOf", ...(exact ? [] : ["oneOf"]));
    const composed = fc
      .tuple(objectOf(inner), keyword, some(parts))
      .map(([own, key, list]) => ({ ...own, [key]: list }));
    return fc.oneof(
      leaf,
      typed(objectOf(inner)),
      { weight: 4, arbitrary: typed(composed) },
      fc.record({
        type: fc.constant("array"),
        items: inner,
        prefixItems: rarely(some(inner)),
        minItems: loose(fc.nat(2)),
      }),
      fc.record({ anyOf: some(fc.oneof(leaf, typed(objectOf(inner)))) }),
    );
  };
  const reference = (key: string): fc.Arbitrary<object> => fc.constant({ $ref: key });
  const inner = fc.oneof({ weight: 4, arbitrary: leaf }, reference(""), reference("Base"), level(leaf, objectOf(leaf)));
  return fc.record({ "": level(inner, fc.oneof(objectOf(inner), reference("Base"))), Base: typed(objectOf(inner)) });
}
