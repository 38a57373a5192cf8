/** Families of schemas in which merging every `allOf` would give more combinations than anything could print. */
const ref = (n: number) => ({ $ref: `#/components/schemas/S${n}` });
const object = (properties) => ({ type: "object", properties });
const string = { type: "string" };

/** By name: the nth of `count` schemas. */
export const FAMILIES: Record<string, (n: number, count: number) => object> = {
  "members that lead to different schemas of a ring": (n, count) => ({
    allOf: [
      object({ name: string, next: ref((n + 1) % count) }),
      object({ next: ref((3 * n + 2) % count), [`own${n}`]: string }),
    ],
  }),
  "a recursive schema that meets every subset of a chain": (n, count) => {
    if (n === count - 1) return object({ last: string });
    return object(n === 0 ? { a: { allOf: [ref(0), ref(1)] }, b: ref(0) } : { a: ref(n + 1), b: ref(n + 1) });
  },
  "subsets without any recursion": (n, count) => {
    const later = (step: number) => (n + step < count ? ref(n + step) : object({}));
    return { allOf: [object({ a: later(1), b: later(2) }), object({ a: later(5), b: later(3), [`own${n}`]: string })] };
  },
  "unions of unions without a type, closed at the top": (n, count) => {
    if (n === count - 1) return {};
    const anyOf = ["a", "b"].map((name) => ({ allOf: [ref(n + 1)], dependentRequired: { [name]: [`own${n}`] } }));
    return n === 0 ? { anyOf, unevaluatedProperties: false } : { anyOf };
  },
  "defaults that each get two more": (n, count) =>
    n === count - 1 ? object({}) : { ...object({ a: ref(n + 1), b: ref(n + 1) }), default: {} },
  "a property that a pattern describes too": (n, count) => ({
    ...object({ a: ref((n + 1) % count) }),
    patternProperties: { "^a": ref((2 * n) % count) },
  }),
  "lists and maps without a type": (n, count) => ({
    allOf: [1, n + 3].map((step) => ({
      items: ref((n + step) % count),
      additionalProperties: ref((n * step) % count),
    })),
  }),
  "references that never stand at the same depth": (n, count) => {
    const nested = (depth: number) => (depth === 0 ? ref((2 * n + 1) % count) : object({ next: nested(depth - 1) }));
    return { allOf: [nested(2), nested(3), object({ [`own${n}`]: string })] };
  },
};

export function familyOf(name: string, count: number, make = FAMILIES[name]): object {
  const content = { "application/json": { schema: ref(0) } };
  return {
    openapi: "3.1.0",
    info: { title: "Growth", version: "1" },
    paths: { "/it": { post: { requestBody: { content }, responses: { 200: { description: "It", content } } } } },
    components: {
      schemas: Object.fromEntries(Array.from({ length: count }, (_, n) => [`S${n}`, make(n, count)])),
    },
  };
}
