import fc from "fast-check";
import type { Form } from "../../../generator/schema/form.js";
import { descriptionsOf, reaching } from "../../../generator/schema/members.js";
import { formOf, formOfDefinition } from "../../../generator/schema/normal-form.js";
import { satisfies } from "../../../generator/schema/verdict.js";
import { array, compile, contextOf, integer, object, ref, string } from "./compiled.js";
import { randomSchema, randomValue } from "./random-schemas.js";

const DEFINITIONS = {
  Book: object({ title: string }, { required: ["title"], description: "A book" }),
  Page: object({ id: integer, data: array({ type: ["object"] }, { maxItems: 50 }) }, { required: ["id"] }),
  BookPage: { allOf: [ref("Page"), { properties: { data: array(ref("Book")), id: { readOnly: true } } }] },
  Node: object({ next: { allOf: [ref("Node")], required: ["next"], nullable: true } }),
};
const context = contextOf(DEFINITIONS);

test("inherited properties are merged with what refines them", () => {
  const form = formOfDefinition("BookPage", context);
  const { id, data } = Object.fromEntries(form.object.properties);
  expect(form.bases.map((base) => base.id)).toEqual(["Page"]);
  expect([id.required, id.readOnly, id.form.number.isInteger]).toEqual([true, true, true]);
  expect([data.form.array.maxItems, data.form.array.items.reference.id]).toEqual([50, "Book"]);
});

test.each([
  { $ref: "Book", nullable: true },
  { allOf: [ref("Book")], nullable: true },
  { anyOf: [ref("Book"), { type: ["null"] }] },
  { oneOf: [{ const: null }, { type: ["object"], allOf: [ref("Book")] }] },
])("%j is Book or null", (schema) => {
  const { reference, kinds, unions, description } = formOf(schema, context);
  expect([reference?.id, kinds, unions, description]).toEqual(["Book", ["object", "null"], [], "A book"]);
});

test("a recursive schema has a finite number of forms", () => {
  const seen: Form[] = [];
  reaching(descriptionsOf, (form) => seen.push(form) > 100)(formOfDefinition("Node", context));
  expect(seen).toHaveLength(2);
});

test("a value meets a union exactly if it meets one of its merged branches", () => {
  const names = ["a", "b", "ab"];
  const values = fc.array(randomValue(names), { minLength: 30, maxLength: 30 });
  let count = 0;
  fc.assert(
    fc.property(randomSchema({ names, unevaluated: true, openApi: false }), values, (random, each) => {
      const form = formOf(random.schema, contextOf(random.definitions));
      for (const { keyword, branches } of form.unions) {
        for (const value of each.filter((one) => one !== null)) {
          const met = branches.filter(({ merged }) => satisfies(merged, value, "request")).length;
          expect(keyword === "oneOf" ? met === 1 : met > 0).toBe(satisfies(form, value, "request"));
          count += met;
        }
      }
    }),
    { seed: 2020, numRuns: 300 },
  );
  expect(count).toBeGreaterThan(200);
});

test("equal schemas in two places each report their own pointer", () => {
  const address = object({ city: string });
  const { faults } = compile(object({ billing: address, shipping: { ...address } }));
  expect(faults({ shipping: { city: 1 } })).toEqual(["/shipping/city must be a string"]);
});
