/** Schemas with more ways through them than could ever be tried. `diff` must end, and must not call the change safe. */
import { diff } from "../../generator/index.js";

const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));
const needing = (name: string, schema: object) => ({
  type: "object",
  required: [name],
  properties: { [name]: schema },
});
const step = (index: number) => ({ $ref: `#/components/schemas/Step${index}` });

/** Each gives the schemas of a description, from the one that changes. The first is the reply's. */
const SHAPES: Record<string, (leaf: object) => object[]> = {
  "40 unions side by side": (leaf) => [
    { allOf: times(40, (index) => ({ oneOf: [needing(`x${index}`, leaf), needing(`y${index}`, leaf)] })) },
  ],
  "60 unions, each within both branches of the last": (leaf) => [
    ...times(60, (index) => ({ oneOf: [needing("a", step(index + 1)), needing("b", step(index + 1))] })),
    leaf,
  ],
  "30 unions that each refine the next": (leaf) => [
    ...times(30, (index) => ({ anyOf: [step(index + 1), { allOf: [step(index + 1)], multipleOf: index + 2 }] })),
    leaf,
  ],
  "a union that holds itself": (leaf) => [
    { anyOf: [leaf, needing("next", step(0)), { type: "array", items: step(0) }] },
  ],
};

test.each(Object.entries(SHAPES))("%s", async (_title, shape) => {
  const versionOf = (maximum: number) => ({
    openapi: "3.1.0",
    info: { title: "Growth", version: "1" },
    paths: {
      "/": { get: { responses: { 200: { description: "It", content: { "application/json": { schema: step(0) } } } } } },
    },
    components: {
      schemas: Object.fromEntries(shape({ type: "integer", maximum }).map((one, index) => [`Step${index}`, one])),
    },
  });
  const { changes } = await diff({ old: versionOf(5) as never, spec: versionOf(6) as never });
  expect(changes.filter(({ level }) => level !== "safe")).not.toEqual([]);
});
