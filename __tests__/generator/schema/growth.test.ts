import { loadDescription } from "../../../generator/schema/load-description.js";
import { buildModel } from "../../../generator/model/build-model.js";
import type { Form } from "../../../generator/schema/form.js";
import { descriptionsOf } from "../../../generator/schema/members.js";
import { formOf, formOfDefinition } from "../../../generator/schema/normal-form.js";
import { FAMILIES, familyOf } from "./growing-schemas.js";

async function contextOf(document) {
  const { description, reporter } = await loadDescription({ spec: "growth", cwd: __dirname, document });
  return buildModel(description, {}, reporter).context;
}

/** How many forms a visit of all the definitions meets, and how many were made for it and for the checks before. */
async function countForms(document) {
  const context = await contextOf(document);
  const forms = new Set<Form>([...context.definitions.keys()].map((id) => formOfDefinition(id, context)));
  const first = [...forms][0].id;
  for (const form of forms) {
    void [form.isAnything, form.intendedKinds];
    for (const next of descriptionsOf(form)) forms.add(next);
  }
  return { visited: forms.size, made: formOf({}, context).id - first };
}

test.each(Object.keys(FAMILIES))("the forms grow in step with %s", async (name) => {
  const [small, large] = [await countForms(familyOf(name, 23)), await countForms(familyOf(name, 92))];
  expect(large.visited).toBeLessThan(5 * small.visited);
  expect(large.made).toBeLessThan(6 * small.made);
});

test("marks that would excuse every subset of a schema's properties are an error", async () => {
  const document = familyOf("marks", 40, (n, count) => {
    if (n === count - 1) return { required: Array.from({ length: count }, (_, each) => `p${each}`) };
    const allOf = [{ $ref: `#/components/schemas/S${n + 1}` }];
    return { anyOf: [{ allOf, properties: { [`p${n}`]: { readOnly: true } } }, { allOf }] };
  });
  await expect(countForms(document)).rejects.toThrow("too many different combinations");
});

const nextOf = (form: Form): Form => form.object.properties.get("next").form;

test("an intersection names its members, and its other fields still describe the whole", async () => {
  const context = await contextOf(familyOf("members that lead to different schemas of a ring", 31));
  const [first] = [...context.definitions.values()].filter(({ name }) => name === "S0");
  const next = nextOf(formOf(first.schema, context));
  expect(next.members.map(({ reference }) => context.definitions.get(reference.id).name)).toEqual(["S1", "S2"]);
  expect([...next.object.properties.keys()]).toEqual(["name", "next", "own1", "own2"]);
});

test("a merge that ends soon is no intersection", async () => {
  const context = await contextOf(familyOf("members that lead to different schemas of a ring", 1));
  const { properties } = formOf(
    {
      allOf: [
        { properties: { next: { $ref: [...context.definitions.keys()][0] } } },
        { properties: { next: { minProperties: 1 } } },
      ],
    },
    context,
  ).object;
  expect([properties.get("next").form.bases.length, properties.get("next").form.members]).toEqual([1, []]);
});
