import { document, integer, object, ref, string } from "../../support/documents.js";
import { generateFiles } from "../../support/generated.js";

const closed = (properties, more = {}) => object(properties, { additionalProperties: false, ...more });
const SHARED = {
  Book: object({ title: string, about: object({ year: integer }) }, { required: ["title"] }),
  Closed: closed({ name: string }, { required: ["name"] }),
  Cat: object({ kind: { const: "cat" } }),
  Dog: object({ kind: string }),
};
const mapping = (cat) => ({ propertyName: "kind", mapping: { [cat]: "Cat", dog: "Dog" } });

/** Each warning about `It`, whose users must add none. */
async function warningsAbout(It) {
  const schemas = { ...SHARED, It, User: object({ it: ref("It") }), Heir: { allOf: [ref("It")], minProperties: 1 } };
  const { diagnostics } = await generateFiles(document({}, { components: { schemas } }));
  return diagnostics
    .filter(({ code }) => code.startsWith("unsatisfiable"))
    .map(({ pointer, message }) => `${pointer.replace("/components/schemas/", "")}: ${message}`);
}

test.each([
  [{ allOf: [string, integer] }, /^It: .*this schema.*string and also integer/],
  [{ allOf: [ref("Book"), object({ title: integer })] }, /^It: .*the property "title".*string and also integer/],
  [{ allOf: [ref("Book"), object({ about: object({ year: string }) })] }, /^It: .*"year" in the property "about"/],
  [{ allOf: [ref("Closed"), closed({ extra: string })] }, /^It: .*"name" is required, and additionalProperties/],
  [{ allOf: [ref("Closed"), object({ extra: string })] }, /^It: .*the property "extra".*additionalProperties/],
  [closed({ name: string }, { required: ["nmae"] }), /^It: .*"nmae" is required/],
  [object({ size: { ...integer, enum: ["small"] } }), /^It\/properties\/size\/enum: .*listed values/],
  [{ ...string, enum: [] }, /^It\/enum: .*enum is empty/],
  [{ ...string, minLength: 3, maxLength: 2 }, /minLength is 3 and maxLength is 2/],
  [{ type: "array", items: { ...integer, exclusiveMinimum: 1, exclusiveMaximum: 2 } }, /^It\/items: .*no integer/],
  [object({ next: ref("It") }, { required: ["next"] }), /another of itself in "next"/],
  [{ type: "object", oneOf: [string, ref("Book")] }, /branch 1 of this oneOf.*object and also string/],
  [{ oneOf: [string, integer, { ...string, title: "Again" }] }, /branches 1 and 3, because they are the same/],
  [{ oneOf: [ref("Cat"), ref("Dog")], discriminator: mapping("feline") }, /branch 1 of this oneOf with kind: "feline"/],
])("%j is reported once", async (schema, message) => {
  expect(await warningsAbout(schema)).toEqual([expect.stringMatching(message)]);
});

test.each([
  object({ gone: false, never: { not: {} } }),
  { type: ["string", "integer"], minLength: 3, maxLength: 2 },
  { type: "number", exclusiveMinimum: 1, exclusiveMaximum: 2 },
  { ...string, nullable: true, enum: [null] },
  object({ next: { anyOf: [ref("It"), { type: "null" }] } }, { required: ["next"] }),
  { allOf: [ref("Book"), object({ extra: string })], unevaluatedProperties: false },
  { allOf: [{ oneOf: [ref("Cat"), ref("Book")] }, object({ kind: { const: "book" } })] },
  { anyOf: [string, string] },
  { oneOf: [ref("Cat"), ref("Dog")], discriminator: mapping("cat") },
])("%j is not reported", async (schema) => {
  expect(await warningsAbout(schema)).toEqual([]);
});
